package graphulo.server.kernel.graph;

import graphulo.server.block.Labels;
import graphulo.server.kernel.entry.RandomValues;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntBinaryOperator;
import java.util.stream.Stream;

/**
 * Label propagation in synchronous rounds, so that neither threads nor servers change the outcome.
 * A vertex's votes are counted again only once enough neighbours have moved to overturn its lead.
 */
public final class LabelSpreading {
  private static final int BYTES_PER_VERTEX = 12;
  private static final long UNNAMED_COLUMN = RandomValues.fingerprints(Labels.UNNAMED)[0];

  private final Graph graph;
  private final Crew crew;
  private final Tiles tiles;
  private final Votes[] votes;
  private final int[] labels;

  /** What each vertex takes in this round and, once it has, what it had before. */
  private final int[] others;

  /** At least by how many votes its label is ahead of every other. */
  private final int[] leads;

  private final BitSet moved;

  /** Takes each vertex's label, which is an id, and changes them in place. */
  public LabelSpreading(Graph graph, int[] labels) {
    graph.reservePerVertex(BYTES_PER_VERTEX);
    this.graph = graph;
    this.labels = labels;
    others = labels.clone();
    leads = new int[labels.length];
    Arrays.fill(leads, -1);
    moved = new BitSet(labels.length);
    crew = graph.crew((long) Votes.BYTES_PER_LABEL * labels.length);
    votes =
        Stream.generate(() -> new Votes(labels.length)).limit(crew.size()).toArray(Votes[]::new);
    tiles = graph.undirected(Graph.Reach.OWN_ROWS);
  }

  /** The vertices that have moved in any round. */
  public BitSet moved() {
    return moved;
  }

  /**
   * A random half of the vertices that lack a most frequent label take one, by the values of {@link
   * RandomValues}. Returns 0 only if none lacked one; and in the last round, just how many did.
   */
  public long moveHalf(long seed, long[] fingerprints, boolean isLast) {
    long salt = RandomValues.salt(seed);
    LongAdder unsettled = new LongAdder();
    tiles.sweep(
        crew,
        row -> leads[row] < 0,
        (member, tile) ->
            unsettled.add(chooseHalf(tile, votes[member], salt, fingerprints, isLast)));
    move(isLast);
    return unsettled.sum();
  }

  private int chooseHalf(Tile tile, Votes own, long salt, long[] fingerprints, boolean isLast) {
    int unsettled = 0;
    for (int row = tile.first; row < tile.stop; row++) {
      if (leads[row] >= 0) {
        continue;
      }
      long draw = RandomValues.ofRow(salt, fingerprints[row]);
      boolean mayMove = RandomValues.ofEntry(draw, UNNAMED_COLUMN) < 0.5;
      if (mayMove || isLast) {
        own.count(tile, row, labels, row);
        choose(own, row, labels[row]);
      }
      unsettled += leads[row] < 0 ? 1 : 0;
      if (mayMove && leads[row] < 0) {
        choose(
            own,
            row,
            own.winner(
                (one, other) ->
                    Double.compare(
                        RandomValues.ofEntry(draw, fingerprints[other]),
                        RandomValues.ofEntry(draw, fingerprints[one]))));
      }
    }
    return unsettled;
  }

  /** All take a most frequent label: that of the least number, or else the first. */
  public long moveAll(double[] numbers, boolean isLast) {
    IntBinaryOperator order =
        (one, other) ->
            numbers[one] < numbers[other] ? -1 : numbers[one] > numbers[other] ? 1 : one - other;
    tiles.sweep(
        crew,
        row -> leads[row] <= 0,
        (member, tile) -> {
          for (int row = tile.first; row < tile.stop; row++) {
            if (leads[row] <= 0) {
              votes[member].count(tile, row, labels, row);
              int winner = votes[member].winner(order);
              choose(votes[member], row, winner == Votes.NONE ? labels[row] : winner);
            }
          }
        });
    return move(isLast);
  }

  private void choose(Votes own, int row, int label) {
    others[row] = label;
    leads[row] = own.of(label) - own.mostBesides(label);
  }

  private int move(boolean isLast) {
    int count = 0;
    for (int vertex = 0; vertex < labels.length; vertex++) {
      count += labels[vertex] != others[vertex] ? 1 : 0;
    }
    int[] movers = new int[count];
    for (int vertex = 0, at = 0; at < count; vertex++) {
      if (labels[vertex] != others[vertex]) {
        int before = labels[vertex];
        labels[vertex] = others[vertex];
        others[vertex] = before;
        movers[at++] = vertex;
        moved.set(vertex);
      }
    }
    if (!isLast) {
      tiles.visit(graph, crew, movers, count, this::tellNeighbours);
    }
    for (int vertex : movers) {
      others[vertex] = labels[vertex];
    }
    for (Votes own : votes) {
      graph.visited(own.entries);
      own.entries = 0;
    }
    return count;
  }

  private void tellNeighbours(int row, Tile tile) {
    int before = others[row];
    int after = labels[row];
    int[] columns = tile.columns;
    for (int entry = tile.start(row), end = tile.end(row); entry < end; entry++) {
      int neighbour = columns[entry];
      int own = labels[neighbour];
      int change = own == after ? 1 : own == before ? -2 : -1;
      leads[neighbour] += neighbour == row ? 0 : change * tile.ways(entry);
    }
  }
}
