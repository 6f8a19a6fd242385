package graphulo.server.kernel.graph;

import graphulo.server.block.ValueType;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;

/**
 * PageRank by the power method. It pulls along the transpose if that is at hand, or else pushes.
 */
public final class RandomWalk {
  private static final double SAFE_TO_INVERT = 1e200;

  private final Graph graph;
  private final ValueType type;
  private final Crew crew;
  private final boolean pulls;
  private final Tiles tiles;

  /** One over each row's sum, or 0 where the walk is stuck. */
  private final double[] shares;

  private final double[] given;
  private final double[] taken;
  private final LongAdder entries = new LongAdder();

  public RandomWalk(Graph graph, boolean withValues) {
    graph.reservePerVertex(3 * Double.BYTES);
    this.graph = graph;
    type = graph.type();
    shares = new double[graph.vertices()];
    given = new double[shares.length];
    taken = new double[shares.length];
    crew = graph.crew(0);
    pulls = graph.hasBackward();
    tiles =
        pulls
            ? graph.backward(withValues, Graph.Reach.ALL_ROWS)
            : graph.forward(withValues, Graph.Reach.ALL_ROWS);
    Arrays.fill(given, 1);
    if (pulls && !graph.isSymmetric()) {
      tiles.sweepInOrder(graph, tile -> push(tile, shares));
    } else {
      tiles.sweep(crew, (member, tile) -> sumRows(tile));
    }
    Arrays.setAll(shares, row -> shares[row] > 0 ? 1 / Math.min(shares[row], Double.MAX_VALUE) : 0);
  }

  private void sumRows(Tile tile) {
    if (tile.values != null) {
      pull(tile, shares);
      return;
    }
    for (int row = tile.first; row < tile.stop; row++) {
      shares[row] = tile.end(row) - tile.start(row);
    }
  }

  /** Whether every row's sum could be inverted without a loss. */
  public boolean isSound() {
    return Arrays.stream(shares)
        .allMatch(share -> share == 0 || (share >= 1 / SAFE_TO_INVERT && share <= SAFE_TO_INVERT));
  }

  /**
   * One iteration, in place. Returns the change over the new sum. A null distribution is the even
   * one.
   */
  public double step(double[] ranks, double alpha, double[] jumps, double[] escapes) {
    double stuck = 0;
    for (int vertex = 0; vertex < ranks.length; vertex++) {
      given[vertex] = ranks[vertex] * shares[vertex];
      stuck += shares[vertex] == 0 ? ranks[vertex] : 0;
    }
    if (pulls) {
      tiles.sweep(crew, (member, tile) -> pull(tile, taken));
    } else {
      Arrays.fill(taken, 0);
      tiles.sweepInOrder(graph, tile -> push(tile, taken));
    }
    graph.visited(entries.sumThenReset());
    return settle(ranks, alpha, alpha * stuck, jumps, escapes);
  }

  private double settle(
      double[] ranks, double alpha, double escaping, double[] jumps, double[] escapes) {
    double even = 1.0 / ranks.length;
    double change = 0;
    double sum = 0;
    for (int vertex = 0; vertex < ranks.length; vertex++) {
      double rank =
          taken[vertex] * alpha
              + (jumps == null ? even : jumps[vertex]) * (1 - alpha)
              + (escapes == null ? even : escapes[vertex]) * escaping;
      change += Math.abs(rank - ranks[vertex]);
      sum += rank;
      ranks[vertex] = rank;
    }
    return change / (sum == 0 ? 1 : sum);
  }

  private void pull(Tile tile, double[] sums) {
    int[] columns = tile.columns;
    for (int row = tile.first; row < tile.stop; row++) {
      double sum = 0;
      int end = tile.end(row);
      if (tile.values == null) {
        for (int entry = tile.start(row); entry < end; entry++) {
          sum += given[columns[entry]];
        }
      } else {
        for (int entry = tile.start(row); entry < end; entry++) {
          sum += given[columns[entry]] * tile.real(entry, type);
        }
      }
      sums[row] = sum;
    }
    entries.add(columns.length);
  }

  private void push(Tile tile, double[] sums) {
    int[] columns = tile.columns;
    for (int row = tile.first; row < tile.stop; row++) {
      double amount = given[row];
      for (int entry = tile.start(row), end = tile.end(row); entry < end; entry++) {
        sums[columns[entry]] += amount * tile.real(entry, type);
      }
    }
    entries.add(columns.length);
  }
}
