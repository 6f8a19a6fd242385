package graphulo.server.block;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Byte strings packed into one array. A block's are distinct and in Accumulo's order, which the
 * searching methods rely on.
 */
public final class Labels {
  static final VarHandle BIG_ENDIAN_LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
  private static final VarHandle BIG_ENDIAN_INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
  private static final int SHOWN_CHARACTERS = 60;

  public static final Labels NONE = of();

  /** The only column of a vector, and the only row of a scalar. */
  public static final Labels UNNAMED = of(new byte[0]);

  final byte[] bytes;
  final int[] offsets;

  /** Each label's first eight bytes, which settle nearly every comparison. */
  final long[] prefixes;

  private final int size;

  Labels(byte[] bytes, int[] offsets, long[] prefixes, int size) {
    this.bytes = bytes;
    this.offsets = offsets;
    this.prefixes = prefixes;
    this.size = size;
  }

  Labels(byte[] bytes, int[] offsets) {
    this(bytes, offsets, new long[offsets.length - 1], offsets.length - 1);
    for (int i = 0; i < size; i++) {
      prefixes[i] = prefix(bytes, offsets[i], length(i));
    }
  }

  public static Labels of(byte[]... labels) {
    LabelsBuilder builder = new LabelsBuilder(labels.length, 0);
    for (byte[] label : labels) {
      builder.add(label, 0, label.length);
    }
    return builder.build();
  }

  /** Some of the numbers below a limit, padded with zeros so that they sort. */
  public static Labels numbers(int from, int to, int limit) {
    byte[] digits = new byte[Integer.toString(limit - 1).length()];
    LabelsBuilder labels = new LabelsBuilder(to - from, (to - from) * digits.length);
    for (int number = from; number < to; number++) {
      for (int place = digits.length - 1, rest = number; place >= 0; place--, rest /= 10) {
        digits[place] = (byte) ('0' + rest % 10);
      }
      labels.add(digits, 0, digits.length);
    }
    return labels.build();
  }

  /** From their bytes, one label after another, and their lengths. */
  public static Labels unpacked(byte[] bytes, int[] lengths) {
    int[] offsets = new int[lengths.length + 1];
    for (int i = 0; i < lengths.length; i++) {
      offsets[i + 1] = offsets[i] + lengths[i];
    }
    return new Labels(bytes, offsets);
  }

  /** Their bytes, one label after another. */
  public ByteBuffer packed() {
    return ByteBuffer.wrap(bytes, 0, offsets[size]).asReadOnlyBuffer();
  }

  /** One set after another, so in no order. */
  static Labels concat(Labels... sets) {
    int size = Arrays.stream(sets).mapToInt(Labels::size).sum();
    byte[] bytes = new byte[Arrays.stream(sets).mapToInt(set -> set.offsets[set.size]).sum()];
    int[] offsets = new int[size + 1];
    long[] prefixes = new long[size];
    int at = 0;
    for (Labels set : sets) {
      int base = offsets[at];
      System.arraycopy(set.bytes, 0, bytes, base, set.offsets[set.size]);
      System.arraycopy(set.prefixes, 0, prefixes, at, set.size);
      for (int i = 1; i <= set.size; i++) {
        offsets[at + i] = base + set.offsets[i];
      }
      at += set.size;
    }
    return new Labels(bytes, offsets, prefixes, size);
  }

  public int size() {
    return size;
  }

  public int length(int index) {
    return offsets[index + 1] - offsets[index];
  }

  int longest() {
    int longest = 0;
    for (int i = 0; i < size; i++) {
      longest = Math.max(longest, length(i));
    }
    return longest;
  }

  public byte[] get(int index) {
    int length = length(index);
    if (length < Integer.BYTES || length > Long.BYTES) {
      return Arrays.copyOfRange(bytes, offsets[index], offsets[index + 1]);
    }
    // Two stores that may overlap, where a copy would be a call and a cache miss.
    byte[] label = new byte[length];
    long word = prefixes[index];
    BIG_ENDIAN_INT.set(label, 0, (int) (word >>> Integer.SIZE));
    BIG_ENDIAN_INT.set(
        label, length - Integer.BYTES, (int) (word >>> (Long.SIZE - Byte.SIZE * length)));
    return label;
  }

  /** The heap that these labels take. */
  public long bytes() {
    return bytes(size, offsets[size]);
  }

  static long bytes(int labels, int labelBytes) {
    return labelBytes + (long) labels * (Integer.BYTES + Long.BYTES);
  }

  public boolean sameAs(Labels other) {
    return other == this
        || (Arrays.equals(offsets, 0, size + 1, other.offsets, 0, other.size + 1)
            && Arrays.equals(bytes, 0, offsets[size], other.bytes, 0, offsets[size]));
  }

