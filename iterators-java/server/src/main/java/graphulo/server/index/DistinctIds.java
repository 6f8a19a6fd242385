package graphulo.server.index;

import java.util.Arrays;

/** Some ids without repeats and in order, and the position among them of each that was given. */
final class DistinctIds {
  /** Up to this many ids for each one given, a bitmap of them all is quicker than a sort. */
  private static final int MOST_SPREAD = 128;

  final int[] ids;
  final int[] positions;

  DistinctIds(int[] given) {
    int most = 0;
    for (int id : given) {
      most = Math.max(most, id);
    }
    positions = new int[given.length];
    ids = most / MOST_SPREAD <= given.length ? byBitmap(given, most) : bySorting(given);
  }

  private int[] byBitmap(int[] given, int most) {
    long[] used = new long[most / Long.SIZE + 1];
    for (int id : given) {
      used[id >>> 6] |= 1L << id;
    }
    int[] before = new int[used.length + 1];
    for (int word = 0; word < used.length; word++) {
      before[word + 1] = before[word] + Long.bitCount(used[word]);
    }
    int[] distinct = new int[before[used.length]];
    for (int i = 0; i < given.length; i++) {
      int word = given[i] >>> 6;
      positions[i] = before[word] + Long.bitCount(used[word] & ((1L << given[i]) - 1));
      distinct[positions[i]] = given[i];
    }
    return distinct;
  }

  private int[] bySorting(int[] given) {
    long[] pairs = new long[given.length];
    Arrays.setAll(pairs, i -> (long) given[i] << Integer.SIZE | i);
    Arrays.sort(pairs);
    int[] distinct = new int[given.length];
    int count = 0;
    for (long pair : pairs) {
      int id = (int) (pair >>> Integer.SIZE);
      if (count == 0 || distinct[count - 1] != id) {
        distinct[count++] = id;
      }
      positions[(int) pair] = count - 1;
    }
    return Arrays.copyOf(distinct, count);
  }
}
