package graphulo.server.kernel.entry;

import graphulo.server.Json;
import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;

/**
 * A number with its time, as text that sorts by the time and then by the number. The largest of an
 * edge's is so its latest, in whatever order they meet. The client makes them too, for a load.
 */
public final class Stamps {
  private static final int TYPE_AT = 2 * Long.BYTES;
  private static final int LENGTH = 3 * Long.BYTES + 1;

  private Stamps() {}

  public static byte[] of(long time, ValueType type, long word) {
    long real = type == ValueType.FLOAT64 ? word : ValueType.bits((double) word);
    return ByteBuffer.allocate(LENGTH)
        .putLong(time ^ Long.MIN_VALUE)
        .putLong(real < 0 ? ~real : real ^ Long.MIN_VALUE)
        .put((byte) (type == ValueType.FLOAT64 ? 1 : 0))
        .putLong(word ^ Long.MIN_VALUE)
        .array();
  }

  /** Each block has the type that its own numbers need. */
  public static BlockStream removed(BlockStream stamped) {
    return stamped.map(ValueType.INT64, Stamps::removed);
  }

  private static Block removed(Block block) {
    long[] words = new long[block.entries()];
    BitSet reals = new BitSet(words.length);
    for (int entry = 0; entry < words.length; entry++) {
      byte[] stamp =
          block.values.type == ValueType.TEXT
              ? block.values.texts.get((int) block.values.get(entry))
              : new byte[0];
      if (stamp.length != LENGTH) {
        throw Json.invalid("a value has no time stamped on it");
      }
      reals.set(entry, stamp[TYPE_AT] == 1);
      words[entry] = ByteBuffer.wrap(stamp).getLong(TYPE_AT + 1) ^ Long.MIN_VALUE;
    }
    if (reals.isEmpty()) {
      return block.with(Values.numbers(ValueType.INT64, words));
    }
    Arrays.setAll(
        words, entry -> reals.get(entry) ? words[entry] : ValueType.bits((double) words[entry]));
    return block.with(Values.numbers(ValueType.FLOAT64, words));
  }
}
