package graphulo.server.store;

import graphulo.server.Failure;
import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.Labels;
import graphulo.server.kernel.Resources;
import graphulo.server.task.Report;
import graphulo.server.task.Task;
import graphulo.server.workspace.Staging;
import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import org.apache.accumulo.core.client.rfile.RFile;
import org.apache.accumulo.core.client.rfile.RFileWriter;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.core.security.ColumnVisibility;

/** Writes a stream as plain cells: to an RFile for the gateway to import, or to a hidden table. */
public final class Publication {
  private static final byte[] EMPTY = new byte[0];

  /**
   * Accumulo's writer makes so much garbage that labels fall out of the processor's caches. Fetched
   * a batch at a time, their misses overlap.
   */
  private static final int BATCH = 32;

  /** Twice as fast to write as the default, gz. */
  private static final Map<String, String> FILE_SETTINGS =
      Map.of("table.file.compress.type", "snappy");

  /** The gateway's name for the publication, and so for its staging directory. */
  public String name;

  /** The hidden table to write to, where the gateway cannot import files. Otherwise null. */
  public String table;

  public byte[] visibility = EMPTY;

  public byte[] family = EMPTY;

  /**
   * For cells that go into an existing table: the time up to which their old versions are deleted.
   * Otherwise a combiner on the table would count those twice.
   */
  public Long supersedes;

  /** Takes ascending cells, which are certain to be written once it is closed. */
  interface Sink extends Closeable {
    void append(Key key, Value value) throws IOException;
  }

  public void write(Task task, BlockStream blocks, Report report) throws IOException {
    // Options alone, on some table that the caller may read, must not get a file written.
    task.caller().requireLogin();
    task.hold(task::deleteOrphanedFiles);
    byte[] label = flatten(visibility);
    Block block = blocks.next();
    if (block == null) {
      return;
    }
    RunSummary summary = new RunSummary(task.partition(), ".rf");
    Spellings spellings = new Spellings(task);
    Resources.Reservation reservation = task.reserve();
    try (Sink sink = open(task, summary.run.name, label)) {
      for (; block != null; block = blocks.next()) {
        // The source of a larger block has accounted for it.
        reservation.atLeast(Math.min(block.bytes(), 4 * task.blockBytes()));
        append(sink, block, label, spellings);
        summary.add(block);
      }
    }
    report.runs.add(summary.finish());
  }

  private Sink open(Task task, String fileName, byte[] label) throws IOException {
    if (table != null) {
      return new CellWriter(task, table, family, label);
    }
    Staging staging = new Staging(task::property, task.tableId());
    RFileWriter file =
        RFile.newWriter()
            .to(staging.attempt(name, fileName).toString())
            .withFileSystem(staging.fileSystem())
            .withTableProperties(FILE_SETTINGS)
            .build();
    return new Sink() {
      @Override
      public void append(Key key, Value value) throws IOException {
        file.append(key, value);
      }

      @Override
      public void close() throws IOException {
        file.close();
      }
    };
  }

  private void append(Sink sink, Block block, byte[] label, Spellings spellings)
      throws IOException {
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
        // Without `supersedes`, the import stamps the time.
        long time = supersedes == null ? 0 : supersedes + 1;
        sink.append(new Key(rowLabel, family, qualifiers[i], label, time, false, false), values[i]);
        if (supersedes != null) {
          sink.append(
              new Key(rowLabel, family, qualifiers[i], label, supersedes, true, false),
              new Value());
        }
      }
    }
  }

  /** The label as it is written: sorted, and without repeats. */
  static byte[] flatten(byte[] visibility) {
    try {
      return new ColumnVisibility(visibility).flatten();
    } catch (IllegalArgumentException e) {
      throw new Failure(
          Failure.Kind.INVALID,
          Labels.quoted(visibility)
              + " is not a visibility label; join terms with & or |, and put parentheses where"
              + " the two meet",
          e);
    }
  }
}
