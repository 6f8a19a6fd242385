package graphulo.server.kernel.community;

import java.util.Arrays;

/** Rows in memory. Each has arrays of its own, so that none of those is very large. */
final class HeldLinks implements Links {
  static final int BYTES_PER_ENTRY = Integer.BYTES + Long.BYTES;
  static final int BYTES_PER_ROW = 48;

  final int[][] neighbours;

  /** Null for a row whose weights are all 1. */
  final long[][] weights;

  private long bytes;

  HeldLinks(int nodes) {
    neighbours = new int[nodes][];
    weights = new long[nodes][];
  }

  /** Takes what the tally has counted as the node's row. */
  void set(int node, Tally row) {
    neighbours[node] = Arrays.copyOf(row.met, row.size);
    weights[node] = new long[row.size];
    Arrays.setAll(weights[node], i -> row.sums[row.met[i]]);
    bytes += BYTES_PER_ROW + (long) BYTES_PER_ENTRY * row.size;
  }

  long bytes() {
    return bytes;
  }

  @Override
  public int nodes() {
    return neighbours.length;
  }

  @Override
  public long length(int node) {
    return neighbours[node].length;
  }

  @Override
  public boolean isResident() {
    return true;
  }

  @Override
  public void scan(int node, Reader reader) {
    reader.read(neighbours[node], weights[node], 0, neighbours[node].length);
  }
}
