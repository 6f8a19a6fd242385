package graphulo.server.store;

import graphulo.server.Failure;
import graphulo.server.block.Block;
import graphulo.server.block.Labels;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import graphulo.server.table.Encoding;
import graphulo.server.table.TableDescription;
import graphulo.server.task.Task;
import java.io.IOException;
import org.apache.accumulo.core.data.ArrayByteSequence;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;

/** Turns blocks into one table's cells, with values that the table's combiners can read. */
final class CellEncoder {
  /**
   * Accumulo's writer makes so much garbage that labels fall out of the processor's caches. Fetched
   * a batch at a time, their misses overlap.
   */
  private static final int BATCH = 32;

  private final TableDescription table;
  private final byte[] family;
  private final byte[] label;
  private final Spellings spellings;
  private final Timestamps times;

  /**
   * Without {@code times}, which is null, the import stamps the table's time. Without a family, the
   * columns are events.
   */
  CellEncoder(Task task, TableDescription table, byte[] family, byte[] label, Timestamps times) {
    this.table = table;
    this.family = family;
    this.label = label;
    this.times = times;
    spellings = new Spellings(task);
  }

  void write(Block block, CellSink sink) throws IOException {
    byte[][] qualifiers = new byte[BATCH][];
    Value[] values = new Value[BATCH];
    int row = -1;
    byte[] rowLabel = null;
    for (int first = 0; first < block.entries(); first += BATCH) {
      int count = Math.min(BATCH, block.entries() - first);
      for (int i = 0; i < count; i++) {
        qualifiers[i] = block.columns.get(block.indices[first + i]);
      }
      spellings.fill(values, block.values, first, count);
      for (int i = 0; i < count; i++) {
        if (first + i == block.starts[row + 1]) {
          rowLabel = block.rows.get(++row);
        }
        if (family == null) {
          sink.append(EventKey.decode(rowLabel, qualifiers[i], label), values[i]);
          continue;
        }
        if (table.hasEncodings()) {
          values[i] = encoded(rowLabel, qualifiers[i], block.values, first + i, values[i]);
        }
        long time = times == null ? 0 : times.of(rowLabel, qualifiers[i]);
        sink.append(new Key(rowLabel, family, qualifiers[i], label, time, false, false), values[i]);
      }
    }
  }

  private Value encoded(byte[] row, byte[] column, Values values, int entry, Value asText) {
    Encoding encoding =
        table.encodingOf(new ArrayByteSequence(family), new ArrayByteSequence(column));
    if (encoding == Encoding.TEXT) {
      return asText;
    }
    byte[] bytes =
        values.type == ValueType.TEXT ? null : encoding.encode(values.type, values.get(entry));
    if (bytes == null) {
      throw new Failure(
          Failure.Kind.INVALID,
          String.format(
              "the table's combiner takes only %s, and the value at row %s, column %s is %s; round"
                  + " the values, or save them elsewhere. Nothing was written",
              encoding.holds(),
              Labels.quoted(row),
              Labels.quoted(column),
              Labels.quoted(asText.get())));
    }
    return new Value(bytes, false);
  }
}
