package graphulo.server.kernel.entry;

import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.Labels;
import graphulo.server.block.RowsBuilder;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import graphulo.server.kernel.stream.Aligned;
import graphulo.server.operator.Builtin;
import graphulo.server.operator.Operator;
import java.util.function.BinaryOperator;

/** Combines two matrices entry by entry, matching rows and columns by label. */
public final class ElementWise {
  private ElementWise() {}

  /** Every entry of either; the operator settles those that both have. */
  public static BlockStream union(BlockStream left, BlockStream right, Operator operator) {
    ValueType type = operator.type(left.type(), right.type());
    return zip(left.as(type), right.as(type), type, (a, b) -> union(a, b, operator));
  }

  /** Every entry of either, through the operator, with zero for the operand that lacks it. */
  public static BlockStream zeroFilledUnion(
      BlockStream left, BlockStream right, Operator operator) {
    ValueType type = operator.type(left.type(), right.type());
    return zip(
        left.as(type),
        right.as(type),
        type,
        (a, b) -> {
          if (areAlike(a, b)) {
            return inPlace(a, b, operator);
          }
          Union union = new Union(trim(a), trim(b));
          long[] x = union.spread(a.values, union.leftPlaces);
          operator.apply(type, x, union.spread(b.values, union.rightPlaces), x, x.length);
          return union.rows.build(union.columns, union.indices, Values.numbers(type, x));
        });
  }

  /** The entries that both have. */
  public static BlockStream intersection(BlockStream left, BlockStream right, Operator operator) {
    if (operator == Builtin.FIRST) {
      return mask(left, right, false);
    }
    if (operator == Builtin.SECOND) {
      return mask(right, left, false);
    }
    BlockStream x = operator.usesLeft() ? left : left.pattern();
    BlockStream y = operator.usesRight() ? right : right.pattern();
    ValueType type = operator.type(x.type(), y.type());
    return zip(x.as(type), y.as(type), type, (a, b) -> intersection(a, b, operator));
  }

  /** The entries of {@code source} that the mask has or, for its complement, lacks. */
  public static BlockStream mask(BlockStream source, BlockStream mask, boolean complement) {
    return zip(
        source,
        mask,
        source.type(),
        (a, b) -> {
          int[] partners = partners(a, b);
          return Select.where(a, entry -> (partners[entry] < 0) == complement);
        });
  }

  private static BlockStream zip(
      BlockStream left, BlockStream right, ValueType type, BinaryOperator<Block> combine) {
    Aligned pairs = new Aligned(left, right);
    return new BlockStream(
        type, () -> pairs.advance() ? combine.apply(pairs.left, pairs.right) : null);
  }

  /** For each entry of {@code left}, the entry of {@code right} at the same place, or -1. */
  private static int[] partners(Block left, Block right) {
    int[] rightRows = left.rows.positionsIn(right.rows);
    Block trimmed = trim(right);
    int[] leftColumns = trimmed.columns.positionsIn(left.columns);
    int[] partners = new int[left.entries()];
    for (int row = 0; row < rightRows.length; row++) {
      int other = rightRows[row] < 0 ? 0 : trimmed.starts[rightRows[row]];
      int otherEnd = rightRows[row] < 0 ? 0 : trimmed.starts[rightRows[row] + 1];
      for (int entry = left.starts[row]; entry < left.starts[row + 1]; entry++) {
        int column = left.indices[entry];
        // A column that the left lacks is negative, so it is passed over too.
        while (other < otherEnd && leftColumns[trimmed.indices[other]] < column) {
          other++;
        }
        boolean shared = other < otherEnd && leftColumns[trimmed.indices[other]] == column;
        partners[entry] = shared ? other : -1;
      }
    }
    return partners;
  }

  private static Block intersection(Block left, Block right, Operator operator) {
    if (areAlike(left, right)) {
      return inPlace(left, right, operator);
    }
    int[] partners = partners(left, right);
    Block shared = Select.where(left, entry -> partners[entry] >= 0);
    int count = 0;
    for (int partner : partners) {
      if (partner >= 0) {
        partners[count++] = partner;
      }
    }
    Values x = comparable(shared.values, right.values, count);
    Values y = comparable(right.values.gather(partners, count), shared.values, count);
    long[] result = new long[count];
    operator.apply(x.type, x.words(count), y.words(count), result, count);
    return shared.with(x.with(result));
  }

  public static Block union(Block wholeLeft, Block wholeRight, Operator operator) {
    if (wholeLeft.isEmpty() || wholeRight.isEmpty()) {
      return wholeLeft.isEmpty() ? wholeRight : wholeLeft;
    }
    if (areAlike(wholeLeft, wholeRight)) {
      return inPlace(wholeLeft, wholeRight, operator);
    }
    Block left = trim(wholeLeft);
    Block right = trim(wholeRight);
    Union union = new Union(left, right);
    Values x = comparable(left.values, right.values, left.entries());
    Values y = comparable(right.values, left.values, right.entries());
    return union.rows.build(union.columns, union.indices, union.values(x, y, operator));
  }

