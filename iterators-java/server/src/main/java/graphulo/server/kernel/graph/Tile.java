package graphulo.server.kernel.graph;

import graphulo.server.block.ValueType;
import java.util.Arrays;

/** Whole rows with consecutive ids, in CSR form. Some may be empty. Never changed once built. */
public final class Tile {
  public final int first;
  public final int stop;
  private final int[] starts;

  /** Ascending within a row. */
  public final int[] columns;

  /** Null if all are 1, or were not asked for. */
  public final long[] values;

  /** In an undirected pattern: whether an edge goes 1 way or 2. Null if all go both ways. */
  final byte[] ways;

  /** Whether the memory is accounted for until the kernel ends. */
  final boolean isKept;

  public Tile(int first, int[] starts, int[] columns, long[] values, byte[] ways, boolean isKept) {
    this.first = first;
    this.starts = starts;
    this.columns = columns;
    this.values = values;
    this.ways = ways;
    this.isKept = isKept;
    stop = first + starts.length - 1;
  }

  public Tile with(long[] otherValues, boolean kept) {
    return new Tile(first, starts, columns, otherValues, ways, kept);
  }

  public int start(int row) {
    return starts[row - first];
  }

  public int end(int row) {
    return starts[row - first + 1];
  }

  public long value(int entry) {
    return values == null ? 1 : values[entry];
  }

  /** Takes the matrix's type. */
  public double real(int entry, ValueType type) {
    return values == null
        ? 1
        : type == ValueType.FLOAT64 ? ValueType.real(values[entry]) : (double) values[entry];
  }

  public boolean has(int row, int column) {
    return Arrays.binarySearch(columns, start(row), end(row), column) >= 0;
  }

  boolean hasRowOf(Tile other, int row, ValueType type) {
    int shift = other.start(row) - start(row);
    boolean isSame = other.end(row) - end(row) == shift;
    for (int entry = start(row); isSame && entry < end(row); entry++) {
      isSame =
          columns[entry] == other.columns[entry + shift]
              && (type == ValueType.FLOAT64
                  ? real(entry, type) == other.real(entry + shift, type)
                  : value(entry) == other.value(entry + shift));
    }
    return isSame;
  }

  /** Copies some values of the matrix's type as another. */
  void copyValues(int from, int count, ValueType type, ValueType wanted, long[] target, int at) {
    if (values == null) {
      Arrays.fill(target, at, at + count, wanted == ValueType.FLOAT64 ? ValueType.bits(1) : 1);
    } else if (type == wanted) {
      System.arraycopy(values, from, target, at, count);
    } else {
      for (int i = 0; i < count; i++) {
        target[at + i] = ValueType.bits((double) values[from + i]);
      }
    }
  }

  int ways(int entry) {
    return ways == null ? 2 : ways[entry];
  }
}
