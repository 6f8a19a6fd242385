package graphulo.server.store;

import graphulo.server.Json;
import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.Labels;
import graphulo.server.index.Contents;
import graphulo.server.index.Dictionary;
import graphulo.server.index.Index;
import graphulo.server.index.IndexCodec;
import graphulo.server.index.Piece;
import graphulo.server.index.Shelves;
import graphulo.server.kernel.Resources;
import graphulo.server.kernel.stream.Reblock;
import graphulo.server.task.Report;
import graphulo.server.task.Run;
import graphulo.server.task.Task;
import graphulo.server.workspace.WorkTable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/** Writes one part of an index to the work table: its labels, or the rows of one side. */
public final class IndexWriter {
  /** A batch of blocks shares one pass over the dictionary, which may not fit in memory. */
  private static final int MOST_BLOCKS_IN_A_BATCH = 16;

  private final Task task;
  private final DiskGuard disk;
  private final Contents contents = new Contents();

  private IndexWriter(Task task) {
    this.task = task;
    disk = new DiskGuard(task, true);
  }

  /** Takes a vector that has an entry for each label. */
  public static void labels(Task task, BlockStream vertices, Report report) {
    IndexWriter writer = new IndexWriter(task);
    BlockStream pages = Reblock.of(vertices.pattern(), task);
    RunSummary shelf = writer.newShelf();
    for (Block page = pages.next(); page != null; page = pages.next()) {
      writer.disk.beforeWriting(page);
      writer.contents.firstLabels.add(page.firstRow());
      writer.contents.sizes.add(page.rows.size());
      writer.write(shelf.run, IndexCodec.encode(page.rows));
      shelf.add(page);
    }
    writer.finish(shelf, report);
  }

  /** Reports the shelf of pieces, and then that of values if there is one. */
  public static void side(
      Task task, BlockStream rows, Index index, boolean withValues, Report report) {
    IndexWriter writer = new IndexWriter(task);
    Dictionary dictionary = new Dictionary(task, new Shelves(task, index), index);
    BlockStream blocks = endingAtRows(Reblock.of(withValues ? rows : rows.pattern(), task));
    RunSummary pieces = writer.newShelf();
    RunSummary values = withValues ? writer.newShelf() : null;
    Resources.Reservation reservation = task.reserve();
    for (List<Block> batch = writer.nextBatch(blocks, reservation);
        !batch.isEmpty();
        batch = writer.nextBatch(blocks, reservation)) {
      List<Labels> sets = new ArrayList<>();
      batch.forEach(block -> sets.addAll(List.of(block.rows, block.columns)));
      Iterator<int[]> ids = dictionary.idsOf(sets).iterator();
      for (Block block : batch) {
        writer.writePiece(block, ids.next(), ids.next(), pieces);
        if (values != null) {
          writer.write(values.run, IndexCodec.encode(block.values, block.entries()));
          values.add(block);
        }
      }
    }
    writer.finish(pieces, report);
    if (values != null && values.run.blocks > 0) {
      report.runs.add(values.finish());
    }
  }

  /** A tile ends only where a piece ends with its row, so the rest of a row gets its own piece. */
  private static BlockStream endingAtRows(BlockStream blocks) {
    Deque<Block> parts = new ArrayDeque<>();
    byte[][] lastRow = {null};
    return new BlockStream(
        blocks.type(),
        () -> {
          Block block = parts.isEmpty() ? blocks.next() : parts.poll();
          if (block != null
              && block.rows.size() > 1
              && Arrays.equals(lastRow[0], block.firstRow())) {
            parts.add(block.slice(1, block.rows.size()).compact());
            block = block.slice(0, 1).compact();
          }
          lastRow[0] = block == null ? null : block.lastRow();
          return block;
        });
  }

  private List<Block> nextBatch(BlockStream blocks, Resources.Reservation reservation) {
    List<Block> batch = new ArrayList<>();
    long most = MOST_BLOCKS_IN_A_BATCH * task.blockBytes() / 2;
    long bytes = 0;
    for (Block block = blocks.next(); block != null; block = blocks.next()) {
      batch.add(block);
      bytes += block.bytes();
      reservation.atLeast(bytes + bytes / 2);
      if (bytes >= most) {
        break;
      }
    }
    return batch;
  }

  private void writePiece(Block block, int[] rowIds, int[] columnIds, RunSummary shelf) {
    if (IntStream.concat(IntStream.of(rowIds), IntStream.of(columnIds)).anyMatch(id -> id < 0)) {
      throw Json.invalid("a label of the matrix is not in its dictionary");
    }
    disk.beforeWriting(block);
    boolean continues = Arrays.equals(shelf.run.last, block.firstRow());
    shelf.run.rows -= continues ? 1 : 0;
    contents.sizes.add(block.entries());
    contents.firstRows.add(rowIds[0]);
    contents.lastRows.add(rowIds[rowIds.length - 1]);
    write(shelf.run, IndexCodec.encode(Piece.of(block, rowIds, columnIds)));
    shelf.add(block);
    shelf.noteValues(block);
  }

  private RunSummary newShelf() {
    RunSummary shelf = new RunSummary(task, task.storePartition(), "");
    task.writes(shelf.run);
    return shelf;
  }

  private void write(Run shelf, byte[] cell) {
    shelf.storedBytes += cell.length;
    RunWriter.writeCell(task, shelf, WorkTable.blockQualifier(shelf.blocks), cell);
  }

  private void finish(RunSummary shelf, Report report) {
    if (shelf.run.blocks > 0) {
      Run run = shelf.finish();
      RunWriter.writeCell(task, run, Contents.QUALIFIER, contents.encode());
      report.runs.add(run);
    }
    task.caller().flush();
  }
}
