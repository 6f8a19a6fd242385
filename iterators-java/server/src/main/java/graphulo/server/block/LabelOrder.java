package graphulo.server.block;

import java.util.Arrays;

/** Sorts labels: by radix on their first eight bytes, and by comparison where those tie. */
final class LabelOrder {
  private static final int BUCKETS = 256;

  private LabelOrder() {}

  /** The distinct labels in order, and the position among them of each one given. */
  static final class Sorted {
    final Labels labels;
    final int[] positions;

    Sorted(Labels labels, int[] positions) {
      this.labels = labels;
      this.positions = positions;
    }
  }

  /** Takes labels in any order, with repeats. */
  static Sorted of(Labels labels) {
    int size = labels.size();
    if (ascend(labels)) {
      return new Sorted(labels, identity(size));
    }
    int[] order = size < BUCKETS ? identity(size) : byPrefix(labels);
    int[] spare = order.clone();
    for (int from = 0, to = 0; from < size; from = to) {
      long prefix = labels.prefixes[order[from]];
      do {
        to++;
      } while (to < size && (size < BUCKETS || labels.prefixes[order[to]] == prefix));
      mergeSort(labels, spare, order, from, to);
    }
    LabelsBuilder sorted = new LabelsBuilder(size, labels.offsets[size]);
    int[] positions = spare;
    for (int i = 0; i < size; i++) {
      if (i == 0 || labels.compare(order[i - 1], labels, order[i]) != 0) {
        sorted.add(labels, order[i]);
      }
      positions[order[i]] = sorted.size() - 1;
    }
    return new Sorted(sorted.build(), positions);
  }

  private static boolean ascend(Labels labels) {
    for (int i = 1; i < labels.size(); i++) {
      if (labels.compare(i - 1, labels, i) >= 0) {
        return false;
      }
    }
    return true;
  }

  private static int[] identity(int size) {
    int[] order = new int[size];
    Arrays.setAll(order, i -> i);
    return order;
  }

  private static int[] byPrefix(Labels labels) {
    int size = labels.size();
    long[] keys = Arrays.copyOf(labels.prefixes, size);
    long varying = 0;
    for (long key : keys) {
      varying |= key ^ keys[0];
    }
    int[] order = identity(size);
    long[] movedKeys = new long[size];
    int[] movedOrder = new int[size];
    for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
      if (digit(varying, shift) != 0) {
        distribute(keys, order, shift, movedKeys, movedOrder);
        long[] freeKeys = keys;
        keys = movedKeys;
        movedKeys = freeKeys;
        int[] freeOrder = order;
        order = movedOrder;
        movedOrder = freeOrder;
      }
    }
    return order;
  }

  private static void distribute(
      long[] keys, int[] order, int shift, long[] movedKeys, int[] movedOrder) {
    int[] next = new int[BUCKETS + 1];
    for (long key : keys) {
      next[digit(key, shift) + 1]++;
    }
    for (int bucket = 1; bucket < BUCKETS; bucket++) {
      next[bucket] += next[bucket - 1];
    }
    for (int i = 0; i < keys.length; i++) {
      int place = next[digit(keys[i], shift)]++;
      movedKeys[place] = keys[i];
      movedOrder[place] = order[i];
    }
  }

  private static int digit(long key, int shift) {
    return (int) (key >>> shift) & (BUCKETS - 1);
  }

  /** The JDK sorts with a comparator only boxed values, at several times the cost and the heap. */
  private static void mergeSort(Labels labels, int[] source, int[] target, int from, int to) {
    if (to - from < 2) {
      return;
    }
    int middle = (from + to) >>> 1;
    mergeSort(labels, target, source, from, middle);
    mergeSort(labels, target, source, middle, to);
    if (labels.compare(source[middle - 1], labels, source[middle]) <= 0) {
      System.arraycopy(source, from, target, from, to - from);
      return;
    }
    for (int at = from, left = from, right = middle; at < to; at++) {
      boolean leftFirst =
          right == to || (left < middle && labels.compare(source[left], labels, source[right]) < 0);
      target[at] = leftFirst ? source[left++] : source[right++];
    }
  }
}
