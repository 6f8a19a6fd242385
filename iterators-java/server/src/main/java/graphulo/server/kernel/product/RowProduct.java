package graphulo.server.kernel.product;

import graphulo.server.block.Block;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import graphulo.server.kernel.product.Multiply.Masking;
import graphulo.server.operator.Builtin;
import graphulo.server.operator.Monoid;
import graphulo.server.operator.Operator;
import java.util.Arrays;

/**
 * One row of a product, in dense accumulators.
 *
 * <p>A first pass, without branches, counts the products that land in each column. That gives the
 * row's structure, and for plus-pair its values too. An unmasked plus-times product adds up in that
 * pass. Others take a second pass, which collects the operands that the mask lets through and hands
 * them to the operators in arrays.
 */
final class RowProduct {
  private static final int BATCH = 1024;

  /** A row with fewer than one column in this many is sorted; a denser one, read off a bitmap. */
  private static final int SPARSE_RATIO = 512;

  private final Block right;
  private final ValueType type;
  private final Monoid add;
  private final Operator multiply;
  private final Masking masking;
  private final boolean onesMultiplyToOne;
  private final boolean isPlainArithmetic;

  private final boolean takesOnePass;
  private final boolean patternOnly;
  private final int leastCount;
  private final DotCounts dots;

  private final int[] counts;
  private final long[] totals;
  private final long[] bitmap;

  /** 1 for the columns that may get a product. */
  private final byte[] allowed;

  private final int[] masked;
  private int maskedCount;

  /** The row's columns, ascending once it is computed. */
  private final int[] found;

  private int foundCount;
  private int fromColumn;
  private int toColumn;
  private boolean countsAreValues;

  private final int[] batchColumns = new int[BATCH];
  private final long[] batchLeft = new long[BATCH];
  private final long[] batchRight = new long[BATCH];
  private int batchSize;

  RowProduct(Block right, ValueType type, Multiply.Settings settings) {
    this.right = right;
    this.type = type;
    add = settings.add;
    multiply = settings.multiply;
    masking = settings.masking;
    onesMultiplyToOne = multiply == Builtin.TIMES || !multiply.usesLeft() || !multiply.usesRight();
    isPlainArithmetic =
        add == Builtin.PLUS && multiply == Builtin.TIMES && right.values.type == ValueType.FLOAT64;
    patternOnly = settings.atLeast > 0;
    takesOnePass = add == Builtin.PLUS && multiply == Builtin.TIMES && masking == Masking.NONE;
    leastCount = Math.max(1, settings.atLeast);
    int enough = patternOnly ? settings.atLeast : Integer.MAX_VALUE;
    dots =
        settings.rightTransposed == null ? null : new DotCounts(settings.rightTransposed, enough);
    int columns = right.columns.size();
    counts = new int[columns];
    totals = new long[columns];
    bitmap = new long[columns / Long.SIZE + 1];
    allowed = new byte[columns];
    Arrays.fill(allowed, (byte) (masking == Masking.KEEP ? 0 : 1));
    masked = new int[masking == Masking.NONE ? 0 : columns];
    found = new int[columns + 1];
  }

  /** Starts a row that is limited to these columns. */
  void start(int from, int to) {
    fromColumn = from;
    toColumn = to;
    maskedCount = 0;
    foundCount = 0;
  }

  /** Adds a column, in ascending order, to the row's mask. */
  void mask(int column) {
    masked[maskedCount++] = column;
  }

  /** About what {@link #compute} would return, at the cost of a pass over the row alone. */
  long cost(Block left, int row, int[] rightRows) {
    int length = left.starts[row + 1] - left.starts[row];
    if (masking == Masking.KEEP && maskedCount == 0) {
      return length;
    }
    long byRows = length;
    for (int entry = left.starts[row]; entry < left.starts[row + 1]; entry++) {
      int inner = rightRows[left.indices[entry]];
      byRows += inner < 0 ? 0 : lastEntry(inner) - firstEntry(inner);
    }
    return dots == null
        ? byRows
        : Math.min(byRows, length + dots.cost(length, masked, maskedCount));
  }

