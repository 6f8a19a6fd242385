package graphulo.server.kernel.entry;

import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.LabelRange;
import graphulo.server.block.Labels;
import graphulo.server.block.RowsBuilder;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import graphulo.server.kernel.Resources;
import graphulo.server.kernel.stream.RowWise;
import graphulo.server.operator.Builtin;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Keeps some of a block's entries. */
public final class Select {
  private static final int ENTRIES_PER_SLICE = 1024;

  private Select() {}

  public static BlockStream columns(BlockStream source, LabelRange wanted) {
    return source.map(
        source.type(),
        block -> {
          int from = wanted.from(block.columns);
          int to = wanted.to(block.columns);
          return to - from == block.columns.size()
              ? block
              : where(block, entry -> block.indices[entry] >= from && block.indices[entry] < to);
        });
  }

  /** Each row's k largest entries. Ties go to the earlier column, and NaN comes last. */
  public static BlockStream topPerRow(BlockStream source, int k, Resources resources) {
    return RowWise.of(
        source,
        source.type(),
        (start, block) -> {
          Block both = ElementWise.union(start, block, Builtin.FIRST);
          return flagged(both, topFlags(both, both.starts, both.rows.size(), k));
        },
        resources);
  }

  /** A vector's k largest entries, by the same rule. */
  public static BlockStream topRows(BlockStream vector, int k, Resources resources) {
    Resources.Reservation reservation = resources.reserve();
    return new BlockStream(
        vector.type(),
        () -> {
          Block best = Block.empty(vector.type());
          for (Block block = vector.next(); block != null; block = vector.next()) {
            reservation.atLeast(4 * best.bytes());
            best = topOfBoth(best, block, k);
          }
          return best.isEmpty() ? null : best;
        });
  }

  /** Sorts only the slices that have a value past the least of those kept, as few do. */
  private static Block topOfBoth(Block earlier, Block block, int k) {
    Block best = earlier;
    long bar = leastRank(best, block);
    int size = Math.max(k, ENTRIES_PER_SLICE);
    for (int from = 0, to = 0; from < block.entries(); from = to) {
      to = from + Math.min(size, block.entries() - from);
      long most = Long.MIN_VALUE;
      for (int entry = from; entry < to; entry++) {
        most = Math.max(most, rank(block.values, entry));
      }
      if (most > bar || best.entries() < k) {
        Block both = ElementWise.union(best, block.sliceEntries(from, to).compact(), Builtin.FIRST);
        best = flagged(both, topFlags(both, new int[] {0, both.entries()}, 1, k)).compact();
        bar = leastRank(best, block);
      }
    }
    return best;
  }

  /** The highest rank in the other block that is no better than the least of these values. */
  private static long leastRank(Block kept, Block other) {
    if (kept.isEmpty() || kept.values.type != other.values.type) {
      return Long.MIN_VALUE;
    }
    long least =
        IntStream.range(0, kept.entries())
            .mapToLong(entry -> rank(kept.values, entry))
            .min()
            .orElseThrow();
    if (kept.values.type != ValueType.TEXT) {
      return least;
    }
    int position = Labels.of(kept.values.texts.get((int) least)).positionsIn(other.values.texts)[0];
    return position < 0 ? ~position - 1 : position;
  }

  public static Block where(Block block, IntPredicate keeps) {
    boolean[] flags = new boolean[block.entries()];
    for (int entry = 0; entry < flags.length; entry++) {
      flags[entry] = keeps.test(entry);
    }
    return flagged(block, flags);
  }

  private static Block flagged(Block block, boolean[] keep) {
    int firstDropped = 0;
    while (firstDropped < keep.length && keep[firstDropped]) {
      firstDropped++;
    }
    if (firstDropped == keep.length) {
      return block;
    }
    RowsBuilder rows = new RowsBuilder();
    int[] kept = new int[keep.length];
    int count = 0;
    for (int row = 0; row < block.rows.size(); row++) {
      for (int entry = block.starts[row]; entry < block.starts[row + 1]; entry++) {
        kept[count] = entry;
        count += keep[entry] ? 1 : 0;
      }
      rows.end(block.rows, row, count);
    }
    Values values = block.values.gather(kept, count);
    for (int i = 0; i < count; i++) {
      kept[i] = block.indices[kept[i]];
    }
    return rows.build(block.columns, kept, values);
  }

  private static boolean[] topFlags(Block block, int[] groupStarts, int groups, int k) {
    long[] ranks = new long[block.entries()];
    Arrays.setAll(ranks, entry -> rank(block.values, entry));
    long[] sorted = ranks.clone();
    boolean[] keep = new boolean[ranks.length];
    for (int group = 0; group < groups; group++) {
      int from = groupStarts[group];
      int to = groupStarts[group + 1];
      if (to - from <= k) {
        Arrays.fill(keep, from, to, true);
        continue;
      }
      Arrays.sort(sorted, from, to);
      long least = sorted[to - k];
      int ties = 0;
      for (int i = to - k; i < to && sorted[i] == least; i++) {
        ties++;
      }
      for (int entry = from; entry < to; entry++) {
        keep[entry] = ranks[entry] > least || (ranks[entry] == least && ties-- > 0);
      }
    }
    return keep;
  }

  /** An integer that orders as the value does. */
  private static long rank(Values values, int entry) {
    long word = values.get(entry);
    if (values.type != ValueType.FLOAT64) {
      return word;
    }
    if (Double.isNaN(ValueType.real(word))) {
      return Long.MIN_VALUE;
    }
    return word < 0 ? -(word & Long.MAX_VALUE) : word;
  }
}
