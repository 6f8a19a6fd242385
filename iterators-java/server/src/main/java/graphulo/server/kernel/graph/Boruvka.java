package graphulo.server.kernel.graph;

import graphulo.server.block.ValueType;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;

/**
 * A minimum spanning forest, with direction ignored. In each round every tree takes its lightest
 * edge out. Ties go to the edge with the lesser ends, so the forest follows from the graph alone.
 */
public final class Boruvka {
  private static final int BYTES_PER_VERTEX = 65;
  private static final int NONE = -1;

  private final Graph graph;
  private final UnionFind sets;
  private final Crew crew;
  private final Tiles[] sides;
  private final boolean isReal;

  /** Each vertex's root, as the round began. */
  private final int[] trees;

  /** The far end of each vertex's lightest edge out of its tree, until that end joins the tree. */
  private final int[] nearest;

  private final long[] keys;
  private final boolean[] isStale;

  /** The forest's edges. */
  private final int[] ones;

  private final int[] others;
  private final long[] weights;
  private int edges;

  /** The forest as a symmetric matrix: where each row starts, and each entry's signed edge. */
  private int[] starts;

  private int[] entries;

  public Boruvka(Graph graph, boolean withValues) {
    graph.reservePerVertex(BYTES_PER_VERTEX);
    this.graph = graph;
    int count = graph.vertices();
    sets = new UnionFind(graph);
    crew = graph.crew(0);
    sides = graph.sides(withValues);
    isReal = withValues && graph.type() == ValueType.FLOAT64;
    trees = IntStream.range(0, count).toArray();
    nearest = new int[count];
    Arrays.fill(nearest, NONE);
    keys = new long[count];
    isStale = new boolean[count];
    Arrays.fill(isStale, true);
    ones = new int[count];
    others = new int[count];
    weights = new long[count];
    int[] scratch = new int[count];
    for (int resting = NONE; join(resting, scratch); resting = largestTree(scratch)) {
      graph.check();
    }
    arrange();
  }

  /** The other trees find the edges of the one that rests, which saves reading most rows again. */
  private boolean join(int resting, int[] leaders) {
    for (Tiles side : sides) {
      LongAdder read = new LongAdder();
      side.sweep(
          crew,
          row -> isStale[row] && trees[row] != resting,
          (member, tile) -> read.add(look(tile, resting)));
      graph.visited(read.sum());
    }
    Arrays.fill(leaders, NONE);
    for (int vertex = 0; vertex < trees.length; vertex++) {
      int tree = trees[vertex];
      isStale[vertex] &= tree == resting;
      if (tree != resting
          && nearest[vertex] != NONE
          && (leaders[tree] == NONE || isLighter(vertex, leaders[tree]))) {
        leaders[tree] = vertex;
      }
    }
    int before = edges;
    for (int leader : leaders) {
      if (leader != NONE && sets.find(leader) != sets.find(nearest[leader])) {
        sets.join(leader, nearest[leader]);
        ones[edges] = leader;
        others[edges] = nearest[leader];
        weights[edges++] = isReal ? flipped(keys[leader]) : keys[leader];
      }
    }
    Arrays.setAll(trees, sets::find);
    for (int vertex = 0; vertex < trees.length; vertex++) {
      if (nearest[vertex] != NONE && trees[nearest[vertex]] == trees[vertex]) {
        nearest[vertex] = NONE;
        isStale[vertex] = true;
      }
    }
    return edges > before;
  }

  private long look(Tile tile, int resting) {
    long read = 0;
    for (int row = tile.first; row < tile.stop; row++) {
      if (isStale[row] && trees[row] != resting) {
        lookAlong(tile, row);
        read += tile.end(row) - tile.start(row);
      }
    }
    return read;
  }

  private void lookAlong(Tile tile, int row) {
    int best = nearest[row];
    long least = keys[row];
    for (int entry = tile.start(row), end = tile.end(row); entry < end; entry++) {
      // Adding 0 makes the two zeros one.
      long key =
          isReal
              ? flipped(ValueType.bits(tile.real(entry, ValueType.FLOAT64) + 0.0))
              : tile.value(entry);
      int column = tile.columns[entry];
      if ((best == NONE || key < least || (key == least && column < best))
          && trees[column] != trees[row]) {
        best = column;
        least = key;
      }
    }
    nearest[row] = best;
    keys[row] = least;
  }

  /** From a float's bits to an integer that sorts as the float does, and back. */
  private static long flipped(long bits) {
    return bits ^ (bits >> 63 & Long.MAX_VALUE);
  }

  private boolean isLighter(int one, int other) {
    return keys[one] != keys[other] ? keys[one] < keys[other] : ends(one) < ends(other);
  }

  private long ends(int vertex) {
    return (long) Math.min(vertex, nearest[vertex]) << Integer.SIZE
        | Math.max(vertex, nearest[vertex]);
  }

  private int largestTree(int[] sizes) {
    Arrays.fill(sizes, 0);
    int largest = 0;
    for (int tree : trees) {
      largest = ++sizes[tree] > sizes[largest] ? tree : largest;
    }
    return largest;
  }

  /** Transposing rows that are in no order gives the same rows in order. */
  private void arrange() {
    starts = new int[trees.length + 1];
    for (int edge = 0; edge < edges; edge++) {
      starts[ones[edge] + 1]++;
      starts[others[edge] + 1]++;
    }
    for (int row = 0; row < trees.length; row++) {
      starts[row + 1] += starts[row];
    }
    int[] unordered = new int[Math.multiplyExact(2, edges)];
    int[] next = starts.clone();
    for (int edge = 0; edge < edges; edge++) {
      unordered[next[ones[edge]]++] = edge;
      unordered[next[others[edge]]++] = ~edge;
    }
    entries = new int[unordered.length];
    System.arraycopy(starts, 0, next, 0, starts.length);
    for (int edge : unordered) {
      entries[next[farEnd(edge)]++] = ~edge;
    }
  }

  private int farEnd(int edge) {
    return edge < 0 ? ones[~edge] : others[edge];
  }

  public int[] starts() {
    return starts;
  }

  public int column(int entry) {
    return farEnd(entries[entry]);
  }

  public long weight(int entry) {
    return weights[entries[entry] < 0 ? ~entries[entry] : entries[entry]];
  }
}
