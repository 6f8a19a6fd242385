package graphulo.server.kernel.graph;

import graphulo.server.block.ValueType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A shortest path between two vertices, by Dijkstra's method from both ends, or just from the
 * source where the transpose is not at hand. No weight may be negative.
 */
public final class TwoEndedSearch {
  private static final int BYTES_PER_VERTEX = 2 * 28;

  private final Graph graph;
  private final ValueType type;
  private final End ahead;
  private final End behind;
  private long shortest = ShortestPaths.UNREACHED;
  private int meeting = -1;

  private final class End {
    final Tiles tiles;
    final long[] distances = new long[graph.vertices()];
    final int[] parents = new int[graph.vertices()];
    final VertexHeap heap = new VertexHeap(graph.vertices());

    End(Tiles tiles, int start) {
      this.tiles = tiles;
      Arrays.fill(distances, ShortestPaths.UNREACHED);
      distances[start] = 0;
      parents[start] = -1;
      heap.offer(start, 0);
    }

    void advance(End other) {
      int vertex = heap.poll();
      Tile tile = tiles.of(vertex);
      for (int entry = tile.start(vertex), end = tile.end(vertex); entry < end; entry++) {
        int target = tile.columns[entry];
        long distance = ShortestPaths.add(type, distances[vertex], tile.value(entry));
        if (distance < distances[target]) {
          distances[target] = distance;
          parents[target] = vertex;
          heap.offer(target, distance);
          if (other.distances[target] != ShortestPaths.UNREACHED) {
            meetAt(target);
          }
        }
      }
      graph.visited(tile.end(vertex) - tile.start(vertex));
    }
  }

  private TwoEndedSearch(Graph graph, int source, int target, boolean withValues) {
    graph.reservePerVertex(BYTES_PER_VERTEX);
    this.graph = graph;
    type = withValues ? graph.type() : ValueType.INT64;
    Tiles forward = graph.forward(withValues, Graph.Reach.ALL_ROWS).requireResident();
    Tiles backward = graph.isSymmetric() ? forward : null;
    if (backward == null && graph.hasBackward()) {
      backward = graph.backward(withValues, Graph.Reach.ALL_ROWS);
    }
    ahead = new End(forward, source);
    behind = new End(backward != null && backward.isResident() ? backward : null, target);
    if (source == target) {
      meetAt(source);
    }
  }

  /** The vertices in order, or none if there is no path. */
  public static List<Integer> path(Graph graph, int source, int target, boolean withValues) {
    return new TwoEndedSearch(graph, source, target, withValues).run();
  }

  private void meetAt(int vertex) {
    long length = ShortestPaths.add(type, ahead.distances[vertex], behind.distances[vertex]);
    if (length < shortest) {
      shortest = length;
      meeting = vertex;
    }
  }

  private List<Integer> run() {
    while (ahead.heap.size() > 0
        && behind.heap.size() > 0
        && ShortestPaths.add(type, ahead.heap.leastKey(), behind.heap.leastKey()) < shortest) {
      graph.check();
      if (behind.tiles != null && behind.heap.size() < ahead.heap.size()) {
        behind.advance(ahead);
      } else {
        ahead.advance(behind);
      }
    }
    List<Integer> path = new ArrayList<>();
    for (int vertex = meeting; vertex >= 0; vertex = ahead.parents[vertex]) {
      path.add(vertex);
    }
    Collections.reverse(path);
    for (int vertex = meeting < 0 ? -1 : behind.parents[meeting];
        vertex >= 0;
        vertex = behind.parents[vertex]) {
      path.add(vertex);
    }
    return withoutLoops(path);
  }

  /** The halves can cross, where edges are of length zero or too short to change a float. */
  private static List<Integer> withoutLoops(List<Integer> walk) {
    Map<Integer, Integer> lastPlaces = new HashMap<>();
    for (int place = 0; place < walk.size(); place++) {
      lastPlaces.put(walk.get(place), place);
    }
    List<Integer> path = new ArrayList<>();
    for (int place = 0; place < walk.size(); place = lastPlaces.get(walk.get(place)) + 1) {
      path.add(walk.get(place));
    }
    return path;
  }
}
