package graphulo.server.kernel.stream;

import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import java.util.Arrays;

/** Reads a stream one block ahead, to tell whether a block's last row is complete. */
final class Lookahead {
  private final BlockStream source;
  private Block following;
  private boolean rowGoesOn;

  Lookahead(BlockStream source) {
    this.source = source;
  }

  /** The next block, or null at the end. */
  Block next() {
    Block block = following != null ? following : source.next();
    following = source.next();
    rowGoesOn = following != null && Arrays.equals(block.lastRow(), following.firstRow());
    return block;
  }

  /** Whether the block after the one from {@link #next} has more of its last row. */
  boolean rowGoesOn() {
    return rowGoesOn;
  }
}
