package graphulo.server.index;

import graphulo.server.Failure;
import graphulo.server.block.Labels;
import graphulo.server.block.NarrowArrays;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;

/**
 * The cells of an index as bytes. Snapshots store these, so a change needs a new format version.
 *
 * <p>Each is a few arrays. An array is its length as an int32, its width as a byte, and its
 * elements, all little-endian.
 */
public final class IndexCodec {
  private static final int ARRAY_HEADER_BYTES = Integer.BYTES + 1;

  private static final int TRIPLE = 3;
  private static final int TRIPLE_BITS = TRIPLE * Byte.SIZE;

  private IndexCodec() {}

  /** The labels' lengths, and then their bytes to the end of the cell. */
  public static byte[] encode(Labels labels) {
    return encode(new long[0], 0, labels, false);
  }

  /** The rows as the steps from one to the next, their lengths, and the columns. */
  public static byte[] encode(Piece piece) {
    int[] steps = piece.rows.clone();
    for (int row = 1; row < steps.length; row++) {
      steps[row] -= piece.rows[row - 1];
    }
    List<int[]> arrays = List.of(steps, piece.lengths, piece.columns);
    byte[] cell = new byte[Math.toIntExact(arrays.stream().mapToLong(IndexCodec::size).sum())];
    ByteBuffer out = ByteBuffer.wrap(cell).order(ByteOrder.LITTLE_ENDIAN);
    arrays.forEach(array -> put(out, array));
    return cell;
  }

  /** Signed words, and then the texts among which they are positions, as labels. */
  public static byte[] encode(Values values, int count) {
    return encode(values.words(count), count, values.texts, true);
  }

  private static byte[] encode(long[] words, int count, Labels labels, boolean hasWords) {
    int[] lengths = new int[labels.size()];
    Arrays.setAll(lengths, labels::length);
    int width = NarrowArrays.width(words, count);
    long wordBytes = hasWords ? ARRAY_HEADER_BYTES + (long) width * count : 0;
    ByteBuffer text = labels.packed();
    byte[] cell = new byte[Math.toIntExact(wordBytes + size(lengths) + text.remaining())];
    ByteBuffer out = ByteBuffer.wrap(cell).order(ByteOrder.LITTLE_ENDIAN);
    if (hasWords) {
      NarrowArrays.put(out.putInt(count).put((byte) width), words, count, width);
    }
    put(out, lengths);
    out.put(text);
    return cell;
  }

  static Labels labels(ByteBuffer cell) {
    int[] lengths = ints(cell.order(ByteOrder.LITTLE_ENDIAN));
    require(Arrays.stream(lengths).mapToLong(Integer::toUnsignedLong).sum() == cell.remaining());
    byte[] bytes = new byte[cell.remaining()];
    cell.get(bytes);
    return Labels.unpacked(bytes, lengths);
  }

  static Piece piece(ByteBuffer cell) {
    int[] rows = ints(cell.order(ByteOrder.LITTLE_ENDIAN));
    for (int row = 1; row < rows.length; row++) {
      rows[row] += rows[row - 1];
    }
    Piece piece = new Piece(rows, ints(cell), ints(cell));
    require(piece.lengths.length == rows.length && !cell.hasRemaining());
    return piece;
  }

  static Values values(ByteBuffer cell, ValueType type) {
    int count = cell.order(ByteOrder.LITTLE_ENDIAN).getInt();
    long[] words = NarrowArrays.getLongs(cell, count, width(cell, count, Long.BYTES));
    return new Values(type, words, labels(cell));
  }

  private static long size(int[] array) {
    return ARRAY_HEADER_BYTES + (long) width(array) * array.length;
  }

  /** Most graphs' ids fit in three bytes, and tiles that stream cost what their bytes do. */
  private static int width(int[] array) {
    int all = 0;
    for (int value : array) {
      all |= value;
    }
    return all >>> Short.SIZE != 0 && all >>> TRIPLE_BITS == 0
        ? TRIPLE
        : NarrowArrays.width(Integer.toUnsignedLong(all));
  }

  private static void put(ByteBuffer out, int[] array) {
    int width = width(array);
    out.putInt(array.length).put((byte) width);
    if (width != TRIPLE) {
      NarrowArrays.put(out, array, array.length, width);
      return;
    }
    for (int value : array) {
      out.putShort((short) value).put((byte) (value >>> Short.SIZE));
    }
  }

  private static int[] ints(ByteBuffer in) {
    int count = in.getInt();
    int width = width(in, count, Integer.BYTES);
    int[] array = new int[count];
    if (width != TRIPLE) {
      NarrowArrays.getInts(in, array, 0, width);
      return array;
    }
    // Each is read with the byte before it, which there always is, in one load.
    for (int i = 0, at = in.position() - 1; i < count; i++, at += TRIPLE) {
      array[i] = in.getInt(at) >>> Byte.SIZE;
    }
    in.position(in.position() + TRIPLE * count);
    return array;
  }

  /** Anyone can write a value, so no count in it is trusted unless the bytes are there. */
  private static int width(ByteBuffer in, int count, int widest) {
    int width = in.get();
    require(
        (Integer.bitCount(width) == 1 || (width == TRIPLE && widest == Integer.BYTES))
            && width <= widest);
    require(count >= 0 && (long) count * width <= in.remaining());
    return width;
  }

  private static void require(boolean sound) {
    if (!sound) {
      throw new Failure(Failure.Kind.DAMAGED, "a cell of an indexed matrix is malformed");
    }
  }
}
