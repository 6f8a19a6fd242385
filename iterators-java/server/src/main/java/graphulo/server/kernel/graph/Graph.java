package graphulo.server.kernel.graph;

import graphulo.server.block.ValueType;
import java.util.BitSet;

/**
 * An indexed matrix as a kernel sees it. A kernel reserves its arrays and takes its crew first, and
 * the tiles then get the room that is left.
 */
public interface Graph {
  /** Which rows a kernel will ask for. */
  enum Reach {
    OWN_ROWS,
    ALL_ROWS
  }

  int vertices();

  long entries();

  /** The rows that are this task's to work on. Other tasks, on other servers, have the rest. */
  BitSet owned();

  ValueType type();

  boolean hasBackward();

  boolean isSymmetric();

  Tiles forward(boolean withValues, Reach reach);

  /** The rows of the transpose. */
  Tiles backward(boolean withValues, Reach reach);

  /** Those that together have each entry both ways: both sides, or one if they are the same. */
  default Tiles[] sides(boolean withValues) {
    Tiles forward = forward(withValues, Reach.ALL_ROWS);
    Tiles backward = isSymmetric() ? forward : backward(withValues, Reach.ALL_ROWS);
    return backward == forward || forward.hasRowsOf(backward, this)
        ? new Tiles[] {forward}
        : new Tiles[] {forward, backward};
  }

  /** The pattern with each entry both ways. */
  Tiles undirected(Reach reach);

  /** Sets heap aside until the task ends, or throws; call it before allocating. */
  void reserve(long bytes);

  default void reservePerVertex(int bytes) {
    reserve((long) bytes * vertices());
  }

  /** How many more bytes could be reserved, on an idle server. */
  long room();

  /** The most bytes that one array may have, even if they are reserved. */
  long largestArray();

  /** As many threads as the server has to spare, each with this much memory of its own. */
  Crew crew(long bytesPerMember);

  /** Throws if the task is to stop. Only for the task's own thread. */
  void check();

  /** Counts entries that the kernel has looked at. Only for the task's own thread. */
  void visited(long entries);
}
