package graphulo.server.kernel.product;

import static graphulo.server.block.ValueType.bits;
import static graphulo.server.block.ValueType.real;

import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.Labels;
import graphulo.server.block.RowsBuilder;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import graphulo.server.kernel.Resources;
import graphulo.server.kernel.stream.WholeRows;
import java.util.Arrays;

/**
 * The plus-times product with floats that are dense or have few columns, such as a factor or a
 * vector. An output row's columns are then known without a list of them, so this is bare
 * arithmetic.
 */
final class ThinProduct {
  private static final int PRODUCTS_PER_CHECK = 1 << 22;

  private final BlockStream source;
  private final Block right;
  private final long[] rightWords;
  private final boolean isDense;
  private final int width;
  private final double[] totals;
  private final Resources resources;
  private final Resources.Reservation matching;

  private Block left = Block.empty(ValueType.FLOAT64);
  private int[] rightRows;
  private int row;

  /** The right operand by the left's columns, if it is a vector that has them all; or null. */
  private double[] vector;

  // A few entries of the left row, waiting to be added in one pass.
  private final double[] factors = new double[4];
  private final int[] offsets = new int[4];

  private ThinProduct(BlockStream left, Block right, Resources resources) {
    source = WholeRows.of(left, right.rows, resources);
    this.right = right;
    this.resources = resources;
    matching = resources.reserve();
    rightWords = right.values.words(right.entries());
    isDense = right.isDense();
    width = right.columns.size();
    resources.reserve().atLeast(20L * width);
    totals = new double[width];
  }

  static boolean suits(Block right) {
    return right.values.type == ValueType.FLOAT64
        && !right.isEmpty()
        && (right.isDense() || right.columns.size() <= Long.SIZE);
  }

  static BlockStream of(BlockStream left, Block right, Resources resources) {
    return new BlockStream(ValueType.FLOAT64, new ThinProduct(left, right, resources)::next);
  }

  private Block next() {
    if (row == left.rows.size()) {
      Block block = source.next();
      if (block == null) {
        return null;
      }
      if (block.columns != left.columns) {
        match(block.columns);
      }
      left = block.values.isOnes() ? block : block.as(ValueType.FLOAT64);
      row = 0;
      resources.multiplied((long) width * left.entries());
    }
    int count = Math.min(left.rows.size() - row, Math.max(1, resources.blockEntries() / width));
    if (vector != null) {
      return timesVector(count);
    }
    int[] indices = new int[count * width];
    long[] words = new long[count * width];
    RowsBuilder rows = new RowsBuilder();
    int entries = 0;
    long products = PRODUCTS_PER_CHECK;
    for (int end = row + count; row < end; row++) {
      if (products >= PRODUCTS_PER_CHECK) {
        resources.reached(left.rows.get(row));
        products = 0;
      }
      products += (long) width * (left.starts[row + 1] - left.starts[row]);
      if (!isDense) {
        for (long columns = addSparse(); columns != 0; columns &= columns - 1) {
          int column = Long.numberOfTrailingZeros(columns);
          indices[entries] = column;
          words[entries++] = bits(totals[column]);
          totals[column] = 0;
        }
      } else if (width == 1 ? addVector() : addDense()) {
        for (int column = 0; column < width; column++) {
          indices[entries] = column;
          words[entries++] = bits(totals[column]);
        }
      }
      rows.end(left.rows, row, entries);
    }
    return rows.build(right.columns, indices, Values.numbers(ValueType.FLOAT64, words));
  }

  private void match(Labels columns) {
    matching.atLeast(12L * columns.size());
    rightRows = columns.positionsIn(right.rows);
    vector = width == 1 ? new double[rightRows.length] : null;
    for (int column = 0; vector != null && column < rightRows.length; column++) {
      if (rightRows[column] < 0) {
        vector = null;
      } else {
        vector[column] = real(rightWords[rightRows[column]]);
      }
    }
  }

  /** Every row has a product, so the result has the left's rows. */
  private Block timesVector(int count) {
    resources.reached(left.rows.get(row));
    long[] words = new long[count];
    Labels rows = count == left.rows.size() ? left.rows : left.rows.range(row, row + count);
    int[] columns = left.indices;
    for (int i = 0; i < count; i++, row++) {
      double total = 0;
      for (int entry = left.starts[row], end = left.starts[row + 1]; entry < end; entry++) {
        total += factor(entry) * vector[columns[entry]];
      }
      words[i] = bits(total);
    }
    return Block.dense(rows, right.columns, Values.numbers(ValueType.FLOAT64, words));
  }

  private double factor(int entry) {
    return left.values.isOnes() ? 1 : real(left.values.get(entry));
  }

  /** Returns the row's columns, as bits. */
  private long addSparse() {
    long columns = 0;
    for (int entry = left.starts[row]; entry < left.starts[row + 1]; entry++) {
      int inner = rightRows[left.indices[entry]];
      if (inner >= 0) {
        double factor = factor(entry);
        for (int other = right.starts[inner]; other < right.starts[inner + 1]; other++) {
          int column = right.indices[other];
          totals[column] += factor * real(rightWords[other]);
          columns |= 1L << column;
        }
      }
    }
    return columns;
  }

  /** This and the next return whether the row has any product. */
  private boolean addVector() {
    double total = 0;
    boolean any = false;
    for (int entry = left.starts[row]; entry < left.starts[row + 1]; entry++) {
      int inner = rightRows[left.indices[entry]];
      if (inner >= 0) {
        total += factor(entry) * real(rightWords[inner]);
        any = true;
      }
    }
    totals[0] = total;
    return any;
  }

  private boolean addDense() {
    Arrays.fill(totals, 0);
    int found = 0;
    for (int entry = left.starts[row]; entry < left.starts[row + 1]; entry++) {
      int inner = rightRows[left.indices[entry]];
      if (inner >= 0) {
        factors[found % 4] = factor(entry);
        offsets[found % 4] = inner * width;
        if (++found % 4 == 0) {
          addFour();
        }
      }
    }
    for (int i = 0; i < found % 4; i++) {
      double factor = factors[i];
      for (int column = 0, offset = offsets[i]; column < width; column++) {
        totals[column] += factor * real(rightWords[offset + column]);
      }
    }
    return found > 0;
  }

  private void addFour() {
    double a = factors[0];
    double b = factors[1];
    double c = factors[2];
    double d = factors[3];
    int i = offsets[0];
    int j = offsets[1];
    int k = offsets[2];
    int l = offsets[3];
    long[] words = rightWords;
    for (int column = 0; column < width; column++) {
      totals[column] +=
          (a * real(words[i + column]) + b * real(words[j + column]))
              + (c * real(words[k + column]) + d * real(words[l + column]));
    }
  }
}
