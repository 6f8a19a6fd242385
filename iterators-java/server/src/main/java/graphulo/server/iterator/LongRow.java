package graphulo.server.iterator;

import java.io.IOException;
import java.util.Arrays;
import java.util.function.Supplier;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.PartialKey;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.core.iterators.SortedKeyValueIterator;

/**
 * Packs a row that is too long for one block, a window of columns at a time. Cells sort by family
 * before column, so each window visits every family.
 */
final class LongRow {
  private static final byte[] EMPTY = new byte[0];

  /** A seek costs about as much as this many steps. */
  private static final int STEPS_BEFORE_SEEKING = 16;

  final byte[] row;

  /** The first column that is not packed yet, or null once all are. */
  byte[] nextColumn;

  private final SortedKeyValueIterator<Key, Value> source;
  private final SelectedRows cells;

  /** The first column after the window, or null for none. */
  private byte[] stop;

  LongRow(
      SortedKeyValueIterator<Key, Value> source, SelectedRows cells, byte[] row, byte[] column) {
    this.source = source;
    this.cells = cells;
    this.row = row;
    nextColumn = column;
  }

  Packing packNext(Supplier<Packing> fresh) throws IOException {
    stop = null;
    Packing packing;
    do {
      packing = fresh.get();
    } while (!fill(packing));
    nextColumn = stop;
    packing.endRow(row);
    return packing;
  }

  /** Returns false, with a narrower window, if a later family had too many cells in this one. */
  private boolean fill(Packing packing) throws IOException {
    cells.seekInRow(key(EMPTY, nextColumn));
    byte[] firstFamily = null;
    byte[] lastColumn = null;
    while (source.hasTop()) {
      Key key = source.getTopKey();
      byte[] column = key.getColumnQualifierData().toArray();
      if (Arrays.compareUnsigned(column, nextColumn) < 0) {
        skipTo(key(key.getColumnFamilyData().toArray(), nextColumn));
      } else if (stop != null && Arrays.compareUnsigned(column, stop) >= 0) {
        skipTo(key.followingKey(PartialKey.ROW_COLFAM));
      } else if (!cells.has(key)) {
        source.next();
      } else if (firstFamily != null
          && Packing.equal(key.getColumnFamilyData(), firstFamily)
          && packing.isFull()
          && !Arrays.equals(column, lastColumn)) {
        stop = column.clone();
      } else {
        byte[] middle = packing.isOverfull() ? packing.middleColumn() : null;
        if (middle != null) {
          stop = middle;
          return false;
        }
        firstFamily =
            firstFamily == null ? key.getColumnFamilyData().toArray().clone() : firstFamily;
        lastColumn = column.clone();
        packing.add(row, key, source);
        source.next();
      }
    }
    return true;
  }

  private void skipTo(Key target) throws IOException {
    for (int step = 0; source.hasTop() && source.getTopKey().compareTo(target) < 0; step++) {
      if (step == STEPS_BEFORE_SEEKING) {
        cells.seekInRow(target);
        return;
      }
      source.next();
    }
  }

  private Key key(byte[] family, byte[] column) {
    return new Key(row, family, column, EMPTY, Long.MAX_VALUE);
  }
}
