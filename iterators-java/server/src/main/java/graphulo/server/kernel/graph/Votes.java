package graphulo.server.kernel.graph;

import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import java.util.stream.Stream;

/** Counts the labels among one vertex's neighbours. Labels are small numbers. For one thread. */
public final class Votes {
  static final int BYTES_PER_LABEL = 2 * Integer.BYTES;

  /** The label of a vertex that has none. */
  public static final int NONE = -1;

  private final int[] counts;
  private final int[] seen;
  private int size;

  /** How many it has looked at, in all rows. */
  long entries;

  Votes(int labels) {
    counts = new int[labels];
    seen = new int[labels + 1];
  }

  /** For each of this task's rows, the most frequent label of its columns. Ties go to the least. */
  public static int[] mostFrequent(Graph graph, int[] labels, int labelCount) {
    graph.reservePerVertex(Integer.BYTES);
    int[] winners = new int[labels.length];
    Arrays.fill(winners, NONE);
    Crew crew = graph.crew((long) BYTES_PER_LABEL * labelCount);
    Votes[] votes =
        Stream.generate(() -> new Votes(labelCount)).limit(crew.size()).toArray(Votes[]::new);
    graph
        .forward(false, Graph.Reach.OWN_ROWS)
        .sweep(
            crew,
            (member, tile) -> {
              for (int row = tile.first; row < tile.stop; row++) {
                votes[member].count(tile, row, labels, NONE);
                winners[row] = votes[member].winner(Integer::compare);
              }
            });
    return winners;
  }

  /** Forgets the last row's. One column may be left out. */
  void count(Tile tile, int row, int[] labels, int leftOut) {
    for (int i = 0; i < size; i++) {
      counts[seen[i]] = 0;
    }
    int distinct = 0;
    int[] columns = tile.columns;
    for (int entry = tile.start(row), end = tile.end(row); entry < end; entry++) {
      int label = labels[columns[entry]];
      if (label != NONE && columns[entry] != leftOut) {
        int before = counts[label];
        seen[distinct] = label;
        distinct += (before - 1) >>> 31;
        counts[label] = before + tile.ways(entry);
      }
    }
    size = distinct;
    entries += tile.end(row) - tile.start(row);
  }

  int of(int label) {
    return counts[label];
  }

  /** The most that any other label has. */
  int mostBesides(int label) {
    int most = 0;
    for (int i = 0; i < size; i++) {
      most = Math.max(most, seen[i] == label ? 0 : counts[seen[i]]);
    }
    return most;
  }

  /** Of those with the most votes, the first in this order. */
  int winner(IntBinaryOperator order) {
    int most = mostBesides(NONE);
    int winner = NONE;
    for (int i = 0; i < size; i++) {
      int label = seen[i];
      if (counts[label] == most && (winner == NONE || order.applyAsInt(label, winner) < 0)) {
        winner = label;
      }
    }
    return winner;
  }
}
