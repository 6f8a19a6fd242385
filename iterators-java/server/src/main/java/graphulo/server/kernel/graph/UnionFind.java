package graphulo.server.kernel.graph;

import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;

/** Connected components, each named by its least id. */
public final class UnionFind {
  private final Graph graph;
  private final int[] parents;

  public UnionFind(Graph graph) {
    graph.reservePerVertex(Integer.BYTES);
    this.graph = graph;
    parents = new int[graph.vertices()];
    Arrays.setAll(parents, vertex -> vertex);
  }

  /** Returns the root that both have afterwards. */
  public int join(int one, int other) {
    int first = find(one);
    int second = find(other);
    parents[Math.max(first, second)] = Math.min(first, second);
    return Math.min(first, second);
  }

  int find(int start) {
    int vertex = start;
    while (parents[vertex] != vertex) {
      parents[vertex] = parents[parents[vertex]];
      vertex = parents[vertex];
    }
    return vertex;
  }

  /** Joins the ends of this task's entries, and gives each vertex's root. */
  public int[] roots() {
    Crew crew = graph.crew(0);
    boolean isSymmetric = graph.isSymmetric();
    LongAdder entries = new LongAdder();
    graph
        .forward(false, Graph.Reach.OWN_ROWS)
        .sweep(
            crew,
            (member, tile) -> {
              entries.add(tile.columns.length);
              joinAll(tile, isSymmetric);
            });
    graph.visited(entries.sum());
    for (int vertex = 0; vertex < parents.length; vertex++) {
      parents[vertex] = parents[parents[vertex]];
    }
    return parents;
  }

  /** One tile at a time, while helpers fetch the next. */
  private synchronized void joinAll(Tile tile, boolean isSymmetric) {
    int[] columns = tile.columns;
    for (int row = tile.first; row < tile.stop; row++) {
      int root = find(row);
      int stop = isSymmetric ? row : Integer.MAX_VALUE;
      for (int entry = tile.start(row), end = tile.end(row);
          entry < end && columns[entry] < stop;
          entry++) {
        if (parents[columns[entry]] != root) {
          root = join(root, columns[entry]);
        }
      }
    }
  }
}
