package graphulo.server.kernel.stream;

import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.Place;

/**
 * Cuts two streams into pairs of blocks that cover the same span of places. Either may be empty. A
 * row is cut only where one of the streams cuts it.
 */
public final class Aligned {
  private final Cursor leftCursor;
  private final Cursor rightCursor;

  public Block left;
  public Block right;

  public Aligned(BlockStream left, BlockStream right) {
    leftCursor = new Cursor(left);
    rightCursor = new Cursor(right);
  }

  /** Moves to the next pair; false once both streams have ended. */
  public boolean advance() {
    Place bound = Cursor.commonEnd(leftCursor, rightCursor);
    if (bound == null) {
      return false;
    }
    left = leftCursor.takeThrough(bound);
    right = rightCursor.takeThrough(bound);
    return true;
  }
}
