package graphulo.server.kernel.community;

import graphulo.server.kernel.graph.Graph;

/** What the levels of one search for communities share. */
final class Workspace {
  /** Of the memory that the arrays leave. The rest is for tiles. */
  private static final double SHARE_FOR_LEVELS = 0.35;

  private static final int ROWS_PER_CHECK = 256;

  final Graph graph;
  final Tally tally;
  final boolean hasWeights;

  /** Of a copy of the first level's rows. */
  final int bytesPerEntry;

  /** For coarser levels, whole or in panels. */
  final long spareBytes;

  private int rows;

  Workspace(Graph graph, boolean hasWeights) {
    this.graph = graph;
    this.hasWeights = hasWeights;
    tally = new Tally(graph.vertices());
    bytesPerEntry = hasWeights ? HeldLinks.BYTES_PER_ENTRY : Integer.BYTES;
    long enough =
        2 * HeldLinks.BYTES_PER_ENTRY * graph.entries()
            + (long) HeldLinks.BYTES_PER_ROW * graph.vertices();
    spareBytes = Math.min(enough, (long) (graph.room() * SHARE_FOR_LEVELS));
    graph.reserve(spareBytes);
  }

  /** Leaves the node's row in the tally. */
  void count(Links links, int node, int[] groups) {
    check();
    tally.count(links, node, groups);
  }

  /** To be called for each row. */
  void check() {
    if (++rows % ROWS_PER_CHECK == 0) {
      graph.check();
      graph.visited(tally.entries);
      tally.entries = 0;
    }
  }
}
