package graphulo.server.iterator;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import graphulo.server.block.Block;
import graphulo.server.block.CellPacker;
import graphulo.server.kernel.Resources;
import graphulo.server.store.TableSource;
import graphulo.server.task.Limits;
import graphulo.server.task.PackedBlock;
import graphulo.server.task.Provenance;
import graphulo.server.task.Report;
import java.util.Arrays;
import org.apache.accumulo.core.data.ByteSequence;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.core.iterators.SortedKeyValueIterator;

/** One block on its way from cells to a value, with its memory and its cells' provenance. */
final class Packing {
  /** The growing arrays, the block built from them, and its two encodings. */
  private static final int COPIES = 4;

  private static final byte[] EMPTY = new byte[0];

  private final Limits limits;
  private final Resources.Reservation reservation;
  private final boolean newestOnly;
  private final boolean wantsValues;
  private final CellPacker packer;
  private final Report report = new Report();

  // Of the cell before.
  private byte[] family = EMPTY;
  private byte[] visibility = EMPTY;

  /** How many more bytes the block may take before its reservation has to grow. */
  private long headroom;

  private boolean overfull;

  Packing(TableSource table, Limits limits, Resources.Reservation reservation) {
    this.limits = limits;
    this.reservation = reservation;
    newestOnly = table.newestOnly;
    wantsValues = table.reading != CellPacker.Reading.PATTERN;
    packer = new CellPacker(table.reading);
    report.provenance = new Provenance();
  }

  /** Adds the source's top cell, which has this key. */
  void add(byte[] row, Key key, SortedKeyValueIterator<Key, Value> source) {
    ByteSequence column = key.getColumnQualifierData();
    // Each call goes down through all of Accumulo's own iterators.
    byte[] value = wantsValues ? source.getTopValue().get() : EMPTY;
    headroom -= row.length + column.length() + value.length + CellPacker.BYTES_PER_CELL;
    if (headroom < 0) {
      long step = packer.bytes() / 8;
      reservation.atLeast(COPIES * (packer.bytes() + step - headroom));
      headroom = step;
      overfull = holds(2);
    }
    boolean sameLabels =
        equal(key.getColumnFamilyData(), family)
            && equal(key.getColumnVisibilityData(), visibility);
    if (!sameLabels) {
      noteLabels(key);
    }
    packer.add(row, column, value, newestOnly && sameLabels);
    report.provenance.addTimestamp(key.getTimestamp());
  }

  private void noteLabels(Key key) {
    family = key.getColumnFamilyData().toArray().clone();
    visibility = key.getColumnVisibilityData().toArray().clone();
    if (visibility.length > 0) {
      report.provenance.addVisibility(new String(visibility, ISO_8859_1));
    }
  }

  static boolean equal(ByteSequence label, byte[] other) {
    int from = label.offset();
    return label.length() == other.length
        && (other.length == 0
            || Arrays.equals(
                label.getBackingArray(), from, from + other.length, other, 0, other.length));
  }

  void endRow(byte[] row) {
    packer.endRow(row);
  }

  boolean isFull() {
    return holds(1);
  }

  /** Whether it has twice the usual size, which only a long row brings about. */
  boolean isOverfull() {
    return overfull;
  }

  private boolean holds(int blocks) {
    return packer.entries() >= blocks * limits.blockEntries
        || packer.bytes() >= blocks * 4L * limits.blockBytes();
  }

  /** The median of the columns so far, or null if there are fewer than two. */
  byte[] middleColumn() {
    return packer.middleColumn();
  }

  /** The rows that have ended. */
  Value finish() {
    Block block = packer.build();
    boolean rowWasDropped = block.entries() < packer.entries();
    return new Value(PackedBlock.encode(report, rowWasDropped ? block.compact() : block), false);
  }
}
