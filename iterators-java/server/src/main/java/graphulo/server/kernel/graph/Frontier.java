package graphulo.server.kernel.graph;

import java.util.Arrays;

/** The vertices that wait for the next round, each once. */
final class Frontier {
  private final boolean[] waits;
  private int[] next = new int[16];
  private int[] current = new int[16];
  private int size;

  Frontier(int vertices) {
    waits = new boolean[vertices];
  }

  int size() {
    return size;
  }

  void add(int vertex) {
    if (!waits[vertex]) {
      waits[vertex] = true;
      if (size == next.length) {
        next = Arrays.copyOf(next, (int) Math.min(waits.length, 2L * size));
      }
      next[size++] = vertex;
    }
  }

  /** A vertex that is added before its turn in this round is not put off to the next as well. */
  void round(Graph graph, Crew crew, Tiles tiles, Tiles.RowJob job) {
    int[] rows = next;
    int count = size;
    next = current;
    current = rows;
    size = 0;
    tiles.visit(
        graph,
        crew,
        rows,
        count,
        (row, tile) -> {
          waits[row] = false;
          job.run(row, tile);
        });
  }
}
