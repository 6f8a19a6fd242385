package graphulo.server.kernel.shuffle;

import graphulo.server.block.Block;
import graphulo.server.block.BlockAssembler;
import graphulo.server.block.BlockStream;
import graphulo.server.kernel.Resources;
import java.util.Arrays;

/** Swaps rows and columns a bufferful at a time. Each comes out as a sorted run of its own. */
public final class Transpose {
  /** How many blocks' worth are sorted at once. More makes for fewer runs to merge. */
  public static final int BUFFER_BLOCKS = 8;

  private Transpose() {}

  public static BlockStream of(BlockStream source, Resources resources) {
    Resources.Reservation reservation = resources.reserve();
    return new BlockStream(
        source.type(),
        () -> {
          BlockAssembler buffer = new BlockAssembler(source.type());
          Block block;
          while ((buffer.entries() == 0 || buffer.bytes() < BUFFER_BLOCKS * resources.blockBytes())
              && (block = source.next()) != null) {
            reservation.atLeast(4 * (buffer.bytes() + block.bytes()));
            buffer.add(block);
          }
          return buffer.entries() == 0 ? null : of(buffer.build());
        });
  }

  public static Block of(Block whole) {
    Block block = whole.compact();
    int entries = block.entries();
    int[] starts = new int[block.columns.size() + 1];
    for (int entry = 0; entry < entries; entry++) {
      starts[block.indices[entry] + 1]++;
    }
    for (int column = 1; column < starts.length; column++) {
      starts[column] += starts[column - 1];
    }
    int[] next = Arrays.copyOf(starts, block.columns.size());
    int[] indices = new int[entries];
    long[] words = block.values.isOnes() ? null : new long[entries];
    for (int row = 0; row < block.rows.size(); row++) {
      for (int entry = block.starts[row]; entry < block.starts[row + 1]; entry++) {
        int place = next[block.indices[entry]]++;
        indices[place] = row;
        if (words != null) {
          words[place] = block.values.get(entry);
        }
      }
    }
    return new Block(block.columns, block.rows, starts, indices, block.values.with(words));
  }
}
