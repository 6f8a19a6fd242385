package graphulo.server.iterator;

import static java.nio.charset.StandardCharsets.US_ASCII;

import graphulo.server.Failure;
import graphulo.server.Json;
import graphulo.server.kernel.Resources;
import graphulo.server.store.TableSource;
import graphulo.server.table.TableDescription;
import graphulo.server.task.Limits;
import graphulo.server.task.Memory;
import graphulo.server.task.PackedBlock;
import graphulo.server.task.Report;
import graphulo.server.task.TaskOptions;
import java.io.IOException;
import java.util.Collection;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.accumulo.core.data.ByteSequence;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.core.iterators.IteratorEnvironment;
import org.apache.accumulo.core.iterators.SortedKeyValueIterator;

/**
 * Packs a user's cells into blocks, on the table's own tablet server. A block's key says where a
 * scan that resumes after it goes on: after its last row, or at a column of that row.
 */
public final class PackIterator implements SortedKeyValueIterator<Key, Value> {
  private static final byte[] EMPTY = new byte[0];

  // The families of the keys. A row's parts sort before its end.
  private static final byte[] PART = "part".getBytes(US_ASCII);
  private static final byte[] WHOLE = "whole".getBytes(US_ASCII);

  private SortedKeyValueIterator<Key, Value> source;
  private Map<String, String> options;
  private IteratorEnvironment environment;
  private TableSource table;
  private Failure refusal;
  private TableDescription settings;
  private SelectedRows cells;
  private long packedEntries;
  private LongRow longRow;
  private boolean failed;
  private Key topKey;
  private Value topValue;

  @Override
  public void init(
      SortedKeyValueIterator<Key, Value> source,
      Map<String, String> options,
      IteratorEnvironment environment) {
    this.source = source;
    this.options = Map.copyOf(options);
    this.environment = environment;
  }

  @Override
  public void seek(Range range, Collection<ByteSequence> families, boolean inclusive)
      throws IOException {
    failed = false;
    packedEntries = 0;
    readOptions();
    settings = TableDescription.of(environment.getPluginEnv(), environment.getTableId());
    if (table.beneathVersioning && !settings.hasOnlyDefaultVersioning()) {
      // Not a failure record, which the table's new iterators might drop.
      throw new IllegalStateException("the table's iterators changed while it was being read");
    }
    Key start = range.getStartKey();
    // A VersioningIterator above makes every start inclusive, even that of a scan which resumes.
    boolean repeatsRow =
        !table.beneathVersioning
            && range.isStartKeyInclusive()
            && start != null
            && Packing.equal(start.getColumnFamilyData(), WHOLE);
    Range rows =
        repeatsRow
            ? new Range(new Key(start.getRow()), true, range.getEndKey(), range.isEndKeyInclusive())
            : range;
    cells = new SelectedRows(source, table, settings, rows, families, inclusive);
    longRow =
        start != null && Packing.equal(start.getColumnFamilyData(), PART)
            ? longRow(start.getRowData().toArray(), start.getColumnQualifierData().toArray())
            : null;
    next();
  }

  /** Options that are refused get a failure record in place of the first block. */
  private void readOptions() {
    try {
      TaskOptions.requireProtocol(options);
      table = Json.parse(options.get("source"), TableSource.class);
    } catch (Failure e) {
      refusal = e;
      table = new TableSource();
    }
  }

  @Override
  public void next() throws IOException {
    topKey = null;
    if (failed || packedEntries >= table.mostEntries || (longRow == null && !cells.hasTop())) {
      return;
    }
    topKey = endOf(longRow == null ? topRow() : longRow.row);
    try {
      pack();
    } catch (Failure | ArithmeticException | Error e) {
      // The source's own exceptions pass, since they tell the server to move or end the scan.
      failed = true;
      topValue = new Value(PackedBlock.encode(Report.failed(e), null), false);
    }
  }

  private void pack() throws IOException {
    if (refusal != null) {
      throw refusal;
    }
    Limits limits = new Limits(environment);
    try (Memory memory = new Memory(limits, PackedBlock.mostMemory(limits))) {
      Resources.Reservation reservation = memory.reserve();
      Supplier<Packing> fresh = () -> new Packing(table, settings, limits, reservation);
      if (longRow == null && packRows(fresh.get())) {
        return;
      }
      finish(longRow.packNext(fresh));
      if (longRow.nextColumn != null) {
        topKey = new Key(longRow.row, PART, longRow.nextColumn, EMPTY, Long.MAX_VALUE);
      } else {
        cells.skipRow(longRow.row);
        longRow = null;
      }
    }
  }

  /** Stops before a long row, and returns false if that is the first. */
  private boolean packRows(Packing packing) throws IOException {
    byte[] lastRow = null;
    do {
      byte[] row = topRow();
      if (!packRow(packing, row)) {
        longRow = longRow(row, EMPTY);
        break;
      }
      lastRow = row;
    } while (!packing.isFull() && cells.hasTop());
    if (lastRow != null) {
      finish(packing);
      topKey = endOf(lastRow);
    }
    return lastRow != null;
  }

  private void finish(Packing packing) {
    topValue = packing.finish();
    packedEntries += packing.finishedEntries();
  }

  private boolean packRow(Packing packing, byte[] row) throws IOException {
    Key key = source.getTopKey();
    do {
      if (packing.isOverfull()) {
        return false;
      }
      if (cells.has(key)) {
        packing.add(row, key, source);
      }
      source.next();
      key = source.hasTop() ? source.getTopKey() : null;
    } while (key != null && Packing.equal(key.getRowData(), row));
    packing.endRow(row);
    return true;
  }

  private LongRow longRow(byte[] row, byte[] firstColumn) {
    return new LongRow(source, cells, row, firstColumn);
  }

  private byte[] topRow() {
    return source.getTopKey().getRowData().toArray().clone();
  }

  private static Key endOf(byte[] row) {
    return new Key(row, WHOLE, EMPTY, EMPTY, Long.MAX_VALUE);
  }

  @Override
  public boolean hasTop() {
    return topKey != null;
  }

  @Override
  public Key getTopKey() {
    return topKey;
  }

  @Override
  public Value getTopValue() {
    return topValue;
  }

  @Override
  public SortedKeyValueIterator<Key, Value> deepCopy(IteratorEnvironment copyEnvironment) {
    PackIterator copy = new PackIterator();
    copy.init(source.deepCopy(copyEnvironment), options, copyEnvironment);
    return copy;
  }
}
