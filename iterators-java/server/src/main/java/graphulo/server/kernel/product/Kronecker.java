package graphulo.server.kernel.product;

import com.google.common.primitives.Bytes;
import graphulo.server.Failure;
import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.EntrySorter;
import graphulo.server.block.Labels;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import graphulo.server.kernel.Resources;
import graphulo.server.kernel.shuffle.SortedRuns;
import graphulo.server.operator.Builtin;
import graphulo.server.operator.Operator;
import java.util.Arrays;

/** Pairs every entry of a stream with every entry of a matrix in memory, joining their labels. */
public final class Kronecker {
  private final BlockStream source;
  private final Block right;
  private final int[] rightRows;
  private final Operator operator;
  private final byte[] separator;
  private final Resources resources;

  private Block left;
  private int[] leftRows;
  private int leftEntry;
  private byte[] rowPrefix;
  private byte[] columnPrefix;

  /** The current left entry, combined with each entry of the right. */
  private final Values products;

  private int rightEntry;

  private Kronecker(
      BlockStream source, Block right, Operator operator, byte[] separator, Resources resources) {
    ValueType type = operator.type(source.type(), right.values.type);
    if (type == ValueType.TEXT) {
      throw new Failure(Failure.Kind.NOT_A_NUMBER, "a Kronecker product needs numbers");
    }
    resources.reserve().atLeast(28L * right.entries());
    this.source = source.as(type);
    this.right = right.as(type);
    this.operator = operator;
    this.separator = separator;
    this.resources = resources;
    rightRows = right.rowIndices();
    products = Values.numbers(type, new long[right.entries()]);
    rightEntry = right.entries();
  }

  /** Sorted runs, no two of which have the same entry. */
  public static BlockStream of(
      BlockStream left, Block right, Operator operator, byte[] separator, Resources resources) {
    Kronecker kronecker =
        new Kronecker(
            operator.usesLeft() ? left : left.pattern(),
            operator.usesRight() ? right : right.pattern(),
            operator,
            separator,
            resources);
    return SortedRuns.of(kronecker.products.type, kronecker::addOne, Builtin.FIRST, resources);
  }

  private boolean addOne(EntrySorter sorter) {
    if (rightEntry == right.entries() && (right.isEmpty() || !nextLeftEntry())) {
      return false;
    }
    sorter.add(
        Bytes.concat(rowPrefix, right.rows.get(rightRows[rightEntry])),
        Bytes.concat(columnPrefix, right.columns.get(right.indices[rightEntry])),
        products,
        rightEntry++);
    return true;
  }

  private boolean nextLeftEntry() {
    if (left == null || ++leftEntry == left.entries()) {
      left = source.next();
      if (left == null) {
        return false;
      }
      leftRows = left.rowIndices();
      leftEntry = 0;
    }
    byte[] row = left.rows.get(leftRows[leftEntry]);
    resources.reached(row);
    rowPrefix = prefix(row);
    columnPrefix = prefix(left.columns.get(left.indices[leftEntry]));
    int count = right.entries();
    long[] words = products.words(count);
    Arrays.fill(words, left.values.get(leftEntry));
    operator.apply(products.type, words, right.values.words(count), words, count);
    rightEntry = 0;
    return true;
  }

  private byte[] prefix(byte[] label) {
    byte[] prefix = Bytes.concat(label, separator);
    if (Bytes.indexOf(prefix, separator) != label.length) {
      throw new Failure(
          Failure.Kind.INVALID,
          "the label "
              + Labels.quoted(label)
              + " holds the separator "
              + Labels.quoted(separator)
              + ", so two pairs could get the same label; pass another separator");
    }
    return prefix;
  }
}
