package graphulo.server.kernel.path;

import graphulo.server.block.ValueType;
import graphulo.server.kernel.graph.Graph;
import graphulo.server.kernel.graph.ShortestPaths;
import graphulo.server.kernel.graph.Tile;
import graphulo.server.kernel.graph.Tiles;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;

/**
 * Simple paths in the order of their lengths, by the methods of Yen (1971) and Lawler (1972). A
 * branch is searched only when a bound says that it may hold the next path, and then by A*.
 */
public final class Yen {
  /** In place of the distance from a vertex that has no way to the target. */
  public static final long NO_WAY = -1;

  private static final int BYTES_PER_VERTEX = 21;

  /** Of a branch or an offer, with its place in a queue. */
  private static final int BYTES_PER_OBJECT = 56;

  private static final int RESERVED_AT_ONCE = 1 << 10;

  /** The paths that follow one up to a place, and go on to none of some vertices. */
  private static final class Branch {
    int[] path;
    int place;
    int[] banned;

    /** The length up to the place. */
    long spent;

    /** That of the shortest, which is the path, if it is searched; or else a lower bound. */
    long length;

    boolean isSearched;
    long number;
  }

  private static final class Offer {
    final int vertex;
    final long estimate;

    Offer(int vertex, long estimate) {
      this.vertex = vertex;
      this.estimate = estimate;
    }
  }

  private final Graph graph;
  private final Tiles tiles;
  private final ValueType type;
  private final int target;

  /** To the target, as words. Those of floats that are not negative sort as the floats do. */
  private final long[] remaining;

  private final boolean[] isClosed;
  private final long[] distances;
  private final int[] parents;
  private final int[] touched;
  private int touchedCount;

  private final PriorityQueue<Branch> branches =
      new PriorityQueue<>(
          Comparator.<Branch>comparingLong(branch -> branch.length)
              .thenComparing(branch -> !branch.isSearched)
              .thenComparingLong(branch -> branch.number));

  private long branchCount;
  private long mostOffers;
  private long spareBytes;

  public Yen(Graph graph, boolean withValues, long[] remaining, int target) {
    graph.reservePerVertex(BYTES_PER_VERTEX);
    this.graph = graph;
    this.remaining = remaining;
    this.target = target;
    type = withValues ? graph.type() : ValueType.INT64;
    isClosed = new boolean[remaining.length];
    distances = new long[remaining.length];
    Arrays.fill(distances, NO_WAY);
    parents = new int[remaining.length];
    touched = new int[remaining.length];
    tiles = graph.forward(withValues, Graph.Reach.ALL_ROWS);
  }

  /** Puts those after the first few on the page. Returns whether that was all. */
  public boolean list(int source, long skipped, long wanted, Page page) {
    offer(new int[] {source}, 0, new int[0], 0, 0);
    for (long found = 0; found < skipped + wanted && !branches.isEmpty(); ) {
      graph.check();
      Branch branch = branches.poll();
      if (!branch.isSearched) {
        search(branch);
        continue;
      }
      if (found++ >= skipped) {
        page.add(branch.path, branch.path.length);
      }
      divide(branch);
    }
    return branches.isEmpty();
  }

  private void offer(int[] path, int place, int[] banned, long spent, long bound) {
    take(BYTES_PER_OBJECT + (long) Integer.BYTES * (banned.length + 4));
    Branch branch = new Branch();
    branch.path = path;
    branch.place = place;
    branch.banned = banned;
    branch.spent = spent;
    branch.length = bound;
    branch.number = branchCount++;
    branches.add(branch);
  }

  /** The rest of the branch's paths, by the place at which they leave its shortest. */
  private void divide(Branch branch) {
    int[] path = branch.path;
    Arrays.stream(path, 0, branch.place).forEach(vertex -> isClosed[vertex] = true);
    long spent = branch.spent;
    for (int place = branch.place; place < path.length - 1; place++) {
      int vertex = path[place];
      isClosed[vertex] = true;
      int[] banned =
          place == branch.place
              ? Arrays.copyOf(branch.banned, branch.banned.length + 1)
              : new int[1];
      banned[banned.length - 1] = path[place + 1];
      Arrays.sort(banned);
      Tile tile = tiles.of(vertex);
      long bound = NO_WAY;
      long onward = 0;
      for (int entry = tile.start(vertex), end = tile.end(vertex); entry < end; entry++) {
        int next = tile.columns[entry];
        if (next == path[place + 1]) {
          onward = along(spent, tile, entry);
        } else if (isOpen(next) && Arrays.binarySearch(banned, next) < 0) {
          long estimate = estimate(along(spent, tile, entry), next);
          bound = bound == NO_WAY ? estimate : Math.min(bound, estimate);
        }
      }
      if (bound != NO_WAY) {
        offer(path, place, banned, spent, bound);
      }
      spent = onward;
    }
    Arrays.stream(path).forEach(vertex -> isClosed[vertex] = false);
  }

