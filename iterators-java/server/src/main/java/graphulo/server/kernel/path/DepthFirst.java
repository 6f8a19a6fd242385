package graphulo.server.kernel.path;

import graphulo.server.Failure;
import graphulo.server.kernel.graph.Graph;
import graphulo.server.kernel.graph.Tile;
import graphulo.server.kernel.graph.Tiles;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Lists simple paths or cycles, by a search that can go on from any path that it has given. It
 * tries the neighbours that are nearest to a goal first, and none that is too far from one.
 *
 * <p>Those distances do not know that the path itself may bar the way. So when nothing has been
 * found for a while, an exact search finds where the path went wrong. That keeps the time between
 * two results polynomial.
 */
public final class DepthFirst {
  private static final int BYTES_PER_VERTEX = 2 * Goals.BYTES_PER_VERTEX + 22;

  /** In entries looked at. */
  private static final long LEAST_PATIENCE = 1 << 14;

  private static final long ENTRIES_PER_CHECK = 1 << 12;

  private final Graph graph;
  private final Page page;
  private final int capacity;
  private final Tiles forward;
  private final Tiles backward;
  private final Goals goals;

  /** The same with the path barred up to a place. They only rule out, and so change no order. */
  private final Goals detours;

  /** Negative if they are out of date. */
  private int detoursPlace = -1;

  /** The most edges that a path may have. */
  private final int budget;

  /** Those on the path, and those whose cycles have all been given. */
  private final boolean[] isBarred;

  private final int[] path;

  /** For each place on the path: the hops of the neighbours being tried, and the next of those. */
  private final int[] ranks;

  private final int[] offsets;

  /** The next larger hops among the neighbours that were passed over. */
  private final int[] nextRanks;

  private final boolean[] isSeen;
  private final int[] seen;

  private int depth;
  private int goalsOnPath;

  /** An undirected cycle is given only the way round in which it ends above its second vertex. */
  private boolean isOneWayRound;

  private long work;
  private long workAtCheck;
  private long workAtProgress;
  private long patience = LEAST_PATIENCE;

  /** The page's capacity is in vertices, and its last path may go beyond that. */
  public DepthFirst(Graph graph, long mostEdges, Page page, int capacity) {
    graph.reservePerVertex(BYTES_PER_VERTEX);
    this.graph = graph;
    this.page = page;
    this.capacity = capacity;
    int count = graph.vertices();
    budget = (int) Math.min(mostEdges, count - 1);
    isBarred = new boolean[count];
    path = new int[budget + 1];
    ranks = new int[budget + 1];
    offsets = new int[budget + 1];
    nextRanks = new int[budget + 1];
    isSeen = new boolean[count];
    seen = new int[count];
    forward = graph.forward(false, Graph.Reach.ALL_ROWS);
    backward = graph.isSymmetric() ? forward : graph.backward(false, Graph.Reach.ALL_ROWS);
    goals = new Goals(graph, backward);
    detours = new Goals(graph, backward);
  }

  /** Those after the last one given, which is empty at first. Returns whether that was all. */
  public boolean paths(int source, BitSet targets, int[] last) {
    if (last.length == 0 && targets.get(source)) {
      page.add(new int[] {source}, 1);
    }
    return search(source, targets.stream(), last);
  }

  /** The same for cycles, each of which begins with the first of the starts that it has. */
  public boolean cycles(BitSet starts, boolean isDirected, int[] last) {
    isOneWayRound = !isDirected;
    int first = last.length == 0 ? 0 : last[0];
    starts.stream().takeWhile(start -> start < first).forEach(start -> isBarred[start] = true);
    for (int start = starts.nextSetBit(first); start >= 0; start = starts.nextSetBit(start + 1)) {
      boolean isResumed = last.length > 0 && start == first;
      Tile tile = backward.of(start);
      if (!isResumed && tile.has(start, start)) {
        page.add(new int[] {start}, 1);
      }
      IntStream closers = Arrays.stream(tile.columns, tile.start(start), tile.end(start));
      if (!search(start, closers, isResumed ? last : new int[0])) {
        return false;
      }
    }
    return true;
  }

  private boolean search(int start, IntStream ends, int[] last) {
    isBarred[start] = true;
    // The hops at the far end cost the most to search, and would prune only the start's own row.
    goals.set(ends, budget - 2, isBarred);
    depth = -1;
    goalsOnPath = 0;
    push(start);
    for (int place = 1; place < last.length; place++) {
      resumeAt(last[place]);
    }
    workAtProgress = work;
    while (depth >= 0) {
      if (page.size() >= capacity || isOverdue()) {
        return false;
      }
      step();
    }
    return true;
  }

  private void step() {
    int next = nextNeighbour();
    if (next < 0) {
      pop();
    } else {
      push(next);
      if (isEnd(next)) {
        page.add(path, depth + 1);
        workAtProgress = work;
      }
    }
    if (work - workAtProgress > patience) {
      leaveDeadEnd();
    }
  }

