package graphulo.server.kernel.community;

import graphulo.server.block.ValueType;
import graphulo.server.kernel.graph.Graph;
import graphulo.server.kernel.graph.Tile;
import graphulo.server.kernel.graph.Tiles;
import java.util.Arrays;

/** The first level: each vertex's edges out and in, from tiles that may stream. */
final class VertexLinks implements Links {
  /** The weights are scaled to add up to less than 2 to this power, which leaves room to add. */
  private static final int TOTAL_BITS = 58;

  private static final int STRETCH = 256;

  private final Graph graph;
  private final Tiles[] sides;
  private final ValueType type;
  private final long[] scaled = new long[STRETCH];
  private final int[] columns = new int[STRETCH];
  private final long[] lengths;

  /** The power of two that weights are multiplied by, as two factors so that neither overflows. */
  private double factor = 1;

  private double otherFactor = 1;
  private boolean isScaled;

  final Strengths strengths;

  /**
   * A symmetric matrix is undirected unless it is said not to be, and its self loops count twice.
   */
  VertexLinks(Graph graph, boolean withValues, boolean isDirected) {
    this.graph = graph;
    sides = graph.sides(withValues);
    type = withValues ? graph.type() : ValueType.INT64;
    lengths = new long[graph.vertices()];
    strengths = new Strengths(graph.vertices(), sides.length == 1);
    if (withValues) {
      chooseScale();
    }
    for (int side = 0; side < sides.length; side++) {
      measure(
          sides[side], side == 0 ? strengths.out : strengths.in, isDirected || sides.length > 1);
    }
  }

  private void chooseScale() {
    double most = 0;
    for (int row = 0; row < nodes(); ) {
      graph.check();
      Tile tile = sides[0].of(row);
      for (int entry = 0; entry < tile.columns.length; entry++) {
        most = Math.max(most, tile.real(entry, type));
      }
      row = tile.stop;
    }
    int bits = Math.getExponent(most) + 1 + Math.getExponent((double) graph.entries()) + 1;
    isScaled = type == ValueType.FLOAT64 || bits > TOTAL_BITS;
    factor = Math.scalb(1.0, (TOTAL_BITS - bits) / 2);
    otherFactor = Math.scalb(1.0, TOTAL_BITS - bits - (TOTAL_BITS - bits) / 2);
  }

  private void measure(Tiles side, long[] sums, boolean isDirected) {
    for (int row = 0; row < nodes(); ) {
      graph.check();
      for (Tile tile = side.of(row); row < tile.stop; row++) {
        int start = tile.start(row);
        int end = tile.end(row);
        lengths[row] += end - start;
        boolean areOnes = tile.values == null && !isScaled;
        long sum = areOnes ? end - start : 0;
        for (int entry = start; !areOnes && entry < end; entry++) {
          sum += weight(tile, entry);
        }
        int loop = isDirected ? -1 : Arrays.binarySearch(tile.columns, start, end, row);
        sums[row] = loop < 0 ? sum : sum + weight(tile, loop);
      }
    }
  }

  /** Rounds up, so that no edge is lost. */
  private long weight(Tile tile, int entry) {
    if (!isScaled) {
      return tile.value(entry);
    }
    double real = tile.real(entry, type);
    return Math.max(real > 0 ? 1 : 0, (long) (real * factor * otherFactor));
  }

  @Override
  public int nodes() {
    return lengths.length;
  }

  @Override
  public long length(int node) {
    return lengths[node];
  }

  @Override
  public boolean isResident() {
    return sides[0].isResident() && sides[sides.length - 1].isResident();
  }

  @Override
  public void scan(int node, Reader reader) {
    for (Tiles side : sides) {
      Tile tile = side.of(node);
      if (!isScaled) {
        reader.read(tile.columns, tile.values, tile.start(node), tile.end(node));
        continue;
      }
      for (int from = tile.start(node), end = tile.end(node); from < end; from += STRETCH) {
        int count = Math.min(STRETCH, end - from);
        System.arraycopy(tile.columns, from, columns, 0, count);
        for (int i = 0; i < count; i++) {
          scaled[i] = weight(tile, from + i);
        }
        reader.read(columns, scaled, 0, count);
      }
    }
  }
}
