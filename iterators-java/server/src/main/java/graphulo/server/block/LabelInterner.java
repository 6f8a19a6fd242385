package graphulo.server.block;

/** Numbers labels as they first appear, and sorts them once all are known. */
final class LabelInterner {
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;
  private static final long NOT_A_LENGTH = 0x80;

  private final LabelsBuilder labels = new LabelsBuilder();

  /**
   * An open hash table, at most half full, of pairs: a label's key and its number plus one. A short
   * label is its own key, so finding it touches one cache line.
   */
  private long[] slots = new long[16];

  private final long[] keys = new long[64];

  /** Written only so that the compiler keeps the reads that prefetch. */
  @SuppressWarnings("UnusedVariable")
  private long prefetched;

  long bytes() {
    return labels.bytes() + (long) slots.length * Long.BYTES;
  }

  int[] internAll(Labels source) {
    int[] numbers = new int[source.size()];
    internAll(source, numbers, 0);
    return numbers;
  }

  void internAll(Labels source, int[] numbers, int at) {
    for (int first = 0; first < source.size(); first += keys.length) {
      int count = Math.min(keys.length, source.size() - first);
      for (int i = 0; i < count; i++) {
        int label = first + i;
        keys[i] =
            key(source.bytes, source.offsets[label], source.length(label), source.prefixes[label]);
      }
      // With no branch between them, these cache misses overlap. Those of a search would not.
      long touched = 0;
      for (int i = 0; i < count; i++) {
        touched += slots[home(keys[i])];
      }
      prefetched = touched;
      for (int i = 0; i < count; i++) {
        int label = first + i;
        numbers[at + label] =
            intern(source.bytes, source.offsets[label], source.length(label), keys[i]);
      }
    }
  }

  int intern(byte[] source, int from, int length) {
    return intern(
        source, from, length, key(source, from, length, Labels.prefix(source, from, length)));
  }

  private static long key(byte[] source, int from, int length, long prefix) {
    return length < Long.BYTES
        ? prefix | length
        : hash(source, from, length, prefix) | NOT_A_LENGTH;
  }

  private int intern(byte[] source, int from, int length, long key) {
    boolean isShort = length < Long.BYTES;
    int slot = home(key);
    for (; slots[slot + 1] != 0; slot = (slot + 2) & (slots.length - 1)) {
      int number = (int) slots[slot + 1] - 1;
      if (slots[slot] == key && (isShort || labels.holds(number, source, from, length))) {
        return number;
      }
    }
    labels.add(source, from, length);
    slots[slot] = key;
    slots[slot + 1] = labels.size();
    if (labels.size() * 4 > slots.length) {
      grow();
    }
    return labels.size() - 1;
  }

  private static long hash(byte[] source, int from, int length, long prefix) {
    long hash = mix(prefix);
    for (int at = Long.BYTES; at < length; at += Long.BYTES) {
      hash = mix(hash + Labels.prefix(source, from + at, length - at));
    }
    return hash;
  }

  private static long mix(long bits) {
    return (bits ^ (bits >>> 32)) * GOLDEN_RATIO;
  }

  private int home(long key) {
    return (int) (mix(key) >>> Long.numberOfLeadingZeros(slots.length - 1L)) & ~1;
  }

  private void grow() {
    long[] old = slots;
    slots = new long[old.length * 2];
    for (int from = 0; from < old.length; from += 2) {
      if (old[from + 1] != 0) {
        int slot = home(old[from]);
        while (slots[slot + 1] != 0) {
          slot = (slot + 2) & (slots.length - 1);
        }
        slots[slot] = old[from];
        slots[slot + 1] = old[from + 1];
      }
    }
  }

  /** Turns numbers that this interner gave out into text values, in place. */
  Values asValues(long[] numbers, int count) {
    LabelOrder.Sorted sorted = sorted();
    for (int i = 0; i < count; i++) {
      numbers[i] = sorted.positions[(int) numbers[i]];
    }
    return new Values(ValueType.TEXT, numbers, sorted.labels);
  }

  /** The labels in order, and the position among them of each number given out. */
  LabelOrder.Sorted sorted() {
    return LabelOrder.of(labels.build());
  }
}
