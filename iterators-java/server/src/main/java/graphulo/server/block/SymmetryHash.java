package graphulo.server.block;

/**
 * A fingerprint of how a matrix differs from its transpose: the sum of each entry's hash, less the
 * hash that it would have across the diagonal. Blocks' hashes add up, to 0 for a symmetric matrix.
 * With a random seed, any other matrix comes to 0 about once in 2^64 times.
 */
public final class SymmetryHash {
  private static final long ROW_FACTOR = 0x9E3779B97F4A7C15L;

  private SymmetryHash() {}

  /** Null for text, and for vectors and factors, which are not worth the time. */
  public static Long of(Block block, long seed) {
    if (block.values.type == ValueType.TEXT || (block.isDense() && block.rows.size() > 1)) {
      return null;
    }
    long[] rows = block.rows.hashes(seed);
    long[] columns = block.columns.hashes(seed);
    long typeSeed = mix(seed ^ block.values.type.name().hashCode());
    long sum = 0;
    for (int row = 0; row < rows.length; row++) {
      long from = rows[row];
      for (int entry = block.starts[row]; entry < block.starts[row + 1]; entry++) {
        long to = columns[block.indices[entry]];
        long value = mix(typeSeed ^ block.values.get(entry));
        sum += mix(from * ROW_FACTOR + to + value) - mix(to * ROW_FACTOR + from + value);
      }
    }
    return sum;
  }

  /** SplitMix64's finaliser: each bit of the result depends on every bit given. */
  static long mix(long bits) {
    long mixed = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
    return mixed ^ (mixed >>> 31);
  }
}
