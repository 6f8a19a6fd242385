package graphulo.server.kernel.path;

import graphulo.server.block.ValueType;
import graphulo.server.kernel.entry.RandomValues;
import graphulo.server.kernel.graph.Graph;
import graphulo.server.kernel.graph.Tile;
import graphulo.server.kernel.graph.Tiles;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Random walks that take each step together, so that a step reads a row, and a tile, only once. A
 * walk's draws follow from its key, and so not from the others'.
 */
public final class Walkers {
  /** In place of the steps after a vertex with no way out. */
  public static final int STOPPED = -1;

  /** Beside the steps. */
  public static final int BYTES_PER_WALK = 24;

  /** After this many rejections, a step is drawn from its exact chances, which costs a row. */
  private static final int MOST_TRIES = 12;

  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  private final Graph graph;
  private final Tiles tiles;
  private final ValueType type;

  /** The biases of node2vec (Grover and Leskovec, 2016), of which the largest is 1. */
  private final double back;

  private final double near;
  private final double far;

  /** The running sums of the chances in one row. */
  private double[] sums = new double[0];

  private long[] keys;
  private int[] before;
  private int[] here;
  private int[] next;
  private int step;

  public Walkers(Graph graph, boolean withValues, double p, double q) {
    graph.reservePerVertex(Double.BYTES);
    this.graph = graph;
    tiles = graph.forward(withValues, Graph.Reach.ALL_ROWS);
    type = graph.type();
    near = Math.min(1, Math.min(p, q));
    back = near / p;
    far = near / q;
  }

  /** Returns each walk's vertex, for each step from 0. */
  public int[][] walk(int[] starts, long[] walkKeys, int length) {
    keys = walkKeys;
    int[][] steps = new int[length + 1][];
    steps[0] = starts;
    for (step = 1; step <= length; step++) {
      before = step == 1 || (back == near && far == near) ? null : steps[step - 2];
      here = steps[step - 1];
      next = new int[starts.length];
      Arrays.fill(next, STOPPED);
      int[] waiting =
          IntStream.range(0, starts.length).filter(walk -> here[walk] != STOPPED).toArray();
      for (int attempt = 0; attempt < MOST_TRIES && waiting.length > 0; attempt++) {
        propose(waiting, attempt);
        waiting = before == null ? new int[0] : rejected(waiting, attempt);
      }
      for (int walk : sorted(waiting, here)) {
        drawExactly(walk);
      }
      steps[step] = next;
    }
    return steps;
  }

  private void propose(int[] walks, int attempt) {
    int summed = STOPPED;
    for (int walk : sorted(walks, here)) {
      int vertex = here[walk];
      Tile tile = tiles.of(vertex);
      int degree = tile.end(vertex) - tile.start(vertex);
      double draw = draw(walk, 2 * attempt);
      if (tile.values == null) {
        next[walk] =
            degree == 0 ? STOPPED : tile.columns[tile.start(vertex) + (int) (draw * degree)];
        continue;
      }
      if (vertex != summed) {
        addUp(tile, vertex, neighbour -> 1);
        summed = vertex;
      }
      next[walk] = pick(tile, vertex, draw);
    }
  }

  private int[] rejected(int[] walks, int attempt) {
    IntStream.Builder rejected = IntStream.builder();
    for (int walk : sorted(walks, before)) {
      if (next[walk] != STOPPED
          && draw(walk, 2 * attempt + 1)
              >= bias(tiles.of(before[walk]), before[walk], next[walk])) {
        rejected.add(walk);
      }
    }
    return rejected.build().toArray();
  }

  private void drawExactly(int walk) {
    graph.check();
    Tile earlier = tiles.of(before[walk]);
    Tile tile = tiles.of(here[walk]);
    addUp(tile, here[walk], neighbour -> bias(earlier, before[walk], neighbour));
    next[walk] = pick(tile, here[walk], draw(walk, 2 * MOST_TRIES));
  }

  private double bias(Tile earlier, int previous, int neighbour) {
    return neighbour == previous
        ? back
        : near == far || earlier.has(previous, neighbour) ? near : far;
  }

  /** Weights are taken as shares of the largest, so that their sum cannot overflow. */
  private void addUp(Tile tile, int vertex, IntToDoubleFunction bias) {
    int start = tile.start(vertex);
    int degree = tile.end(vertex) - start;
    sums = degree > sums.length ? new double[degree] : sums;
    double most = Double.MIN_VALUE;
    for (int i = 0; i < degree; i++) {
      most = Math.max(most, tile.real(start + i, type));
    }
    double sum = 0;
    for (int i = 0; i < degree; i++) {
      sum += tile.real(start + i, type) / most * bias.applyAsDouble(tile.columns[start + i]);
      sums[i] = sum;
    }
  }

  /** The first neighbour whose sum is past the draw's share, which is none of weight 0. */
  private int pick(Tile tile, int vertex, double draw) {
    int high = tile.end(vertex) - tile.start(vertex) - 1;
    if (high < 0 || sums[high] == 0) {
      return STOPPED;
    }
    double mark = Math.min(draw * sums[high], Math.nextDown(sums[high]));
    int low = 0;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sums[middle] > mark) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return tile.columns[tile.start(vertex) + low];
  }

  private double draw(int walk, int number) {
    return RandomValues.ofEntry(keys[walk], ((2L * MOST_TRIES + 1) * step + number) * GOLDEN_RATIO);
  }

  private int[] sorted(int[] walks, int[] vertices) {
    graph.check();
    long[] pairs = new long[walks.length];
    Arrays.setAll(pairs, i -> (long) vertices[walks[i]] << Integer.SIZE | walks[i]);
    Arrays.sort(pairs);
    Arrays.setAll(walks, i -> (int) pairs[i]);
    return walks;
  }
}