  /**
   * Multiplies a row whose columns are the given rows of the right operand, if not negative.
   * Returns the number of products looked at.
   */
  long compute(Block left, int row, int[] rightRows) {
    if (masking == Masking.KEEP && maskedCount == 0) {
      return 0;
    }
    countsAreValues =
        add == Builtin.PLUS
            && onesMultiplyToOne
            && type == ValueType.INT64
            && left.values.isOnes()
            && right.values.isOnes();
    if (takesOnePass && !countsAreValues) {
      return sumAndList(left, row, rightRows);
    }
    long work = dots == null ? 0 : countByDots(left, row, rightRows);
    if (work == 0) {
      work = countByRows(left, row, rightRows);
    }
    listInOrder();
    if (!countsAreValues && !patternOnly && foundCount > 0) {
      computeValues(left, row, rightRows);
    }
    return work;
  }

  /** Returns 0, having done nothing, where counting by rows would be quicker. */
  private long countByDots(Block left, int row, int[] rightRows) {
    long byRows = 0;
    for (int entry = left.starts[row]; entry < left.starts[row + 1]; entry++) {
      int inner = rightRows[left.indices[entry]];
      byRows += inner < 0 ? 0 : right.starts[inner + 1] - right.starts[inner] + 1;
    }
    long byDots = dots.cost(left.starts[row + 1] - left.starts[row], masked, maskedCount);
    if (byDots > byRows) {
      return 0;
    }
    for (int entry = left.starts[row]; entry < left.starts[row + 1]; entry++) {
      int inner = rightRows[left.indices[entry]];
      if (inner >= 0) {
        dots.add(inner);
      }
    }
    dots.count(masked, maskedCount, counts);
    return byDots;
  }

  private long countByRows(Block left, int row, int[] rightRows) {
    // Under a mask the other columns' counts are never read, so they need not be cleared. An
    // excluded column starts as if seen, so that it is never listed.
    for (int i = 0; i < maskedCount; i++) {
      counts[masked[i]] = masking == Masking.KEEP ? 0 : 1;
    }
    long products = 0;
    for (int entry = left.starts[row]; entry < left.starts[row + 1]; entry++) {
      int inner = rightRows[left.indices[entry]];
      if (inner >= 0) {
        int from = firstEntry(inner);
        int to = lastEntry(inner);
        products += to - from + 1;
        if (masking == Masking.KEEP) {
          count(from, to);
        } else {
          countAndList(from, to);
        }
      }
    }
    return products;
  }

  private long sumAndList(Block left, int row, int[] rightRows) {
    long products = 0;
    for (int entry = left.starts[row]; entry < left.starts[row + 1]; entry++) {
      int inner = rightRows[left.indices[entry]];
      if (inner >= 0) {
        int from = firstEntry(inner);
        int to = lastEntry(inner);
        products += to - from + 1;
        if (type == ValueType.INT64) {
          addIntegers(left.values.get(entry), from, to);
        } else {
          addReals(ValueType.real(left.values.get(entry)), from, to);
        }
      }
    }
    listInOrder();
    return products;
  }

  private void addIntegers(long factor, int from, int to) {
    int[] columns = right.indices;
    Values values = right.values;
    int listed = foundCount;
    for (int entry = from; entry < to; entry++) {
      int column = columns[entry];
      found[listed] = column;
      listed += (counts[column]++ - 1) >>> (Integer.SIZE - 1);
      totals[column] = Math.addExact(totals[column], Math.multiplyExact(factor, values.get(entry)));
    }
    foundCount = listed;
  }

  private void addReals(double factor, int from, int to) {
    int[] columns = right.indices;
    Values values = right.values;
    boolean areIntegers = values.type == ValueType.INT64;
    int listed = foundCount;
    for (int entry = from; entry < to; entry++) {
      int column = columns[entry];
      found[listed] = column;
      listed += (counts[column]++ - 1) >>> (Integer.SIZE - 1);
      long word = values.get(entry);
      double product = factor * (areIntegers ? (double) word : ValueType.real(word));
      totals[column] = ValueType.bits(ValueType.real(totals[column]) + product);
    }
    foundCount = listed;
  }

  int size() {
    return foundCount;
  }

