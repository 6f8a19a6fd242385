package graphulo.server.index;

import graphulo.server.kernel.graph.Tile;
import graphulo.server.kernel.graph.Tiles;
import graphulo.server.task.IndexCache;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The pattern of a matrix and its transpose together, merged from the tiles of both. */
final class UndirectedTiles implements Tiles.Loader {
  private final SideTiles forward;
  private final SideTiles backward;
  private final int[] forwardBounds;
  private final int[] backwardBounds;

  /** Those of both sides, so that a tile lies within one of each. */
  private final int[] bounds;

  private final IndexCache.Lease lease;
  private final IntFunction<IndexCache.Key> keyOf;

  UndirectedTiles(
      SideTiles forward,
      SideTiles backward,
      IndexCache.Lease lease,
      IntFunction<IndexCache.Key> keyOf) {
    this.forward = forward;
    this.backward = backward;
    this.lease = lease;
    this.keyOf = keyOf;
    forwardBounds = forward.bounds();
    backwardBounds = backward.bounds();
    bounds =
        IntStream.concat(IntStream.of(forwardBounds), IntStream.of(backwardBounds))
            .sorted()
            .distinct()
            .toArray();
  }

  @Override
  public int[] bounds() {
    return bounds;
  }

  /** At most. How a tile of one side is divided is not known before it is read. */
  @Override
  public long bytes(int tile) {
    long entries =
        (long) forward.entries(within(forwardBounds, tile))
            + backward.entries(within(backwardBounds, tile));
    return bytes(tile, entries) + IndexCache.OVERHEAD_BYTES;
  }

  private long bytes(int tile, long entries) {
    return (Integer.BYTES + 1) * entries + (long) Integer.BYTES * (bounds[tile + 1] - bounds[tile]);
  }

  @Override
  public long totalBytes() {
    return (forward.totalBytes() + backward.totalBytes()) * (Integer.BYTES + 1) / Integer.BYTES;
  }

  private int within(int[] sideBounds, int tile) {
    int found = Arrays.binarySearch(sideBounds, bounds[tile]);
    return found < 0 ? ~found - 1 : found;
  }

  @Override
  public Tile load(int tile, Tiles.Keeping keeping) {
    IndexCache.Loan<Tile> loan =
        lease.borrow(
            keyOf.apply(tile),
            made -> bytes(tile, made.columns.length),
            keeping,
            () -> merge(tile));
    return loan.value.with(null, loan.isPinned);
  }

  private Tile merge(int tile) {
    Tile out = forward.load(within(forwardBounds, tile), Tiles.Keeping.NEVER);
    Tile in = backward.load(within(backwardBounds, tile), Tiles.Keeping.NEVER);
    int first = bounds[tile];
    int stop = bounds[tile + 1];
    int[] starts = new int[stop - first + 1];
    int most = out.start(stop) - out.start(first) + in.start(stop) - in.start(first);
    int[] columns = new int[most];
    byte[] ways = new byte[most];
    int size = 0;
    for (int row = first; row < stop; row++) {
      int i = out.start(row);
      int j = in.start(row);
      while (i < out.end(row) || j < in.end(row)) {
        int ahead = i < out.end(row) ? out.columns[i] : Integer.MAX_VALUE;
        int behind = j < in.end(row) ? in.columns[j] : Integer.MAX_VALUE;
        columns[size] = Math.min(ahead, behind);
        ways[size++] = (byte) (ahead == behind ? 2 : 1);
        i += ahead <= behind ? 1 : 0;
        j += behind <= ahead ? 1 : 0;
      }
      starts[row - first + 1] = size;
    }
    return new Tile(
        first, starts, Arrays.copyOf(columns, size), null, Arrays.copyOf(ways, size), false);
  }
}
