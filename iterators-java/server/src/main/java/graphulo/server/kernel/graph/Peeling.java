package graphulo.server.kernel.graph;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Removes the vertex that has the fewest edges coming in, again and again. A vertex's level is the
 * most that any had at its removal, up to its own. Self loops do not count.
 *
 * <p>A task that has the whole graph in memory does just that. Any other lowers an estimate: a
 * vertex's level is the largest k such that k of those that lead to it have a level of k or more.
 * That reads each tile a few times, not once for each level.
 */
public final class Peeling {
  private static final int BYTES_PER_VERTEX = 24;
  private static final int UNKNOWN = Integer.MAX_VALUE;

  private final Graph graph;
  private final Crew crew;
  private final boolean isOneSide;
  private final Tiles into;
  private final Tiles outOf;
  private final int[] levels;
  private final BitSet changed;
  private int[] tally = new int[16];
  private long entries;

  public Peeling(Graph graph, boolean directed) {
    graph.reservePerVertex(BYTES_PER_VERTEX);
    this.graph = graph;
    levels = new int[graph.vertices()];
    Arrays.fill(levels, UNKNOWN);
    changed = new BitSet(levels.length);
    crew = graph.crew(0);
    isOneSide = !directed || graph.isSymmetric();
    Graph.Reach reach = Graph.Reach.OWN_ROWS;
    into = isOneSide ? graph.undirected(reach) : graph.backward(false, reach);
    outOf = isOneSide ? into : graph.forward(false, reach);
  }

  /** An estimate from an earlier pass. */
  public void know(int vertex, long level) {
    levels[vertex] = (int) level;
  }

  public long level(int vertex) {
    return levels[vertex];
  }

  /** Returns the vertices whose levels it has lowered. */
  public BitSet run() {
    if (graph.owned().cardinality() == levels.length && outOf.isResident()) {
      peel();
      changed.set(0, levels.length);
    } else {
      lowerEstimates();
    }
    graph.visited(entries);
    return changed;
  }

  private void peel() {
    into.sweep(crew, (member, tile) -> countEdges(tile));
    int[] left = IntStream.range(0, levels.length).toArray();
    int[] queue = new int[levels.length];
    int leftCount = left.length;
    // Each vertex is looked at in no more passes than it has edges.
    for (int level = 0; leftCount > 0; level++) {
      int queued = 0;
      int kept = 0;
      for (int i = 0; i < leftCount; i++) {
        if (levels[left[i]] == level) {
          queue[queued++] = left[i];
        } else if (levels[left[i]] > level) {
          left[kept++] = left[i];
        }
      }
      leftCount = kept;
      for (int taken = 0; taken < queued; taken++) {
        if ((taken & 1023) == 0) {
          graph.check();
        }
        queued = remove(queue[taken], level, queue, queued);
      }
    }
  }

  private void countEdges(Tile tile) {
    for (int row = tile.first; row < tile.stop; row++) {
      boolean hasLoop = Arrays.binarySearch(tile.columns, tile.start(row), tile.end(row), row) >= 0;
      levels[row] = tile.end(row) - tile.start(row) - (hasLoop ? 1 : 0);
    }
  }

  private int remove(int vertex, int level, int[] queue, int queuedBefore) {
    int queued = queuedBefore;
    Tile tile = outOf.of(vertex);
    int[] columns = tile.columns;
    for (int entry = tile.start(vertex), end = tile.end(vertex); entry < end; entry++) {
      int target = columns[entry];
      int count = levels[target];
      // Without a branch, since whether the target is still there cannot be foreseen.
      levels[target] = count - ((level - count) >>> 31);
      if (count == level + 1) {
        queue[queued++] = target;
      }
    }
    entries += tile.end(vertex) - tile.start(vertex);
    return queued;
  }

  private void lowerEstimates() {
    Frontier doubted = new Frontier(levels.length);
    Frontier lowered = new Frontier(isOneSide ? 0 : levels.length);
    graph.owned().stream().forEach(doubted::add);
    while (doubted.size() > 0) {
      doubted.round(
          graph,
          crew,
          into,
          (row, tile) -> {
            if (!lower(row, tile)) {
              return;
            }
            if (isOneSide) {
              doubtTargets(row, tile, doubted);
            } else {
              lowered.add(row);
            }
          });
      lowered.round(graph, crew, outOf, (row, tile) -> doubtTargets(row, tile, doubted));
    }
  }

  private boolean lower(int row, Tile tile) {
    int most = Math.min(levels[row], tile.end(row) - tile.start(row));
    if (tally.length <= most) {
      tally = new int[most + 1];
    }
    Arrays.fill(tally, 0, most + 1, 0);
    for (int entry = tile.start(row), end = tile.end(row); entry < end; entry++) {
      int source = tile.columns[entry];
      tally[source == row ? 0 : Math.min(most, levels[source])]++;
    }
    entries += tile.end(row) - tile.start(row);
    int level = most;
    for (int support = tally[level]; support < level; support += tally[level]) {
      level--;
    }
    if (level == levels[row]) {
      return false;
    }
    levels[row] = level;
    changed.set(row);
    return true;
  }

  private void doubtTargets(int row, Tile tile, Frontier doubted) {
    for (int entry = tile.start(row), end = tile.end(row); entry < end; entry++) {
      int target = tile.columns[entry];
      if (levels[target] > levels[row] && graph.owned().get(target)) {
        doubted.add(target);
      }
    }
  }
}
