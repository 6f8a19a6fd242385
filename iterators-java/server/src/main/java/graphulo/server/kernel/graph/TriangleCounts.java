package graphulo.server.kernel.graph;

import com.google.gson.annotations.SerializedName;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;

/**
 * The triangles at each vertex of the undirected pattern. Vertices are ranked by degree, and each
 * keeps its neighbours of higher rank, so that no list is long and each triangle is met once.
 */
public final class TriangleCounts {
  private static final int BYTES_PER_VERTEX = 60;
  private static final int VERTICES_PER_ITEM = 64;

  /** What a triangle is worth to each of its corners, where an edge may go one way or two. */
  public enum Measure {
    @SerializedName("triangles")
    TRIANGLES,
    /** Twice the product of its edges' ways. */
    @SerializedName("networkx")
    NETWORKX,
    /** The ways of the opposite edge. */
    @SerializedName("graphalytics")
    GRAPHALYTICS
  }

  private final Graph graph;
  private final Measure measure;
  private final boolean weighs;
  private final Crew crew;
  private final Tiles tiles;
  private final int[] degrees;

  /** How many of a vertex's edges go both ways. */
  private final int[] mutual;

  private int[] ranks;
  private int[][] higher;
  private byte[][] ways;

  /** Unless it {@code counts}, it only knows what is possible. */
  public TriangleCounts(Graph graph, Measure measure, boolean counts) {
    long entries = counts ? graph.entries() : 0;
    this.graph = graph;
    this.measure = measure;
    weighs = measure != Measure.TRIANGLES && !graph.isSymmetric();
    graph.reservePerVertex(BYTES_PER_VERTEX + (weighs ? 24 : 0));
    graph.reserve(
        graph.isSymmetric() ? entries / 2 * Integer.BYTES : entries * (Integer.BYTES + 1));
    degrees = new int[graph.vertices()];
    mutual = new int[degrees.length];
    crew = graph.crew((Long.BYTES + 1L) * degrees.length);
    tiles = graph.undirected(Graph.Reach.ALL_ROWS);
    tiles.sweep(crew, (member, tile) -> countEdges(tile));
  }

  private void countEdges(Tile tile) {
    for (int row = tile.first; row < tile.stop; row++) {
      int edges = 0;
      int both = 0;
      for (int entry = tile.start(row), end = tile.end(row); entry < end; entry++) {
        int counts = tile.columns[entry] == row ? 0 : 1;
        edges += counts;
        both += counts * (tile.ways(entry) - 1);
      }
      degrees[row] = edges;
      mutual[row] = both;
    }
  }

  /** What the vertex would have if all of its neighbours were joined both ways. */
  public double possible(int vertex) {
    double degree = degrees[vertex];
    double total = degree + mutual[vertex];
    return measure == Measure.NETWORKX
        ? 2 * (total * (total - 1) - 2.0 * mutual[vertex])
        : degree * (degree - 1);
  }

  /** Adds the worth of one share of the triangles to each vertex's. */
  public void addTo(long[] totals, int share, int shares) {
    rank();
    higher = new int[ranks.length][];
    ways = weighs ? new byte[ranks.length][] : null;
    tiles.sweep(crew, (member, tile) -> orient(tile));
    long[][] counts = new long[crew.size()][ranks.length];
    byte[][] marks = new byte[crew.size()][ranks.length];
    LongAdder entries = new LongAdder();
    crew.forEach(
        ranks.length / VERTICES_PER_ITEM + 1,
        (member, item) -> {
          int first = item * VERTICES_PER_ITEM;
          int stop = (int) Math.min(ranks.length, (long) first + VERTICES_PER_ITEM);
          long seen = 0;
          for (int corner = first; corner < stop; corner++) {
            seen += corner % shares == share ? countFrom(corner, marks[member], counts[member]) : 0;
          }
          entries.add(seen);
        });
    graph.visited(entries.sum());
    int worth = weighs || measure == Measure.TRIANGLES ? 1 : measure == Measure.NETWORKX ? 16 : 2;
    for (long[] own : counts) {
      Arrays.setAll(totals, vertex -> totals[vertex] + worth * own[ranks[vertex]]);
    }
  }

  private void rank() {
    int[] below = new int[Arrays.stream(degrees).max().orElse(0) + 2];
    for (int degree : degrees) {
      below[degree + 1]++;
    }
    for (int degree = 1; degree < below.length; degree++) {
      below[degree] += below[degree - 1];
    }
    ranks = new int[degrees.length];
    for (int vertex = 0; vertex < ranks.length; vertex++) {
      ranks[vertex] = below[degrees[vertex]]++;
    }
  }

  private void orient(Tile tile) {
    int[] found = new int[16];
    byte[] foundWays = new byte[16];
    for (int row = tile.first; row < tile.stop; row++) {
      int rank = ranks[row];
      int count = 0;
      for (int entry = tile.start(row), end = tile.end(row); entry < end; entry++) {
        if (count == found.length) {
          found = Arrays.copyOf(found, 2 * count);
          foundWays = Arrays.copyOf(foundWays, 2 * count);
        }
        found[count] = ranks[tile.columns[entry]];
        foundWays[count] = (byte) tile.ways(entry);
        count += (rank - found[count]) >>> 31;
      }
      higher[rank] = Arrays.copyOf(found, count);
      if (weighs) {
        ways[rank] = Arrays.copyOf(foundWays, count);
      }
    }
  }

  /** The triangles whose corner of least rank this is. Returns the entries that it looked at. */
  private long countFrom(int corner, byte[] marks, long[] counts) {
    int[] neighbours = higher[corner];
    if (neighbours.length < 2) {
      return 0;
    }
    for (int i = 0; i < neighbours.length; i++) {
      marks[neighbours[i]] = weighs ? ways[corner][i] : 1;
    }
    long entries = 0;
    for (int middle : neighbours) {
      entries += higher[middle].length;
      if (weighs) {
        weigh(corner, middle, marks, counts);
      } else {
        int found = close(higher[middle], marks, counts);
        counts[corner] += found;
        counts[middle] += found;
      }
    }
    for (int neighbour : neighbours) {
      marks[neighbour] = 0;
    }
    return entries;
  }

  /** Adding a 0 costs less than a branch that cannot be foreseen. */
  private static int close(int[] tops, byte[] marks, long[] counts) {
    int found = 0;
    for (int top : tops) {
      int mark = marks[top];
      counts[top] += mark;
      found += mark;
    }
    return found;
  }

  private void weigh(int corner, int middle, byte[] marks, long[] counts) {
    int[] tops = higher[middle];
    for (int i = 0; i < tops.length; i++) {
      int top = tops[i];
      if (marks[top] != 0) {
        int product = 2 * marks[middle] * marks[top] * ways[middle][i];
        boolean isProduct = measure == Measure.NETWORKX;
        counts[corner] += isProduct ? product : ways[middle][i];
        counts[middle] += isProduct ? product : marks[top];
        counts[top] += isProduct ? product : marks[middle];
      }
    }
  }
}
