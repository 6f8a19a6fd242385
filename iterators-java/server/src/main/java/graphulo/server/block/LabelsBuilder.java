package graphulo.server.block;

import java.util.Arrays;

/** Appends labels in the order given. */
public final class LabelsBuilder {
  private byte[] bytes;
  private int[] offsets;
  private long[] prefixes;
  private int size;

  public LabelsBuilder() {
    this(16, 64);
  }

  public LabelsBuilder(int expectedLabels, int expectedBytes) {
    bytes = new byte[expectedBytes];
    offsets = new int[expectedLabels + 1];
    prefixes = new long[expectedLabels];
  }

  public int size() {
    return size;
  }

  public long bytes() {
    return Labels.bytes(size, offsets[size]);
  }

  public void add(Labels labels, int index) {
    add(labels.bytes, labels.offsets[index], labels.length(index), labels.prefixes[index]);
  }

  void addAll(Labels labels) {
    int total = size + labels.size();
    if (total > prefixes.length) {
      prefixes = Arrays.copyOf(prefixes, Math.max(total, size * 2));
      offsets = Arrays.copyOf(offsets, prefixes.length + 1);
    }
    int end = offsets[size];
    int length = labels.offsets[labels.size()];
    if (length > bytes.length - end) {
      bytes = Arrays.copyOf(bytes, Math.max(end + length, end * 2));
    }
    System.arraycopy(labels.bytes, 0, bytes, end, length);
    System.arraycopy(labels.prefixes, 0, prefixes, size, labels.size());
    for (int i = 1; i <= labels.size(); i++) {
      offsets[size + i] = end + labels.offsets[i];
    }
    size = total;
  }

  public void add(byte[] source, int from, int length) {
    add(source, from, length, Labels.prefix(source, from, length));
  }

  void add(byte[] source, int from, int length, long prefix) {
    if (length <= Long.BYTES) {
      addShort(prefix, length);
    } else {
      makeRoom(length);
      System.arraycopy(source, from, bytes, offsets[size], length);
      end(prefix, length);
    }
  }

  /** One store, where a copy would be a call and a cache miss. */
  void addShort(long prefix, int length) {
    makeRoom(Long.BYTES);
    Labels.BIG_ENDIAN_LONG.set(bytes, offsets[size], prefix);
    end(prefix, length);
  }

  private void makeRoom(int length) {
    if (size == prefixes.length) {
      prefixes = Arrays.copyOf(prefixes, size * 2 + 1);
      offsets = Arrays.copyOf(offsets, size * 2 + 2);
    }
    int end = offsets[size];
    if (length > bytes.length - end) {
      bytes = Arrays.copyOf(bytes, Math.max(end + length, end * 2));
    }
  }

  private void end(long prefix, int length) {
    prefixes[size] = prefix;
    offsets[size + 1] = offsets[size] + length;
    size++;
  }

  /** Spoils what {@link #build} has returned. */
  void clear() {
    size = 0;
  }

  void removeLast() {
    size--;
  }

  boolean holds(int index, byte[] source, int from, int length) {
    return Arrays.equals(bytes, offsets[index], offsets[index + 1], source, from, from + length);
  }

  /** The labels so far, without a copy: later additions leave them as they are. */
  public Labels build() {
    return new Labels(bytes, offsets, prefixes, size);
  }
}
