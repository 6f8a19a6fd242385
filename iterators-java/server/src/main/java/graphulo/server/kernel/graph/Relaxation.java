package graphulo.server.kernel.graph;

import graphulo.server.block.ValueType;
import graphulo.server.operator.Builtin;
import graphulo.server.operator.Operator;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The fixed point of x = min(x, x A) over a semiring, or of the same with max. Only the vertices
 * whose values change are gone on from, and only those that this task owns.
 *
 * <p>The best value goes first, as in Dijkstra's method, while that is sound and the tiles are in
 * memory. Otherwise it takes rounds, as in Bellman and Ford's.
 */
public final class Relaxation {
  private static final int BYTES_PER_VERTEX = 34;
  private static final int CHUNK = 512;

  /** The key of no value, and of NaN, which any number replaces. */
  private static final long WORST = Long.MAX_VALUE;

  private final Graph graph;
  private final Operator multiply;
  private final ValueType type;
  private final boolean maximises;
  private final BitSet owned;
  private final boolean ownsAll;

  /** The values, in a form in which the less is the better. */
  private final long[] keys;

  private final BitSet present;
  private final BitSet changed;
  private final Frontier frontier;
  private final long[] left = new long[CHUNK];
  private final long[] right = new long[CHUNK];
  private VertexHeap heap;

  /** Whether a value was better than its source's, which could undo what is settled. */
  private boolean hasOvertaken;

  private long bound = WORST;
  private long entries;

  public Relaxation(Graph graph, Operator multiply, boolean maximises, ValueType type) {
    graph.reservePerVertex(BYTES_PER_VERTEX);
    this.graph = graph;
    this.multiply = multiply;
    this.maximises = maximises;
    this.type = type;
    owned = graph.owned();
    ownsAll = owned.cardinality() == graph.vertices();
    keys = new long[graph.vertices()];
    Arrays.fill(keys, WORST);
    present = new BitSet(keys.length);
    changed = new BitSet(keys.length);
    frontier = new Frontier(keys.length);
  }

  /** A value that has been passed on already. */
  public void know(int vertex, long word) {
    keys[vertex] = Math.min(keys[vertex], key(word));
    present.set(vertex);
  }

  /** A value that has yet to be. */
  public void start(int vertex, long word) {
    know(vertex, word);
    if (owned.get(vertex)) {
      frontier.add(vertex);
    }
  }

  /** No vertex with this value, or a worse one, is gone on from. */
  public void stopAt(long word) {
    bound = key(word);
  }

  /** Returns how many vertices are still to go on from, when the rounds are used up. */
  public int run(boolean withValues, long rounds) {
    Crew crew = graph.crew(0);
    Tiles tiles = graph.forward(withValues, Graph.Reach.OWN_ROWS);
    if (withValues && tiles.isResident()) {
      bestFirst(crew, tiles);
    }
    Tiles.RowJob relax = withValues ? this::relaxEach : this::relaxAlike;
    for (long round = 0; round < rounds && frontier.size() > 0; round++) {
      frontier.round(graph, crew, tiles, relax);
    }
    graph.visited(entries);
    return frontier.size();
  }

  private void bestFirst(Crew crew, Tiles tiles) {
    heap = new VertexHeap(keys.length);
    frontier.round(graph, crew, tiles, (row, tile) -> heap.offer(row, keys[row]));
    for (int taken = 0; heap.size() > 0 && !hasOvertaken; taken++) {
      if ((taken & 1023) == 0) {
        graph.check();
      }
      int row = heap.poll();
      relaxEach(row, tiles.of(row));
    }
    while (heap.size() > 0) {
      frontier.add(heap.poll());
    }
    heap = null;
  }

  private boolean isPastTheBound(int row) {
    return keys[row] >= bound && bound != WORST;
  }

  /** Where all of a row's entries make the same offer. */
  private void relaxAlike(int row, Tile tile) {
    int start = tile.start(row);
    int end = tile.end(row);
    if (start == end || isPastTheBound(row)) {
      return;
    }
    left[0] = value(row);
    tile.copyValues(start, 1, graph.type(), type, right, 0);
    multiply.apply(type, left, right, left, 1);
    long key = key(left[0]);
    int[] columns = tile.columns;
    for (int entry = start; entry < end; entry++) {
      int target = columns[entry];
      if (key < keys[target] || (key == WORST && !present.get(target))) {
        improve(target, key);
      }
    }
    entries += end - start;
  }

  private void relaxEach(int row, Tile tile) {
    if (isPastTheBound(row)) {
      return;
    }
    if (multiply == Builtin.PLUS && !maximises && tile.values != null && graph.type() == type) {
      relaxSums(row, tile);
      return;
    }
    long own = keys[row];
    long word = value(row);
    int[] columns = tile.columns;
    for (int from = tile.start(row), end = tile.end(row); from < end; from += CHUNK) {
      int count = Math.min(CHUNK, end - from);
      Arrays.fill(left, 0, count, word);
      tile.copyValues(from, count, graph.type(), type, right, 0);
      multiply.apply(type, left, right, right, count);
      for (int i = 0; i < count; i++) {
        long key = key(right[i]);
        int target = columns[from + i];
        if (key < keys[target] || (key == WORST && !present.get(target))) {
          hasOvertaken |= key < own;
          improve(target, key);
        }
      }
      entries += count;
    }
  }

  /** Shortest distances, in one loop and with no call of the operator. */
  private void relaxSums(int row, Tile tile) {
    long own = keys[row];
    double real = ValueType.real(value(row));
    boolean isReal = type == ValueType.FLOAT64;
    int[] columns = tile.columns;
    long[] values = tile.values;
    for (int entry = tile.start(row), end = tile.end(row); entry < end; entry++) {
      long key =
          isReal
              ? key(ValueType.bits(real + ValueType.real(values[entry])))
              : Math.addExact(own, values[entry]);
      int target = columns[entry];
      if (key < keys[target] || (key == WORST && !present.get(target))) {
        hasOvertaken |= key < own;
        improve(target, key);
      }
    }
    entries += tile.end(row) - tile.start(row);
  }

  private void improve(int vertex, long key) {
    keys[vertex] = key;
    present.set(vertex);
    changed.set(vertex);
    if (!ownsAll && !owned.get(vertex)) {
      return;
    }
    if (heap == null) {
      frontier.add(vertex);
    } else {
      heap.offer(vertex, key);
    }
  }

  private long key(long word) {
    if (type != ValueType.FLOAT64) {
      return maximises ? ~word : word;
    }
    if (Double.isNaN(ValueType.real(word))) {
      return WORST;
    }
    long ordered = word ^ ((word >> 63) >>> 1);
    return maximises ? ~ordered : ordered;
  }

  public long value(int vertex) {
    long ordered = maximises ? ~keys[vertex] : keys[vertex];
    return type == ValueType.FLOAT64 ? ordered ^ ((ordered >> 63) >>> 1) : ordered;
  }

  /** The vertices that have a value. */
  public BitSet present() {
    return present;
  }

  /** Those whose values it has improved. */
  public BitSet changed() {
    return changed;
  }
}