  /** Whether they are dense numbers in the same places, as an iteration's vectors mostly are. */
  private static boolean areAlike(Block left, Block right) {
    return left.values.type != ValueType.TEXT
        && left.isDense()
        && right.isDense()
        && left.columns.sameAs(right.columns)
        && left.rows.sameAs(right.rows);
  }

  private static Block inPlace(Block left, Block right, Operator operator) {
    int count = left.entries();
    ValueType type = left.values.type;
    long[] words = new long[count];
    operator.apply(type, left.values.words(count), right.values.words(count), words, count);
    return left.with(Values.numbers(type, words));
  }

  /** Texts are positions in a block's own list, so two blocks' must move to a common one. */
  private static Values comparable(Values values, Values other, int count) {
    return values.type == ValueType.TEXT
        ? values.among(values.texts.union(other.texts), count)
        : values;
  }

  public static boolean keepsOne(Operator operator) {
    long[] one = {1};
    operator.apply(ValueType.INT64, one, one, one, 1);
    return one[0] == 1;
  }

  /** Keeps the cost of matching labels in proportion to the entries. */
  private static Block trim(Block block) {
    return block.columns.size() > block.entries() ? block.compact() : block;
  }

  /** The places that either block has, and where each block's entries land among them. */
  private static final class Union {
    final RowsBuilder rows = new RowsBuilder();
    final Labels columns;
    final int[] indices;
    final int[] leftPlaces;
    final int[] rightPlaces;
    private int count;

    Union(Block left, Block right) {
      columns = left.columns.union(right.columns);
      indices = new int[left.entries() + right.entries()];
      // Each array holds its entries' new columns until the merge replaces them with places.
      leftPlaces = columnsOf(left);
      rightPlaces = columnsOf(right);
      int i = 0;
      int j = 0;
      while (i < left.rows.size() || j < right.rows.size()) {
        int order =
            i == left.rows.size()
                ? 1
                : j == right.rows.size() ? -1 : left.rows.compare(i, right.rows, j);
        int nextI = order <= 0 ? i + 1 : i;
        int nextJ = order >= 0 ? j + 1 : j;
        merge(left.starts[i], left.starts[nextI], right.starts[j], right.starts[nextJ]);
        rows.end(order <= 0 ? left.rows : right.rows, order <= 0 ? i : j, count);
        i = nextI;
        j = nextJ;
      }
    }

    private int[] columnsOf(Block block) {
      int[] positions = block.columns.positionsIn(columns);
      int[] moved = new int[block.entries()];
      for (int entry = 0; entry < moved.length; entry++) {
        moved[entry] = positions[block.indices[entry]];
      }
      return moved;
    }

    private void merge(int leftFrom, int leftTo, int rightFrom, int rightTo) {
      for (int p = leftFrom, q = rightFrom; p < leftTo || q < rightTo; count++) {
        int leftColumn = p < leftTo ? leftPlaces[p] : Integer.MAX_VALUE;
        int rightColumn = q < rightTo ? rightPlaces[q] : Integer.MAX_VALUE;
        indices[count] = Math.min(leftColumn, rightColumn);
        if (leftColumn <= rightColumn) {
          leftPlaces[p++] = count;
        }
        if (rightColumn <= leftColumn) {
          rightPlaces[q++] = count;
        }
      }
    }

    long[] spread(Values values, int[] places) {
      long[] words = new long[count];
      for (int entry = 0; entry < places.length; entry++) {
        words[places[entry]] = values.get(entry);
      }
      return words;
    }

    Values values(Values left, Values right, Operator operator) {
      int shared = leftPlaces.length + rightPlaces.length - count;
      if (left.isOnes() && right.isOnes() && (shared == 0 || keepsOne(operator))) {
        return Values.ONES;
      }
      long[] words = spread(left, leftPlaces);
      long[] x = new long[shared];
      long[] y = new long[shared];
      int[] places = new int[shared];
      for (int q = 0, p = 0, found = 0; q < rightPlaces.length; q++) {
        while (p < leftPlaces.length && leftPlaces[p] < rightPlaces[q]) {
          p++;
        }
        if (p < leftPlaces.length && leftPlaces[p] == rightPlaces[q]) {
          x[found] = left.get(p);
          y[found] = right.get(q);
          places[found++] = rightPlaces[q];
        } else {
          words[rightPlaces[q]] = right.get(q);
        }
      }
      operator.apply(left.type, x, y, x, shared);
      for (int i = 0; i < shared; i++) {
        words[places[i]] = x[i];
      }
      return left.with(words);
    }
  }
}
