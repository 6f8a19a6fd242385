package graphulo.server.kernel.entry;

import com.google.common.hash.Hashing;
import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.Labels;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Random values that follow from a seed and each entry's labels, whichever task draws them. */
public final class RandomValues {
  private RandomValues() {}

  /** Replaces each value with one from [0, 1). */
  public static BlockStream of(BlockStream source, long seed) {
    return source.map(ValueType.FLOAT64, block -> fill(block.pattern().compact(), seed));
  }

  private static Block fill(Block block, long seed) {
    long[] rows = fingerprints(block.rows);
    long[] columns = fingerprints(block.columns);
    long[] words = new long[block.entries()];
    long salt = salt(seed);
    for (int row = 0; row < rows.length; row++) {
      long ofRow = ofRow(salt, rows[row]);
      for (int entry = block.starts[row]; entry < block.starts[row + 1]; entry++) {
        words[entry] = ValueType.bits(ofEntry(ofRow, columns[block.indices[entry]]));
      }
    }
    return block.with(Values.numbers(ValueType.FLOAT64, words));
  }

  public static long salt(long seed) {
    return new SplittableRandom(seed).nextLong();
  }

  public static long ofRow(long salt, long rowFingerprint) {
    return new SplittableRandom(salt ^ rowFingerprint).nextLong();
  }

  public static double ofEntry(long ofRow, long columnFingerprint) {
    return new SplittableRandom(ofRow ^ columnFingerprint).nextDouble();
  }

  public static long[] fingerprints(Labels labels) {
    long[] prints = new long[labels.size()];
    Arrays.setAll(prints, i -> Hashing.farmHashFingerprint64().hashBytes(labels.get(i)).asLong());
    return prints;
  }
}
