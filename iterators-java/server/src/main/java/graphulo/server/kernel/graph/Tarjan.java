package graphulo.server.kernel.graph;

import java.util.Arrays;

/** Strongly connected components, each named by its least id, by one depth-first search. */
public final class Tarjan {
  private static final int BYTES_PER_VERTEX = 24;
  private static final int UNNAMED = -1;

  private final Graph graph;
  private final Tiles tiles;
  private final int[] names;

  /** When a vertex was reached, from 1, and the earliest open vertex that it is known to reach. */
  private final int[] times;

  private final int[] lows;
  private final int[] open;
  private final int[] path;
  private final int[] nextEntries;
  private int openCount;
  private int time;

  private Tarjan(Graph graph) {
    graph.reservePerVertex(BYTES_PER_VERTEX);
    this.graph = graph;
    int count = graph.vertices();
    names = new int[count];
    Arrays.fill(names, UNNAMED);
    times = new int[count];
    lows = new int[count];
    open = new int[count];
    path = new int[count];
    nextEntries = new int[count];
    tiles = graph.forward(false, Graph.Reach.ALL_ROWS).requireResident();
  }

  public static int[] names(Graph graph) {
    Tarjan search = new Tarjan(graph);
    for (int vertex = 0; vertex < graph.vertices(); vertex++) {
      if (search.times[vertex] == 0) {
        search.from(vertex);
      }
    }
    return search.names;
  }

  private void from(int root) {
    enter(root, 0);
    for (int depth = 0; depth >= 0; ) {
      int vertex = path[depth];
      Tile tile = tiles.of(vertex);
      int entry = nextEntries[depth];
      int end = tile.end(vertex);
      int low = lows[vertex];
      for (; entry < end && times[tile.columns[entry]] != 0; entry++) {
        int target = tile.columns[entry];
        low = lows[target] < low && names[target] == UNNAMED ? lows[target] : low;
      }
      lows[vertex] = low;
      nextEntries[depth] = entry;
      if (entry < end) {
        enter(tile.columns[entry], ++depth);
      } else {
        if (low == times[vertex]) {
          close(vertex);
        }
        depth--;
      }
    }
  }

  private void enter(int vertex, int depth) {
    if ((time & 1023) == 0) {
      graph.check();
    }
    times[vertex] = ++time;
    lows[vertex] = time;
    open[openCount++] = vertex;
    path[depth] = vertex;
    nextEntries[depth] = tiles.of(vertex).start(vertex);
  }

  private void close(int root) {
    int stop = openCount;
    int least = root;
    do {
      least = Math.min(least, open[--openCount]);
    } while (open[openCount] != root);
    for (int i = openCount; i < stop; i++) {
      names[open[i]] = least;
    }
  }
}
