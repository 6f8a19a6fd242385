package graphulo.server.block;

import java.nio.ByteBuffer;

/**
 * Arrays of integers in a buffer, each with the fewest of 1, 2, 4 or 8 bytes that hold all of its
 * elements. Longs are signed, and ints are not.
 */
public final class NarrowArrays {
  private NarrowArrays() {}

  public static int width(long[] values, int count) {
    long magnitudes = 0;
    for (int i = 0; i < count; i++) {
      magnitudes |= values[i] ^ (values[i] >> 63);
    }
    return width(magnitudes << 1);
  }

  public static int width(int[] values) {
    int all = 0;
    for (int value : values) {
      all |= value;
    }
    return width(all);
  }

  /** For unsigned numbers up to this one. */
  public static int width(long most) {
    return most >>> 8 == 0 ? 1 : most >>> 16 == 0 ? 2 : most >>> 32 == 0 ? 4 : 8;
  }

  public static void put(ByteBuffer out, long[] values, int count, int width) {
    if (width == Long.BYTES) {
      out.asLongBuffer().put(values, 0, count);
      out.position(out.position() + width * count);
    } else {
      int[] ints = new int[count];
      for (int i = 0; i < count; i++) {
        ints[i] = (int) values[i];
      }
      put(out, ints, count, width);
    }
  }

  public static void put(ByteBuffer out, int[] values, int count, int width) {
    int at = out.position();
    if (width == Byte.BYTES) {
      for (int i = 0; i < count; i++) {
        out.put(at + i, (byte) values[i]);
      }
    } else if (width == Short.BYTES) {
      for (int i = 0; i < count; i++) {
        out.putShort(at + Short.BYTES * i, (short) values[i]);
      }
    } else {
      out.asIntBuffer().put(values, 0, count);
    }
    out.position(at + width * count);
  }

  public static long[] getLongs(ByteBuffer in, int count, int width) {
    long[] values = new long[count];
    int at = in.position();
    if (width == Byte.BYTES) {
      for (int i = 0; i < count; i++) {
        values[i] = in.get(at + i);
      }
    } else if (width == Short.BYTES) {
      for (int i = 0; i < count; i++) {
        values[i] = in.getShort(at + Short.BYTES * i);
      }
    } else if (width == Integer.BYTES) {
      for (int i = 0; i < count; i++) {
        values[i] = in.getInt(at + Integer.BYTES * i);
      }
    } else {
      in.asLongBuffer().get(values);
    }
    in.position(at + width * count);
    return values;
  }

  /** Fills the target from {@code from} to its end. */
  public static void getInts(ByteBuffer in, int[] target, int from, int width) {
    int at = in.position();
    int count = target.length - from;
    if (width == Byte.BYTES) {
      for (int i = 0; i < count; i++) {
        target[from + i] = Byte.toUnsignedInt(in.get(at + i));
      }
    } else if (width == Short.BYTES) {
      for (int i = 0; i < count; i++) {
        target[from + i] = in.getChar(at + Short.BYTES * i);
      }
    } else {
      in.asIntBuffer().get(target, from, count);
    }
    in.position(at + width * count);
  }
}
