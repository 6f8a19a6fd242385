package graphulo.server.index;

import graphulo.server.Json;
import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.LabelRange;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import graphulo.server.kernel.Resources;
import graphulo.server.task.Run;
import graphulo.server.task.Task;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Gives an index back as blocks, for the operations that work on labels. */
public final class IndexReader {
  /** The cells, the piece, its distinct columns, and what a slice makes of the block. */
  private static final int COPIES = 4;

  private final Task task;
  private final Index index;
  private final Shelves shelves;
  private final Dictionary dictionary;
  private final Resources.Reservation reservation;

  public IndexReader(Task task, Index index) {
    this.task = task;
    this.index = index;
    shelves = new Shelves(task, index);
    dictionary = new Dictionary(task, shelves, index);
    reservation = task.reserve();
  }

  /**
   * Each run stands for a shelf: of pieces, or of labels, which read as a vector of ones. Cells are
   * not even fetched unless they may have a row in one of the ranges, which ascend.
   */
  public BlockStream read(List<Run> runs, ValueType type, List<LabelRange> ranges) {
    int[] bounds = new int[2 * ranges.size()];
    for (int i = 0; i < ranges.size(); i++) {
      LabelRange range = ranges.get(i);
      bounds[2 * i] = range.start == null ? 0 : dictionary.lowerBound(range.start);
      bounds[2 * i + 1] =
          range.stop == null ? dictionary.size() : dictionary.lowerBound(range.stop);
    }
    List<Supplier<Block>> wanted = new ArrayList<>();
    runs.forEach(run -> collect(run, bounds, wanted));
    Iterator<Supplier<Block>> blocks = wanted.iterator();
    return new BlockStream(type, () -> blocks.hasNext() ? blocks.next().get() : null);
  }

  private void collect(Run run, int[] bounds, List<Supplier<Block>> wanted) {
    for (Index.Part part : index.parts) {
      if (isShelf(run, part.labels)) {
        int first = dictionary.firstPage(part.labels);
        IntStream.range(first + run.skipped, first + run.blocks)
            .filter(
                page -> meets(bounds, dictionary.firstId(page), dictionary.firstId(page + 1) - 1))
            .forEach(page -> wanted.add(() -> Block.vector(dictionary.page(page), Values.ONES)));
        return;
      }
      if (part.forward != null && isShelf(run, part.forward.pieces)) {
        Contents pieces = shelves.contents(part.forward.pieces);
        IntStream.range(run.skipped, run.blocks)
            .filter(cell -> meets(bounds, pieces.firstRows.get(cell), pieces.lastRows.get(cell)))
            .forEach(cell -> wanted.add(() -> block(part.forward, cell, pieces.sizes.get(cell))));
        return;
      }
    }
    throw Json.invalid("the index has no shelf " + run.name);
  }

  private static boolean isShelf(Run run, Index.Shelf shelf) {
    return shelf != null && shelf.partition == run.partition && shelf.name.equals(run.name);
  }

  /** Takes the starts and stops of ranges of ids in turn, of which some may be empty. */
  private static boolean meets(int[] bounds, int first, int last) {
    int range = 0;
    for (int high = bounds.length / 2; range < high; ) {
      int middle = (range + high) >>> 1;
      if (bounds[2 * middle + 1] <= first) {
        range = middle + 1;
      } else {
        high = middle;
      }
    }
    return 2 * range < bounds.length && bounds[2 * range] <= last;
  }

  private Block block(Index.Side side, int cell, int entries) {
    task.checkWanted();
    reservation.atLeast((long) COPIES * Integer.BYTES * entries);
    Piece piece = IndexCodec.piece(shelves.fetch(side.pieces, cell));
    Values values =
        side.values == null
            ? Values.ONES
            : IndexCodec.values(shelves.fetch(side.values, cell), index.type);
    Block block = piece.toBlock(dictionary, values);
    reservation.atLeast(COPIES * block.bytes());
    return block;
  }
}
