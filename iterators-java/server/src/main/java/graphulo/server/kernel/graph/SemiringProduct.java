package graphulo.server.kernel.graph;

import graphulo.server.block.ValueType;
import graphulo.server.operator.Monoid;
import graphulo.server.operator.Operator;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.Stream;

/**
 * A vector times an indexed matrix. It pushes along the rows that a sparse vector has, and pulls a
 * dense one along the rows of the transpose, which threads can share.
 */
public final class SemiringProduct {
  private static final int BYTES_PER_VERTEX = 19;
  private static final int CHUNK = 1024;

  /** A vector that has one in so many of the vertices is dense. */
  private static final int DENSE = 4;

  private final Graph graph;
  private final Monoid add;
  private final Operator multiply;
  private final boolean matrixFirst;
  private final ValueType type;
  private final long[] factors;
  private final boolean[] hasFactor;
  private final long[] totals;
  private final boolean[] hasTotal;
  private int factorCount;

  /** Null if every place is. */
  private BitSet wanted;

  /** With {@code matrixFirst}, the matrix's values are the multiplication's left operands. */
  public SemiringProduct(
      Graph graph, Monoid add, Operator multiply, boolean matrixFirst, ValueType type) {
    graph.reservePerVertex(BYTES_PER_VERTEX);
    this.graph = graph;
    this.add = add;
    this.multiply = multiply;
    this.matrixFirst = matrixFirst;
    this.type = type;
    factors = new long[graph.vertices()];
    hasFactor = new boolean[factors.length];
    totals = new long[factors.length];
    hasTotal = new boolean[factors.length];
    Arrays.fill(totals, add.identity(type));
  }

  public void set(int vertex, long word) {
    factors[vertex] = word;
    hasFactor[vertex] = true;
    factorCount++;
  }

  public void limitTo(BitSet places) {
    wanted = places;
  }

  public long total(int vertex) {
    return totals[vertex];
  }

  /**
   * Returns the places that have a total. Tasks on other servers make the same choice, since it
   * rests on the whole vector.
   */
  public BitSet run(boolean withValues, boolean ofTranspose) {
    boolean canPush = !ofTranspose || graph.hasBackward();
    boolean canPull = ofTranspose || graph.hasBackward();
    boolean pulls = canPull && (!canPush || (long) DENSE * factorCount >= factors.length);
    Crew crew = pulls ? graph.crew(0) : null;
    Tiles tiles =
        pulls == ofTranspose
            ? graph.forward(withValues, Graph.Reach.OWN_ROWS)
            : graph.backward(withValues, Graph.Reach.OWN_ROWS);
    Batch[] batches =
        Stream.generate(Batch::new).limit(pulls ? crew.size() : 1).toArray(Batch[]::new);
    if (pulls) {
      tiles.sweep(crew, this::isWanted, (member, tile) -> batches[member].pull(tile));
    } else {
      push(tiles, batches[0]);
    }
    Arrays.stream(batches).forEach(batch -> graph.visited(batch.products));
    BitSet present = new BitSet(totals.length);
    for (int vertex = 0; vertex < totals.length; vertex++) {
      if (hasTotal[vertex]) {
        present.set(vertex);
      }
    }
    return present;
  }

  private boolean isWanted(int vertex) {
    return wanted == null || wanted.get(vertex);
  }

  private void push(Tiles tiles, Batch batch) {
    BitSet owned = graph.owned();
    for (int row = 0, taken = 0; row < factors.length; row++) {
      if (hasFactor[row] && owned.get(row)) {
        if ((taken++ & 1023) == 0) {
          graph.check();
        }
        batch.push(row, tiles.of(row));
      }
    }
    batch.fold();
  }

  /** Products that wait to be formed, so that the operators work on whole arrays. */
  private final class Batch {
    private final long[] ofVector = new long[CHUNK];
    private final long[] ofMatrix = new long[CHUNK];
    private final int[] targets = new int[CHUNK];
    private int size;
    long products;

    void push(int row, Tile tile) {
      for (int from = tile.start(row), end = tile.end(row); from < end; ) {
        int count = take(tile, from, end);
        int at = size;
        for (int i = 0; i < count; i++) {
          int target = tile.columns[from + i];
          ofMatrix[at] = ofMatrix[size + i];
          ofVector[at] = factors[row];
          targets[at] = target;
          at += isWanted(target) ? 1 : 0;
        }
        size = at;
        from += count;
      }
    }

    void pull(Tile tile) {
      for (int row = tile.first; row < tile.stop; row++) {
        for (int from = tile.start(row), end = isWanted(row) ? tile.end(row) : 0; from < end; ) {
          int count = take(tile, from, end);
          int at = size;
          for (int i = 0; i < count; i++) {
            int source = tile.columns[from + i];
            ofMatrix[at] = ofMatrix[size + i];
            ofVector[at] = factors[source];
            targets[at] = row;
            at += hasFactor[source] ? 1 : 0;
          }
          size = at;
          from += count;
        }
      }
      fold();
    }

    /** Copies as many of a row's values as there is room for. */
    private int take(Tile tile, int from, int end) {
      if (size > CHUNK / 2) {
        fold();
      }
      int count = Math.min(end - from, CHUNK - size);
      tile.copyValues(from, count, graph.type(), type, ofMatrix, size);
      return count;
    }

    void fold() {
      multiply.apply(
          type,
          matrixFirst ? ofMatrix : ofVector,
          matrixFirst ? ofVector : ofMatrix,
          ofVector,
          size);
      add.scatter(type, totals, targets, ofVector, size);
      for (int i = 0; i < size; i++) {
        hasTotal[targets[i]] = true;
      }
      products += size;
      size = 0;
    }
  }
}
