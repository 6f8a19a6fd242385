package graphulo.server.kernel.path;

import graphulo.server.kernel.graph.Graph;
import graphulo.server.kernel.graph.Tile;
import graphulo.server.kernel.graph.Tiles;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The vertices at which a path may end, and a lower bound on each vertex's hops to one. */
final class Goals {
  static final int BYTES_PER_VERTEX = 8;
  static final int OUT_OF_REACH = Integer.MAX_VALUE;

  private final Graph graph;
  private final Tiles backward;

  /** One more than the hops, or 0 where the search has not been. */
  private final int[] levels;

  private final int[] reached;
  private int reachedCount;
  private int count;

  /** How many it has looked at, in all searches. */
  long entries;

  /** The bound for the vertices that were not reached. */
  private int beyond;

  Goals(Graph graph, Tiles backward) {
    this.graph = graph;
    this.backward = backward;
    levels = new int[graph.vertices()];
    reached = new int[graph.vertices()];
  }

  /** Searches back from the goals for at most this many hops, and through no barred vertex. */
  void set(IntStream goals, int hops, boolean[] isBarred) {
    for (int i = 0; i < reachedCount; i++) {
      levels[reached[i]] = 0;
    }
    reachedCount = 0;
    goals.filter(goal -> !isBarred[goal]).forEach(goal -> reach(goal, 1));
    count = reachedCount;
    int from = 0;
    int level = 1;
    for (; level <= hops && from < reachedCount; level++) {
      int to = reachedCount;
      if (!backward.isResident()) {
        Arrays.sort(reached, from, to);
      }
      for (; from < to; from++) {
        spread(reached[from], level + 1, isBarred);
        if (from % 1024 == 1023) {
          graph.check();
        }
      }
    }
    beyond = from == reachedCount ? OUT_OF_REACH : level;
  }

  private void spread(int vertex, int level, boolean[] isBarred) {
    Tile tile = backward.of(vertex);
    entries += tile.end(vertex) - tile.start(vertex);
    for (int entry = tile.start(vertex), end = tile.end(vertex); entry < end; entry++) {
      if (levels[tile.columns[entry]] == 0 && !isBarred[tile.columns[entry]]) {
        reach(tile.columns[entry], level);
      }
    }
  }

  private void reach(int vertex, int level) {
    levels[vertex] = level;
    reached[reachedCount++] = vertex;
  }

  int hopsFrom(int vertex) {
    return levels[vertex] == 0 ? beyond : levels[vertex] - 1;
  }

  boolean has(int vertex) {
    return levels[vertex] == 1;
  }

  int count() {
    return count;
  }

  IntStream all() {
    return Arrays.stream(reached, 0, count);
  }

  int first() {
    return reached[0];
  }
}
