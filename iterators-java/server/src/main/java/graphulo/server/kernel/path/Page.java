package graphulo.server.kernel.path;

import graphulo.server.Failure;
import graphulo.server.kernel.graph.Graph;
import java.util.Arrays;

/** Some paths of an enumeration, one after another. */
public final class Page {
  /** A page with a path on it is handed in after this long, however few it has. */
  private static final long PATIENCE_NANOS = 500_000_000;

  private final Graph graph;
  private final long began = System.nanoTime();

  /** The last vertex of each path has its bits inverted. */
  private int[] vertices = new int[0];

  private int size;

  public Page(Graph graph) {
    this.graph = graph;
  }

  void add(int[] path, int length) {
    if (length > vertices.length - size) {
      long grown = Math.max((long) size + length, 2L * size);
      if (grown > Integer.MAX_VALUE / 2 || Integer.BYTES * grown > graph.largestArray()) {
        throw new Failure(
            Failure.Kind.OUT_OF_MEMORY, "the paths do not fit in a tablet server's heap");
      }
      graph.reserve(Integer.BYTES * (grown - vertices.length));
      vertices = Arrays.copyOf(vertices, (int) grown);
    }
    System.arraycopy(path, 0, vertices, size, length);
    size += length;
    vertices[size - 1] = ~vertices[size - 1];
  }

  boolean isOverdue() {
    return size > 0 && System.nanoTime() - began > PATIENCE_NANOS;
  }

  public int size() {
    return size;
  }

  public int vertex(int place) {
    return endsPath(place) ? ~vertices[place] : vertices[place];
  }

  public boolean endsPath(int place) {
    return vertices[place] < 0;
  }
}
