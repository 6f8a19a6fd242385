package graphulo.server.kernel.graph;

import java.util.Arrays;

/**
 * For one source after another, the share of its shortest paths through each vertex. On a grid the
 * numbers of paths pass the range of a float, so each has a scale of its own.
 */
public final class Brandes {
  private static final int BYTES_PER_VERTEX = 20 + ShortestPaths.BYTES_PER_VERTEX;
  private static final int SCALE_BITS = 512;
  private static final double MOST_PATHS = Math.scalb(1.0, SCALE_BITS);

  private final ShortestPaths search;

  /** A vertex's paths and, after its turn on the way back, its dependency. */
  private final double[] paths;

  private final int[] scales;

  /** One more than a vertex's dependency, over its paths. */
  private final double[] shares;

  private boolean isScaled;
  private boolean hasAbsorbed;

  private Brandes(ShortestPaths search, int vertices) {
    this.search = search;
    paths = new double[vertices];
    scales = new int[vertices];
    shares = new double[vertices];
  }

  /** The sums over the sources, or null if some weight is too small to change a distance. */
  public static double[] sums(Graph graph, int[] sources, boolean withValues, boolean endpoints) {
    graph.reservePerVertex(Double.BYTES);
    double[] sums = new double[graph.vertices()];
    Crew crew = graph.crew((long) BYTES_PER_VERTEX * sums.length);
    Brandes[] seats =
        Arrays.stream(ShortestPaths.forCrew(graph, crew, withValues))
            .map(search -> new Brandes(search, sums.length))
            .toArray(Brandes[]::new);
    ShortestPaths.inWaves(
        crew,
        sources,
        (seat, source) -> seats[seat].from(source),
        seat -> {
          seats[seat].addTo(sums, endpoints ? 1 : 0);
          graph.visited(seats[seat].search.entries);
        });
    return Arrays.stream(seats).anyMatch(each -> each.hasAbsorbed) ? null : sums;
  }

  private void from(int source) {
    search.from(source);
    isScaled = false;
    paths[source] = 1;
    for (int i = 0; i < search.reached; i++) {
      countOnward(search.order[i]);
    }
    for (int i = search.reached - 1; i >= 0; i--) {
      passBack(search.order[i]);
    }
  }

  private void countOnward(int vertex) {
    if (paths[vertex] > MOST_PATHS) {
      paths[vertex] /= MOST_PATHS;
      scales[vertex]++;
      isScaled = true;
    }
    long[] distances = search.distances;
    long own = distances[vertex];
    double count = paths[vertex];
    boolean countsHops = search.countsHops();
    Tile tile = search.rowOf(vertex);
    int[] columns = tile.columns;
    for (int entry = tile.start(vertex), end = tile.end(vertex); entry < end; entry++) {
      int target = columns[entry];
      if (distances[target] != (countsHops ? own + 1 : search.along(own, tile, entry))) {
        continue;
      }
      if (distances[target] == own) {
        hasAbsorbed |= target != vertex;
      } else if (!isScaled || scales[target] == scales[vertex]) {
        paths[target] += count;
      } else {
        int scale = Math.max(scales[target], scales[vertex]);
        paths[target] =
            rescaled(paths[target], scales[target], scale) + rescaled(count, scales[vertex], scale);
        scales[target] = scale;
      }
    }
  }

  private static double rescaled(double value, int from, int to) {
    return from == to ? value : Math.scalb(value, SCALE_BITS * Math.max(-4, from - to));
  }

  private void passBack(int vertex) {
    long[] distances = search.distances;
    long own = distances[vertex];
    boolean countsHops = search.countsHops();
    Tile tile = search.rowOf(vertex);
    int[] columns = tile.columns;
    double sum = 0;
    for (int entry = tile.start(vertex), end = tile.end(vertex); entry < end; entry++) {
      int target = columns[entry];
      if (distances[target] == (countsHops ? own + 1 : search.along(own, tile, entry))
          && target != vertex) {
        sum += isScaled ? rescaled(shares[target], scales[vertex], scales[target]) : shares[target];
      }
    }
    shares[vertex] = sum + 1 / paths[vertex];
    paths[vertex] *= sum;
  }

  private void addTo(double[] sums, int forAnEnd) {
    for (int i = 0; i < search.reached; i++) {
      int vertex = search.order[i];
      sums[vertex] += i == 0 ? forAnEnd * (search.reached - 1.0) : paths[vertex] + forAnEnd;
      paths[vertex] = 0;
      scales[vertex] = 0;
    }
  }
}
