package graphulo.server.store;

import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.LabelRange;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/** A stream, cut after some rows into spans that are taken one after the other. */
final class RowSpans {
  private final BlockStream blocks;
  private final Iterator<byte[]> lastRows;
  private LabelRange span;
  private Block pending;

  /** The rows ascend. */
  RowSpans(BlockStream blocks, List<byte[]> lastRows) {
    this.blocks = blocks;
    this.lastRows = lastRows.iterator();
    pending = blocks.next();
  }

  /** Moves to the next span that has entries, if there is one. */
  boolean nextSpan() {
    while (pending != null && (span == null || span.endsBefore(pending.firstRow()))) {
      byte[] last = lastRows.hasNext() ? lastRows.next() : null;
      span = new LabelRange(null, last == null ? null : Arrays.copyOf(last, last.length + 1));
    }
    return pending != null;
  }

  /** The span's next block, or null at its end. */
  Block nextBlock() {
    Block block = pending == null ? blocks.next() : pending;
    pending = null;
    if (block == null || !span.endsBefore(block.lastRow())) {
      return block;
    }
    int rows = span.to(block.rows);
    pending = block.slice(rows, block.rows.size());
    return rows == 0 ? null : block.slice(0, rows);
  }
}