  /** Puts the branch back with its shortest path, if it has one. */
  private void search(Branch branch) {
    int start = branch.path[branch.place];
    Arrays.stream(branch.path, 0, branch.place).forEach(vertex -> isClosed[vertex] = true);
    // Of equal offers the nearest to the target goes first, or a grid would be searched whole.
    PriorityQueue<Offer> offers =
        new PriorityQueue<>(
            Comparator.<Offer>comparingLong(offer -> offer.estimate)
                .thenComparingLong(offer -> remaining[offer.vertex])
                .thenComparingInt(offer -> offer.vertex));
    reach(start, branch.spent, start, offers);
    for (int taken = 1; !offers.isEmpty() && !isClosed[target]; taken++) {
      int vertex = offers.poll().vertex;
      if (!isClosed[vertex]) {
        isClosed[vertex] = true;
        expand(vertex, vertex == start ? branch.banned : new int[0], offers);
      }
      if (taken % 1024 == 0) {
        graph.check();
      }
    }
    Arrays.stream(branch.path, 0, branch.place).forEach(vertex -> isClosed[vertex] = false);
    if (isClosed[target]) {
      branch.path = completed(branch.path, branch.place);
      branch.length = distances[target];
      branch.isSearched = true;
      branches.add(branch);
    }
    for (; touchedCount > 0; touchedCount--) {
      isClosed[touched[touchedCount - 1]] = false;
      distances[touched[touchedCount - 1]] = NO_WAY;
    }
  }

  private void expand(int vertex, int[] banned, PriorityQueue<Offer> offers) {
    if (vertex == target) {
      return;
    }
    Tile tile = tiles.of(vertex);
    for (int entry = tile.start(vertex), end = tile.end(vertex); entry < end; entry++) {
      int next = tile.columns[entry];
      if (isOpen(next) && Arrays.binarySearch(banned, next) < 0) {
        long distance = along(distances[vertex], tile, entry);
        if (distances[next] == NO_WAY || distance < distances[next]) {
          reach(next, distance, vertex, offers);
        }
      }
    }
    graph.visited(tile.end(vertex) - tile.start(vertex));
  }

  private void reach(int vertex, long distance, int parent, PriorityQueue<Offer> offers) {
    if (distances[vertex] == NO_WAY) {
      touched[touchedCount++] = vertex;
    }
    distances[vertex] = distance;
    parents[vertex] = parent;
    if (offers.size() == mostOffers) {
      take(BYTES_PER_OBJECT);
      mostOffers++;
    }
    offers.add(new Offer(vertex, estimate(distance, vertex)));
  }

  private int[] completed(int[] root, int place) {
    int length = place + 1;
    for (int vertex = target; vertex != root[place]; vertex = parents[vertex]) {
      length++;
    }
    take((long) Integer.BYTES * (length + 4));
    int[] path = Arrays.copyOf(root, length);
    for (int at = length - 1, vertex = target; at > place; at--, vertex = parents[vertex]) {
      path[at] = vertex;
    }
    return path;
  }

  private boolean isOpen(int vertex) {
    return !isClosed[vertex] && remaining[vertex] != NO_WAY;
  }

  private long along(long distance, Tile tile, int entry) {
    long length =
        type == ValueType.FLOAT64 ? ValueType.bits(tile.real(entry, type)) : tile.value(entry);
    return ShortestPaths.add(type, distance, length);
  }

  private long estimate(long distance, int vertex) {
    return ShortestPaths.add(type, distance, remaining[vertex]);
  }

  private void take(long bytes) {
    if (bytes > spareBytes) {
      graph.reserve(bytes + RESERVED_AT_ONCE);
      spareBytes += bytes + RESERVED_AT_ONCE;
    }
    spareBytes -= bytes;
  }
}