  public int compare(int index, Labels other, int otherIndex) {
    int order = Long.compareUnsigned(prefixes[index], other.prefixes[otherIndex]);
    return order != 0 ? order : compareAfterPrefix(index, other, otherIndex);
  }

  private int compareAfterPrefix(int index, Labels other, int otherIndex) {
    int length = length(index);
    int otherLength = other.length(otherIndex);
    if (length <= Long.BYTES || otherLength <= Long.BYTES) {
      return length - otherLength;
    }
    int from = offsets[index];
    int otherFrom = other.offsets[otherIndex];
    return Arrays.compareUnsigned(
        bytes, from, from + length, other.bytes, otherFrom, otherFrom + otherLength);
  }

  /** The first position, at or after {@code from}, whose label is not below the sought one. */
  public int lowerBound(Labels sought, int soughtIndex, int from) {
    int low = from;
    int high = from;
    // Galloping makes a run of ascending searches cost no more than a merge.
    for (int step = 1; high < size && compare(high, sought, soughtIndex) < 0; step *= 2) {
      low = high + 1;
      high = Math.min(size, high + step);
    }
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (compare(middle, sought, soughtIndex) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  public int lowerBound(byte[] sought) {
    return lowerBound(of(sought), 0, 0);
  }

  /** Each label's position in {@code other}; for one that it lacks, ~(where it would stand). */
  public int[] positionsIn(Labels other) {
    int[] positions = new int[size];
    if (sameAs(other)) {
      Arrays.setAll(positions, i -> i);
      return positions;
    }
    int at = 0;
    for (int i = 0; i < size; i++) {
      at = other.lowerBound(this, i, at);
      positions[i] = at < other.size && compare(i, other, at) == 0 ? at++ : ~at;
    }
    return positions;
  }

  public Labels union(Labels other) {
    if (other == this || other.size == 0) {
      return this;
    }
    LabelsBuilder union = new LabelsBuilder(size + other.size, offsets[size]);
    int i = 0;
    int j = 0;
    while (i < size || j < other.size) {
      int order = i == size ? 1 : j == other.size ? -1 : compare(i, other, j);
      if (order <= 0) {
        union.add(this, i++);
        j += order == 0 ? 1 : 0;
      } else {
        union.add(other, j++);
      }
    }
    return union.size() == size ? this : union.build();
  }

  public Labels range(int from, int to) {
    int[] shifted = new int[to - from + 1];
    for (int i = 0; i < shifted.length; i++) {
      shifted[i] = offsets[from + i] - offsets[from];
    }
    return new Labels(
        Arrays.copyOfRange(bytes, offsets[from], offsets[to]),
        shifted,
        Arrays.copyOfRange(prefixes, from, to),
        to - from);
  }

  /** A label or a value as an error message shows it. */
  public static String quoted(byte[] label) {
    boolean isText = Utf8.isWellFormed(label);
    String text = new String(label, isText ? UTF_8 : ISO_8859_1);
    StringBuilder shown = new StringBuilder("'");
    for (int at = 0; at < Math.min(text.length(), SHOWN_CHARACTERS); at++) {
      char each = text.charAt(at);
      boolean isShown = !Character.isISOControl(each) && (isText || each < 0x80);
      shown.append(isShown ? String.valueOf(each) : String.format("\\x%02x", (int) each));
    }
    return shown.append(text.length() > SHOWN_CHARACTERS ? "...'" : "'").toString();
  }

  /** A hash of each label, which differs from seed to seed. */
  long[] hashes(long seed) {
    long[] hashes = new long[size];
    for (int i = 0; i < size; i++) {
      int length = length(i);
      long hash = SymmetryHash.mix(SymmetryHash.mix(seed + length) ^ prefixes[i]);
      for (int at = Long.BYTES; at < length; at += Long.BYTES) {
        hash = SymmetryHash.mix(hash ^ prefix(bytes, offsets[i] + at, length - at));
      }
      hashes[i] = hash;
    }
    return hashes;
  }

  static long prefix(byte[] bytes, int from, int length) {
    if (from <= bytes.length - Long.BYTES) {
      long word = (long) BIG_ENDIAN_LONG.get(bytes, from);
      return length >= Long.BYTES ? word : word & ~(-1L >>> (Byte.SIZE * length));
    }
    long prefix = 0;
    for (int i = 0; i < length; i++) {
      prefix |= (bytes[from + i] & 0xFFL) << (Long.SIZE - Byte.SIZE * (i + 1));
    }
    return prefix;
  }
}
