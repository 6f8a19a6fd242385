package graphulo.server.kernel.product;

import graphulo.server.Failure;
import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.RowsBuilder;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import graphulo.server.kernel.Resources;
import graphulo.server.kernel.stream.Aligned;
import graphulo.server.kernel.stream.WholeRows;
import graphulo.server.operator.Builtin;
import graphulo.server.operator.Monoid;
import graphulo.server.operator.Operator;
import java.util.Arrays;

/**
 * Row-wise (Gustavson) multiply of a stream by a matrix in memory. Each output row is computed once
 * and whole, and a block goes out as soon as it is full, so the product may be of any size.
 */
public final class Multiply {
  /** How many products may pass between two checks that the task is still wanted. */
  private static final long PRODUCTS_PER_CHECK = 1 << 22;

  private final Aligned pairs;
  private final Block right;
  private final Masking masking;
  private final Triangle triangle;
  private final Resources resources;
  private final ValueType type;
  private final RowProduct product;
  private final boolean patternOnly;
  private final int blockEntries;

  private Block left = Block.empty(ValueType.INT64);
  private Block mask;
  private int row;

  // Where the current pair's labels stand in the right operand, and the left's rows in the mask.
  private int[] rightRows;
  private int[] diagonal;
  private int[] maskRows;
  private int[] maskColumns;

  /** How a mask limits the product. */
  public enum Masking {
    NONE,
    KEEP,
    EXCLUDE
  }

  /** What to compute. */
  public static final class Settings {
    public Monoid add;
    public Operator multiply;
    public Masking masking = Masking.NONE;
    public BlockStream mask = BlockStream.empty(ValueType.INT64);
    public Triangle triangle = Triangle.WHOLE;

    /** If not 0, gives just the places with this many products or more. Over 1 needs a mask. */
    public int atLeast;

    /** The right operand's transposed pattern, which speeds up counting under a mask; or null. */
    public Block rightTransposed;
  }

  public static BlockStream of(
      BlockStream left, Block right, Settings settings, Resources resources) {
    if (settings.add == Builtin.PLUS
        && settings.multiply == Builtin.TIMES
        && settings.masking == Masking.NONE
        && settings.triangle == Triangle.WHOLE
        && left.type() != ValueType.TEXT
        && ThinProduct.suits(right)) {
      return ThinProduct.of(left, right, resources);
    }
    Multiply multiply =
        new Multiply(
            settings.multiply.usesLeft() ? left : left.pattern(),
            settings.multiply.usesRight() ? right : right.pattern(),
            settings,
            resources);
    return new BlockStream(multiply.type, multiply::nextBlock);
  }

  /** A vector of about how many products each row of the multiply would look at. */
  public static BlockStream work(
      BlockStream left, Block right, Settings settings, Resources resources) {
    Multiply multiply = new Multiply(left.pattern(), right.pattern(), settings, resources);
    return new BlockStream(ValueType.INT64, multiply::nextWork);
  }

  private Multiply(BlockStream left, Block right, Settings settings, Resources resources) {
    type = settings.multiply.type(left.type(), right.values.type);
    if (type == ValueType.TEXT) {
      throw new Failure(Failure.Kind.NOT_A_NUMBER, "a multiply needs numbers");
    }
    this.right = right;
    this.resources = resources;
    pairs =
        new Aligned(
            WholeRows.of(left.as(type), right.rows, resources),
            WholeRows.of(settings.mask, right.columns, resources));
    masking = settings.masking;
    triangle = settings.triangle;
    patternOnly = settings.atLeast > 0;
    // The accumulators, and an output row that has every column.
    resources.reserve().atLeast(52L * right.columns.size() + 9L * right.rows.size());
    product = new RowProduct(right, type, settings);
    long labelBytes = right.columns.bytes() / Math.max(1, right.columns.size());
    blockEntries =
        (int)
            Math.max(
                1,
                Math.min(resources.blockEntries(), 2 * resources.blockBytes() / (labelBytes + 1)));
  }

  private Block nextBlock() {
    if (row == left.rows.size() && !nextPair()) {
      return null;
    }
    RowsBuilder rows = new RowsBuilder();
    int[] indices = new int[0];
    long[] words = new long[0];
    int entries = 0;
    for (long work = PRODUCTS_PER_CHECK; row < left.rows.size() && entries < blockEntries; row++) {
      if (work >= PRODUCTS_PER_CHECK) {
        resources.reached(left.rows.get(row));
        work = 0;
      }
      startRow();
      long products = product.compute(left, row, rightRows);
      resources.multiplied(products);
      work += products;
      int needed = entries + product.size();
      if (needed > indices.length) {
        int capacity = Math.max(needed, Math.min(needed * 8, blockEntries + blockEntries / 8));
        indices = Arrays.copyOf(indices, capacity);
        words = patternOnly ? null : Arrays.copyOf(words, capacity);
      }
      product.drainTo(indices, words, entries);
      entries = needed;
      rows.end(left.rows, row, entries);
    }
    return rows.build(
        right.columns, indices, patternOnly ? Values.ONES : Values.numbers(type, words));
  }

  private Block nextWork() {
    if (!nextPair()) {
      return null;
    }
    long[] work = new long[left.rows.size()];
    for (; row < work.length; row++) {
      startRow();
      work[row] = product.cost(left, row, rightRows);
    }
    return Block.vector(left.rows, Values.numbers(ValueType.INT64, work));
  }

  private boolean nextPair() {
    do {
      if (!pairs.advance()) {
        return false;
      }
    } while (pairs.left.isEmpty() || (masking == Masking.KEEP && pairs.right.isEmpty()));
    if (pairs.left.columns != left.columns || rightRows == null) {
      rightRows = pairs.left.columns.positionsIn(right.rows);
    }
    if (mask == null || pairs.right.columns != mask.columns) {
      maskColumns = pairs.right.columns.positionsIn(right.columns);
    }
    left = pairs.left;
    mask = pairs.right;
    row = 0;
    diagonal = left.rows.positionsIn(right.columns);
    maskRows = left.rows.positionsIn(mask.rows);
    return true;
  }

  private void startRow() {
    int from = triangle.from(diagonal[row]);
    int to = triangle.to(diagonal[row], right.columns.size());
    product.start(from, to);
    if (maskRows[row] >= 0) {
      for (int i = mask.starts[maskRows[row]]; i < mask.starts[maskRows[row] + 1]; i++) {
        int column = maskColumns[mask.indices[i]];
        if (column >= from && column < to) {
          product.mask(column);
        }
      }
    }
  }
}
