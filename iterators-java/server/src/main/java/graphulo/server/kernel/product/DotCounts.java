package graphulo.server.kernel.product;

import graphulo.server.block.Block;
import java.util.Arrays;

/**
 * Counts a masked row's products one column at a time, as the overlap of the row with each column.
 * Unlike the row-wise way, this can stop at a count that is enough, and can search a hub's column
 * for a short row's few entries instead of walking all of it.
 */
final class DotCounts {
  /** About what one binary search costs, in entries walked. */
  private static final int SEARCH_COST = 48;

  private static final int ENTRIES_PER_CHECK = 16;

  private final Block columns;
  private final int enough;

  /** The left row's entries as rows of the right operand: listed, and as a 1 for each. */
  private final int[] listed;

  private final byte[] marks;
  private int size;

  /** Takes the right operand's transpose. A count may stop anywhere at or past {@code enough}. */
  DotCounts(Block columns, int enough) {
    this.columns = columns;
    this.enough = enough;
    listed = new int[columns.columns.size()];
    marks = new byte[listed.length];
  }

  /** The most that counting these columns for a row of this length would cost. */
  long cost(int rowLength, int[] wanted, int count) {
    long cost = 0;
    for (int i = 0; i < count; i++) {
      int length = columns.starts[wanted[i] + 1] - columns.starts[wanted[i]];
      cost += Math.min(length, (long) SEARCH_COST * rowLength) + 1;
    }
    return cost;
  }

  void add(int rightRow) {
    listed[size++] = rightRow;
    marks[rightRow] = 1;
  }

  /** Sets the counts of the wanted columns, and forgets the row. */
  void count(int[] wanted, int count, int[] counts) {
    for (int i = 0; i < count; i++) {
      int from = columns.starts[wanted[i]];
      int to = columns.starts[wanted[i] + 1];
      counts[wanted[i]] = to - from > (long) SEARCH_COST * size ? search(from, to) : walk(from, to);
    }
    while (size > 0) {
      marks[listed[--size]] = 0;
    }
  }

  private int walk(int from, int to) {
    int[] rows = columns.indices;
    int found = 0;
    // Each stretch is twice the last, so that a long walk is hardly ever interrupted.
    int stretch = enough == Integer.MAX_VALUE ? to - from : ENTRIES_PER_CHECK;
    for (int entry = from; entry < to && found < enough; stretch *= 2) {
      for (int end = Math.min(to, entry + stretch); entry < end; entry++) {
        found += marks[rows[entry]];
      }
    }
    return found;
  }

  private int search(int from, int to) {
    int found = 0;
    int low = from;
    for (int i = 0; i < size && found < enough; i++) {
      int at = Arrays.binarySearch(columns.indices, low, to, listed[i]);
      found += at >= 0 ? 1 : 0;
      low = at >= 0 ? at + 1 : ~at;
    }
    return found;
  }
}
