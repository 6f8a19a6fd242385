package graphulo.server.kernel.shuffle;

import graphulo.server.block.BlockStream;
import graphulo.server.block.EntrySorter;
import graphulo.server.block.ValueType;
import graphulo.server.kernel.Resources;
import graphulo.server.operator.Operator;
import java.util.function.Predicate;

/** Sorts entries with new labels a bufferful at a time, each of which comes out as a run. */
public final class SortedRuns {
  private static final int COPIES = 4;

  private SortedRuns() {}

  /** {@code addOne} adds the next entry, or returns false if there is none. */
  public static BlockStream of(
      ValueType type, Predicate<EntrySorter> addOne, Operator combine, Resources resources) {
    long bufferBytes = Transpose.BUFFER_BLOCKS / 2 * resources.blockBytes();
    Resources.Reservation reservation = resources.reserve();
    return new BlockStream(
        type,
        () -> {
          EntrySorter sorter = new EntrySorter(type);
          boolean any = false;
          for (long reserved = 0; addOne.test(sorter); ) {
            any = true;
            if (sorter.bytes() > reserved) {
              reserved = sorter.bytes() * 5 / 4;
              reservation.atLeast(COPIES * reserved);
            }
            if (sorter.bytes() >= bufferBytes) {
              break;
            }
          }
          return any ? sorter.build(foldWith(combine)) : null;
        });
  }

  public static EntrySorter.Fold foldWith(Operator combine) {
    long[] left = new long[1];
    long[] right = new long[1];
    return (type, first, second) -> {
      left[0] = first;
      right[0] = second;
      combine.apply(type, left, right, left, 1);
      return left[0];
    };
  }
}