  /** Writes the row out, and leaves the accumulators ready for the next. */
  void drainTo(int[] indices, long[] words, int at) {
    System.arraycopy(found, 0, indices, at, foundCount);
    for (int i = 0; i < foundCount; i++) {
      int column = found[i];
      if (!patternOnly) {
        words[at + i] = countsAreValues ? counts[column] : totals[column];
      }
      counts[column] = 0;
    }
    for (int i = 0; takesOnePass && !countsAreValues && i < foundCount; i++) {
      totals[found[i]] = 0;
    }
  }

  private int firstEntry(int inner) {
    return fromColumn == 0 ? right.starts[inner] : search(inner, fromColumn);
  }

  private int lastEntry(int inner) {
    return toColumn == counts.length ? right.starts[inner + 1] : search(inner, toColumn);
  }

  private int search(int inner, int column) {
    int at =
        Arrays.binarySearch(right.indices, right.starts[inner], right.starts[inner + 1], column);
    return at < 0 ? ~at : at;
  }

  private void count(int from, int to) {
    int[] columns = right.indices;
    for (int entry = from; entry < to; entry++) {
      counts[columns[entry]]++;
    }
  }

  private void countAndList(int from, int to) {
    int[] columns = right.indices;
    int listed = foundCount;
    for (int entry = from; entry < to; entry++) {
      int column = columns[entry];
      found[listed] = column;
      listed += (counts[column]++ - 1) >>> (Integer.SIZE - 1);
    }
    foundCount = listed;
  }

  private void listInOrder() {
    if (masking == Masking.KEEP) {
      for (int i = 0; i < maskedCount; i++) {
        found[foundCount] = masked[i];
        foundCount += counts[masked[i]] >= leastCount ? 1 : 0;
      }
      return;
    }
    for (int i = 0; i < maskedCount; i++) {
      counts[masked[i]] = 0;
    }
    if (foundCount < counts.length / SPARSE_RATIO) {
      Arrays.sort(found, 0, foundCount);
      return;
    }
    for (int i = 0; i < foundCount; i++) {
      bitmap[found[i] >>> 6] |= 1L << found[i];
    }
    for (int word = fromColumn >>> 6, listed = 0; listed < foundCount; word++) {
      for (long bits = bitmap[word]; bits != 0; bits &= bits - 1) {
        found[listed++] = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
      }
      bitmap[word] = 0;
    }
  }

  private void computeValues(Block left, int row, int[] rightRows) {
    long identity = add.identity(type);
    for (int i = 0; i < foundCount; i++) {
      totals[found[i]] = identity;
    }
    flipMasked();
    for (int entry = left.starts[row]; entry < left.starts[row + 1]; entry++) {
      int inner = rightRows[left.indices[entry]];
      if (inner >= 0 && isPlainArithmetic) {
        accumulate(ValueType.real(left.values.get(entry)), firstEntry(inner), lastEntry(inner));
      } else if (inner >= 0) {
        collect(left.values.get(entry), firstEntry(inner), lastEntry(inner));
      }
    }
    flush();
    flipMasked();
  }

  private void flipMasked() {
    for (int i = 0; i < maskedCount; i++) {
      allowed[masked[i]] ^= 1;
    }
  }

  /** The totals of columns that the mask leaves out are never read. */
  private void accumulate(double factor, int from, int to) {
    for (int entry = from; entry < to; entry++) {
      int column = right.indices[entry];
      double product = factor * ValueType.real(right.values.get(entry));
      totals[column] = ValueType.bits(ValueType.real(totals[column]) + product);
    }
  }

  private void collect(long leftWord, int from, int to) {
    for (int entry = from; entry < to; ) {
      int end = Math.min(to, entry + BATCH - batchSize);
      int size = batchSize;
      for (; entry < end; entry++) {
        int column = right.indices[entry];
        batchColumns[size] = column;
        batchLeft[size] = leftWord;
        batchRight[size] = right.values.get(entry);
        size += allowed[column];
      }
      batchSize = size;
      if (batchSize > BATCH / 2) {
        flush();
      }
    }
  }

  private void flush() {
    if (right.values.type != type) {
      // The operand is shared between tasks, so it is converted here and not as a whole.
      for (int i = 0; i < batchSize; i++) {
        batchRight[i] = ValueType.bits((double) batchRight[i]);
      }
    }
    multiply.apply(type, batchLeft, batchRight, batchLeft, batchSize);
    add.scatter(type, totals, batchColumns, batchLeft, batchSize);
    batchSize = 0;
  }
}
