package graphulo.server.kernel.graph;

import graphulo.server.block.ValueType;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A search from one source after another, along edges that are not negative. For one thread. */
public final class ShortestPaths {
  static final int BYTES_PER_VERTEX = 28;
  static final long UNREACHED = Long.MAX_VALUE;

  private final Tiles tiles;

  /** Null to count hops. */
  private final ValueType type;

  private final VertexHeap heap;

  /** As words. Those of floats that are not negative are in the same order as the floats. */
  final long[] distances;

  /** The vertices that were reached, nearest first. */
  final int[] order;

  int reached;
  long entries;

  ShortestPaths(Tiles tiles, int vertices, ValueType type) {
    this.tiles = tiles;
    this.type = type;
    heap = new VertexHeap(type == null ? 0 : vertices);
    distances = new long[vertices];
    Arrays.fill(distances, UNREACHED);
    order = new int[vertices];
  }

  /** For each vertex, how many of the sources reach it and their total distance, in turn. */
  public static double[] totals(Graph graph, int[] sources, boolean withValues) {
    graph.reservePerVertex(2 * Double.BYTES);
    double[] totals = new double[2 * graph.vertices()];
    Crew crew = graph.crew((long) BYTES_PER_VERTEX * graph.vertices());
    ShortestPaths[] searches = forCrew(graph, crew, withValues);
    inWaves(
        crew,
        sources,
        (seat, source) -> searches[seat].from(source),
        seat -> {
          ShortestPaths search = searches[seat];
          for (int i = 1; i < search.reached; i++) {
            int vertex = search.order[i];
            long word = search.distances[vertex];
            totals[2 * vertex]++;
            totals[2 * vertex + 1] +=
                search.type == ValueType.FLOAT64 ? ValueType.real(word) : (double) word;
          }
          graph.visited(search.entries);
        });
    return totals;
  }

  static ShortestPaths[] forCrew(Graph graph, Crew crew, boolean withValues) {
    Tiles tiles = graph.forward(withValues, Graph.Reach.ALL_ROWS).requireResident();
    ValueType type = withValues ? graph.type() : null;
    return Stream.generate(() -> new ShortestPaths(tiles, graph.vertices(), type))
        .limit(crew.size())
        .toArray(ShortestPaths[]::new);
  }

  /**
   * Searches side by side, and adds up in the sources' order, so the crew's size changes no sum.
   */
  static void inWaves(Crew crew, int[] sources, Crew.Job search, IntConsumer add) {
    for (int first = 0; first < sources.length; first += crew.size()) {
      int wave = first;
      int count = Math.min(crew.size(), sources.length - first);
      crew.forEach(count, (member, seat) -> search.run(seat, sources[wave + seat]));
      IntStream.range(0, count).forEach(add);
    }
  }

  Tile rowOf(int vertex) {
    return tiles.of(vertex);
  }

  boolean countsHops() {
    return type == null;
  }

  /** The distance at the far end of an entry. */
  long along(long distance, Tile tile, int entry) {
    return add(type, distance, tile.value(entry));
  }

  /** Of words that hold lengths of this type. */
  public static long add(ValueType type, long one, long other) {
    return type == ValueType.FLOAT64
        ? ValueType.bits(ValueType.real(one) + ValueType.real(other))
        : Math.addExact(one, other);
  }

  void from(int source) {
    for (int i = 0; i < reached; i++) {
      distances[order[i]] = UNREACHED;
    }
    entries = 0;
    distances[source] = 0;
    if (countsHops()) {
      breadthFirst(source);
    } else {
      nearestFirst(source);
    }
  }

  private void breadthFirst(int source) {
    int count = 0;
    order[count++] = source;
    for (int taken = 0; taken < count; taken++) {
      int vertex = order[taken];
      Tile tile = tiles.of(vertex);
      int[] columns = tile.columns;
      for (int entry = tile.start(vertex), end = tile.end(vertex); entry < end; entry++) {
        if (distances[columns[entry]] == UNREACHED) {
          distances[columns[entry]] = distances[vertex] + 1;
          order[count++] = columns[entry];
        }
      }
      entries += tile.end(vertex) - tile.start(vertex);
    }
    reached = count;
  }

  private void nearestFirst(int source) {
    reached = 0;
    heap.offer(source, 0);
    while (heap.size() > 0) {
      int vertex = heap.poll();
      order[reached++] = vertex;
      Tile tile = tiles.of(vertex);
      for (int entry = tile.start(vertex), end = tile.end(vertex); entry < end; entry++) {
        long distance = along(distances[vertex], tile, entry);
        if (distance < distances[tile.columns[entry]]) {
          distances[tile.columns[entry]] = distance;
          heap.offer(tile.columns[entry], distance);
        }
      }
      entries += tile.end(vertex) - tile.start(vertex);
    }
  }
}