  private boolean isOverdue() {
    if (++work - workAtCheck < ENTRIES_PER_CHECK) {
      return false;
    }
    graph.check();
    graph.visited(work - workAtCheck);
    workAtCheck = work;
    return page.isOverdue();
  }

  private boolean isEnd(int vertex) {
    return goals.has(vertex) && (!isOneWayRound || vertex > path[1]);
  }

  private void push(int vertex) {
    path[++depth] = vertex;
    isBarred[vertex] = true;
    goalsOnPath += goals.has(vertex) ? 1 : 0;
    ranks[depth] = 0;
    offsets[depth] = 0;
    nextRanks[depth] = Goals.OUT_OF_REACH;
  }

  /** The start stays barred. */
  private void pop() {
    goalsOnPath -= goals.has(path[depth]) ? 1 : 0;
    isBarred[path[depth]] = depth == 0;
    detoursPlace = detoursPlace == depth ? -1 : detoursPlace;
    depth--;
  }

  /** Leaves things as they were when the search took this step before. */
  private void resumeAt(int vertex) {
    ranks[depth] = goals.hopsFrom(vertex);
    for (int next = nextNeighbour(); next != vertex; next = nextNeighbour()) {
      if (next < 0) {
        throw new Failure(
            Failure.Kind.INVALID, "the path to go on from is not one of this search's");
      }
    }
    push(vertex);
  }

  /** Negative if none is left. */
  private int nextNeighbour() {
    int left = budget - depth;
    if (left == 0 || goalsOnPath == goals.count()) {
      return -1;
    }
    int vertex = path[depth];
    Tile tile = forward.of(vertex);
    if (left == 1 && goals.count() == 1) {
      return offsets[depth]++ == 0 && tile.has(vertex, goals.first()) ? goals.first() : -1;
    }
    while (ranks[depth] < left) {
      int next = nextOfRank(tile, vertex);
      if (next >= 0) {
        return next;
      }
      ranks[depth] = nextRanks[depth];
      nextRanks[depth] = Goals.OUT_OF_REACH;
      offsets[depth] = 0;
    }
    return -1;
  }

  private int nextOfRank(Tile tile, int vertex) {
    int rank = ranks[depth];
    int from = tile.start(vertex) + offsets[depth];
    int end = tile.end(vertex);
    int found = -1;
    int entry = from;
    while (found < 0 && entry < end) {
      int neighbour = tile.columns[entry++];
      int hops = goals.hopsFrom(neighbour);
      if (hops > rank) {
        nextRanks[depth] = Math.min(nextRanks[depth], hops);
      } else if (hops == rank
          && !isBarred[neighbour]
          && (detoursPlace < 0 || detours.hopsFrom(neighbour) < budget - depth)) {
        found = neighbour;
      }
    }
    offsets[depth] += entry - from;
    work += entry - from;
    return found;
  }

  /** If a part of the path cannot be completed, no longer part can, so it bisects. */
  private void leaveDeadEnd() {
    long before = work;
    int sound = 0;
    int dead = depth + 1;
    for (int tried = depth; dead - sound > 1; tried = (sound + dead) >>> 1) {
      if (leadsToGoal(tried)) {
        sound = tried;
      } else {
        dead = tried;
      }
    }
    while (depth >= dead) {
      pop();
    }
    if (depth >= 0) {
      // Or else each neighbour that leads into the same dead end would have to be found out alone.
      work -= detours.entries;
      detours.set(
          goals.all().filter(goal -> depth == 0 || isEnd(goal)), budget - depth - 2, isBarred);
      detoursPlace = depth;
      work += detours.entries;
    }
    patience = Math.max(LEAST_PATIENCE, work - before);
    workAtProgress = work;
  }

  /** Whether the path up to this place can be made longer, and then end. */
  private boolean leadsToGoal(int place) {
    IntStream.rangeClosed(place + 1, depth).forEach(later -> isBarred[path[later]] = false);
    seen[0] = path[place];
    int count = 1;
    boolean isFound = false;
    for (int from = 0, left = budget - place; from < count && !isFound; left--) {
      graph.check();
      int to = count;
      if (!forward.isResident()) {
        Arrays.sort(seen, from, to);
      }
      for (; from < to && !isFound; from++) {
        Tile tile = forward.of(seen[from]);
        for (int entry = tile.start(seen[from]), end = tile.end(seen[from]); entry < end; entry++) {
          int next = tile.columns[entry];
          if (!isSeen[next] && !isBarred[next] && goals.hopsFrom(next) < left) {
            isSeen[next] = true;
            seen[count++] = next;
            isFound |= isEnd(next);
          }
          work++;
        }
      }
    }
    Arrays.stream(seen, 0, count).forEach(vertex -> isSeen[vertex] = false);
    IntStream.rangeClosed(place + 1, depth).forEach(later -> isBarred[path[later]] = true);
    return isFound;
  }
}
