package graphulo.server.index;

import graphulo.server.Failure;
import graphulo.server.block.ValueType;
import graphulo.server.kernel.graph.Tile;
import graphulo.server.kernel.graph.Tiles;
import graphulo.server.task.IndexCache;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The tiles of one side of an index. A tile is a piece, or the several that share a long row. */
final class SideTiles implements Tiles.Loader {
  private final Shelves shelves;
  private final IndexCache.Lease lease;
  private final ValueType type;
  private final boolean withValues;
  private final List<Extent> extents = new ArrayList<>();

  /** Where a tile is stored, and its size. */
  private static final class Extent {
    Index.Side side;
    int first;
    int stop;
    int firstCell;
    int stopCell;
    int entries;
  }

  SideTiles(
      Shelves shelves,
      IndexCache.Lease lease,
      Index index,
      Function<Index.Part, Index.Side> sideOf,
      boolean withValues) {
    this.shelves = shelves;
    this.lease = lease;
    this.withValues = withValues;
    type = index.type;
    int firstId = 0;
    for (int part = 0; part < index.parts.size(); part++) {
      int stopId = firstId + index.parts.get(part).vertices;
      addPart(sideOf.apply(index.parts.get(part)), firstId, stopId);
      firstId = stopId;
    }
  }

  /** The tiles cover all of the part's ids, also those with no row. */
  private void addPart(Index.Side side, int firstId, int stopId) {
    Extent last = addExtent(side, firstId, 0);
    Contents pieces = side.pieces == null ? new Contents() : shelves.contents(side.pieces);
    for (int cell = 0; cell < pieces.sizes.size(); cell++) {
      int firstRow = pieces.firstRows.get(cell);
      if (cell > 0 && firstRow > pieces.lastRows.get(cell - 1)) {
        last.stop = firstRow;
        last = addExtent(side, firstRow, cell);
      }
      last.stopCell = cell + 1;
      last.entries = Math.addExact(last.entries, pieces.sizes.get(cell));
    }
    last.stop = stopId;
  }

  private Extent addExtent(Index.Side side, int first, int cell) {
    Extent extent = new Extent();
    extent.side = side;
    extent.first = first;
    extent.firstCell = cell;
    extents.add(extent);
    return extent;
  }

  @Override
  public int[] bounds() {
    return IntStream.concat(IntStream.of(0), extents.stream().mapToInt(each -> each.stop))
        .toArray();
  }

  @Override
  public long bytes(int tile) {
    Extent extent = extents.get(tile);
    long values = (long) Long.BYTES * extent.entries + IndexCache.OVERHEAD_BYTES;
    return patternBytes(extent) + IndexCache.OVERHEAD_BYTES + (hasValues(extent) ? values : 0);
  }

  int entries(int tile) {
    return extents.get(tile).entries;
  }

  private static long patternBytes(Extent extent) {
    return Integer.BYTES * ((long) extent.entries + extent.stop - extent.first);
  }

  private boolean hasValues(Extent extent) {
    return withValues && extent.side.values != null;
  }

  @Override
  public Tile load(int tile, Tiles.Keeping keeping) {
    Extent extent = extents.get(tile);
    if (extent.entries == 0) {
      int[] starts = new int[extent.stop - extent.first + 1];
      return new Tile(extent.first, starts, new int[0], null, null, keeping != Tiles.Keeping.NEVER);
    }
    String name = "tile " + extent.firstCell;
    IndexCache.Loan<Tile> pattern =
        lease.borrow(
            shelves.key(extent.side.pieces, name),
            patternBytes(extent),
            keeping,
            () -> read(extent));
    if (!hasValues(extent)) {
      return pattern.value.with(null, pattern.isPinned);
    }
    IndexCache.Loan<long[]> values =
        lease.borrow(
            shelves.key(extent.side.values, name),
            (long) Long.BYTES * extent.entries,
            pattern.isPinned ? keeping : Tiles.Keeping.NEVER,
            () -> readValues(extent));
    return pattern.value.with(values.value, pattern.isPinned && values.isPinned);
  }

  private Tile read(Extent extent) {
    int[] starts = new int[extent.stop - extent.first + 1];
    int[] columns = extent.stopCell - extent.firstCell > 1 ? new int[extent.entries] : null;
    for (int cell = extent.firstCell, at = 0; cell < extent.stopCell; cell++) {
      Piece piece = IndexCodec.piece(shelves.fetch(extent.side.pieces, cell));
      for (int row = 0; row < piece.rows.length; row++) {
        starts[piece.rows[row] - extent.first + 1] += piece.lengths[row];
      }
      if (columns == null) {
        columns = piece.columns;
      } else {
        System.arraycopy(piece.columns, 0, columns, at, piece.columns.length);
      }
      at += piece.columns.length;
    }
    for (int row = 1; row < starts.length; row++) {
      starts[row] += starts[row - 1];
    }
    if (columns.length != extent.entries || starts[starts.length - 1] != extent.entries) {
      throw new Failure(Failure.Kind.DAMAGED, "a tile is not of the size that its manifest gives");
    }
    return new Tile(extent.first, starts, columns, null, null, /* isKept= */ false);
  }

  private long[] readValues(Extent extent) {
    long[] words = extent.stopCell - extent.firstCell > 1 ? new long[extent.entries] : null;
    for (int cell = extent.firstCell, at = 0; cell < extent.stopCell; cell++) {
      long[] part = IndexCodec.values(shelves.fetch(extent.side.values, cell), type).words(0);
      if (words == null) {
        return part;
      }
      System.arraycopy(part, 0, words, at, part.length);
      at += part.length;
    }
    return words;
  }
}
