package graphulo.server.kernel.stream;

import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.Place;

/** Takes a stream's entries up to places that the caller picks, to keep it in step with others. */
final class Cursor {
  private final Lookahead blocks;
  private final Block empty;
  private Block block;
  private int taken;

  Cursor(BlockStream stream) {
    blocks = new Lookahead(stream);
    empty = Block.empty(stream.type());
  }

  /**
   * The last place up to which every cursor has its stream at hand, or null once all have ended.
   */
  static Place commonEnd(Cursor... cursors) {
    Place first = null;
    for (Cursor cursor : cursors) {
      Place end = cursor.end();
      first = first == null || (end != null && end.isBefore(first)) ? end : first;
    }
    return first;
  }

  private Place end() {
    if (block == null || taken == block.entries()) {
      block = blocks.next();
      taken = 0;
    }
    if (block == null) {
      return null;
    }
    return blocks.rowGoesOn() ? block.last() : new Place(block.lastRow(), null);
  }

  Block takeThrough(Place bound) {
    if (block == null) {
      return empty;
    }
    int from = taken;
    taken = block.entriesThrough(bound);
    return block.sliceEntries(from, taken);
  }
}
