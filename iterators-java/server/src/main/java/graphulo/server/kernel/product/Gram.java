package graphulo.server.kernel.product;

import static graphulo.server.block.ValueType.bits;
import static graphulo.server.block.ValueType.real;

import graphulo.server.Failure;
import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.RowsBuilder;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import graphulo.server.kernel.Resources;
import graphulo.server.kernel.entry.ElementWise;
import graphulo.server.kernel.stream.Aligned;
import graphulo.server.kernel.stream.WholeRows;
import graphulo.server.operator.Builtin;
import java.util.Arrays;

/**
 * X'Y for tall matrices of few columns, as a sum over their rows, so with no transpose. It gives
 * partial sums in floats, which whoever reads them adds up.
 */
public final class Gram {
  /** The limit on a result's entries, which keeps a block's work to a fraction of a second. */
  private static final long MOST_ENTRIES = 1 << 20;

  private static final int BYTES_PER_ENTRY = 64;

  private final Block left;
  private final Block right;
  private final int width;
  private final double[] sums;

  private Gram(Block left, Block right, Resources.Reservation reservation) {
    this.left = left;
    this.right = right;
    width = right.columns.size();
    long size = (long) left.columns.size() * width;
    requireSmall(size);
    reservation.atLeast(BYTES_PER_ENTRY * size);
    sums = new double[(int) size];
  }

  /** With no {@code right}, X'X. */
  public static BlockStream of(BlockStream left, BlockStream right, Resources resources) {
    Resources.Reservation reservation = resources.reserve();
    BlockStream x = WholeRows.of(left.as(ValueType.FLOAT64), resources);
    BlockStream parts;
    if (right == null) {
      parts = x.map(x.type(), block -> product(block, block, reservation));
    } else {
      Aligned pairs = new Aligned(x, WholeRows.of(right.as(ValueType.FLOAT64), resources));
      parts =
          new BlockStream(
              x.type(),
              () -> pairs.advance() ? product(pairs.left, pairs.right, reservation) : null);
    }
    return new BlockStream(
        x.type(),
        () -> {
          Block total = Block.empty(x.type());
          for (Block part = parts.next(); part != null; part = parts.next()) {
            requireSmall(total.entries());
            reservation.atLeast((long) BYTES_PER_ENTRY * total.entries());
            total = ElementWise.union(total, part, Builtin.PLUS);
          }
          return total.isEmpty() ? null : total;
        });
  }

  private static void requireSmall(long entries) {
    if (entries > MOST_ENTRIES) {
      throw new Failure(
          Failure.Kind.INVALID,
          "gram is for matrices of up to 1,024 columns; for wider ones, write X.T @ Y");
    }
  }

  private static Block product(Block left, Block right, Resources.Reservation reservation) {
    Block x = left.compact();
    Gram gram = new Gram(x, left == right ? x : right.compact(), reservation);
    int[] partners = left.rows.positionsIn(right.rows);
    boolean allPaired = !left.isEmpty() && Arrays.stream(partners).allMatch(row -> row >= 0);
    boolean[] used = new boolean[gram.sums.length];
    if (allPaired && gram.left.isDense() && gram.right.isDense()) {
      gram.addDense(partners);
      Arrays.fill(used, true);
    } else {
      gram.addSparse(partners, used);
    }
    return gram.build(used);
  }

  private void addSparse(int[] partners, boolean[] used) {
    for (int row = 0; row < partners.length; row++) {
      int partner = partners[row];
      for (int entry = left.starts[row]; partner >= 0 && entry < left.starts[row + 1]; entry++) {
        double factor = real(left.values.get(entry));
        int offset = left.indices[entry] * width;
        for (int other = right.starts[partner]; other < right.starts[partner + 1]; other++) {
          sums[offset + right.indices[other]] += factor * real(right.values.get(other));
          used[offset + right.indices[other]] = true;
        }
      }
    }
  }

  /** Four rows at a time, in arrays whose indices agree, so that the JIT uses vector registers. */
  private void addDense(int[] partners) {
    int height = left.columns.size();
    double[][] totals = new double[height][width];
    double[][] x = new double[4][height];
    double[][] y = new double[4][width];
    for (int first = 0; first < partners.length; first += 4) {
      for (int i = 0; i < 4; i++) {
        boolean exists = first + i < partners.length;
        load(left, exists ? first + i : -1, x[i]);
        load(right, exists ? partners[first + i] : -1, y[i]);
      }
      for (int i = 0; i < height; i++) {
        addFour(totals[i], x[0][i], x[1][i], x[2][i], x[3][i], y);
      }
    }
    for (int i = 0; i < height; i++) {
      System.arraycopy(totals[i], 0, sums, i * width, width);
    }
  }

  private static void load(Block block, int row, double[] target) {
    for (int i = 0; i < target.length; i++) {
      target[i] = row < 0 ? 0 : real(block.values.get(row * target.length + i));
    }
  }

  private static void addFour(
      double[] total, double a, double b, double c, double d, double[][] rows) {
    double[] first = rows[0];
    double[] second = rows[1];
    double[] third = rows[2];
    double[] fourth = rows[3];
    for (int i = 0; i < total.length; i++) {
      total[i] += (a * first[i] + b * second[i]) + (c * third[i] + d * fourth[i]);
    }
  }

  private Block build(boolean[] used) {
    RowsBuilder rows = new RowsBuilder();
    int[] indices = new int[sums.length];
    long[] words = new long[sums.length];
    int entries = 0;
    for (int row = 0; row < left.columns.size(); row++) {
      for (int column = 0; column < width; column++) {
        if (used[row * width + column]) {
          indices[entries] = column;
          words[entries++] = bits(sums[row * width + column]);
        }
      }
      rows.end(left.columns, row, entries);
    }
    return rows.build(right.columns, indices, Values.numbers(ValueType.FLOAT64, words));
  }
}
