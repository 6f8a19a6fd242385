package graphulo.server.kernel.entry;

import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.Labels;
import graphulo.server.block.ValueType;
import graphulo.server.kernel.Resources;
import graphulo.server.kernel.shuffle.Transpose;
import graphulo.server.kernel.stream.RowWise;
import graphulo.server.operator.Builtin;
import graphulo.server.operator.Monoid;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** Folds rows, columns or everything with a monoid, into a vector. */
public final class Reduce {
  private Reduce() {}

  public static BlockStream rows(BlockStream source, Monoid monoid, Resources resources) {
    return RowWise.of(
        source,
        typeOf(source, monoid),
        (start, block) -> ElementWise.union(start, foldRows(block, monoid), monoid),
        resources);
  }

  /** Partial totals, in one or more sorted runs, which whoever reads them has to combine. */
  public static BlockStream columns(BlockStream source, Monoid monoid, Resources resources) {
    return running(
        source,
        monoid,
        resources,
        whole -> {
          Block block = whole.compact();
          return fold(block, block.columns, block.indices, monoid);
        });
  }

  /** One value under the unnamed row, or nothing if there are no entries. */
  public static BlockStream all(BlockStream source, Monoid monoid, Resources resources) {
    return running(source, monoid, resources, block -> foldAll(block, monoid));
  }

  private static BlockStream running(
      BlockStream source, Monoid monoid, Resources resources, UnaryOperator<Block> foldBlock) {
    ValueType type = typeOf(source, monoid);
    Resources.Reservation reservation = resources.reserve();
    return new BlockStream(
        type,
        () -> {
          Block totals = Block.empty(type);
          Block block;
          while ((totals.entries() <= 1
                  || totals.bytes() < Transpose.BUFFER_BLOCKS * resources.blockBytes())
              && (block = source.next()) != null) {
            reservation.atLeast(4 * totals.bytes());
            totals = ElementWise.union(totals, foldBlock.apply(block), monoid).compact();
          }
          return totals.isEmpty() ? null : totals;
        });
  }

  private static ValueType typeOf(BlockStream source, Monoid monoid) {
    return monoid.type(source.type(), source.type());
  }

  private static Block foldRows(Block block, Monoid monoid) {
    if (block.values.isOnes() && monoid == Builtin.PLUS) {
      long[] lengths = new long[block.rows.size()];
      Arrays.setAll(lengths, row -> block.starts[row + 1] - block.starts[row]);
      return Block.vector(block.rows, block.values.with(lengths));
    }
    if (block.values.isOnes() && monoid == Builtin.ANY) {
      return Block.vector(block.rows, block.values);
    }
    return fold(block, block.rows, block.rowIndices(), monoid);
  }

  private static Block foldAll(Block block, Monoid monoid) {
    if (block.values.type != ValueType.INT64 || monoid != Builtin.PLUS) {
      return fold(block, Labels.UNNAMED, new int[block.entries()], monoid);
    }
    long total = 0;
    for (int entry = 0; entry < block.entries(); entry++) {
      total = Math.addExact(total, block.values.get(entry));
    }
    return Block.vector(Labels.UNNAMED, block.values.with(new long[] {total}));
  }

  private static Block fold(Block block, Labels labels, int[] targets, Monoid monoid) {
    ValueType type = block.values.type;
    int entries = block.entries();
    long[] totals = new long[labels.size()];
    if (monoid == Builtin.PLUS && block.values.isOnes()) {
      for (int entry = 0; entry < entries; entry++) {
        totals[targets[entry]]++;
      }
    } else {
      Arrays.fill(totals, monoid.identity(type));
      monoid.scatter(type, totals, targets, block.values.words(entries), entries);
    }
    return Block.vector(labels, block.values.with(totals));
  }
}
