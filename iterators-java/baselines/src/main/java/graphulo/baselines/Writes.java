package graphulo.baselines;

import com.google.common.primitives.Bytes;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.BatchWriter;
import org.apache.accumulo.core.client.BatchWriterConfig;
import org.apache.accumulo.core.client.Durability;
import org.apache.accumulo.core.client.MutationsRejectedException;
import org.apache.accumulo.core.client.TableNotFoundException;
import org.apache.accumulo.core.client.rfile.RFile;
import org.apache.accumulo.core.client.rfile.RFileWriter;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.LoadPlan;
import org.apache.accumulo.core.data.Mutation;

/** Accumulo's two stock ways to fill a table, each with the tablets' spans in parallel. */
public final class Writes {
  private static final byte[] EMPTY = new byte[0];
  private static final int FILE_BUFFER_BYTES = 1 << 20;

  private interface SpanWriter {
    void write(Rows.Span span) throws Exception;
  }

  private final AccumuloClient client;
  private final int threads;

  public Writes(AccumuloClient client, int threads) {
    this.client = client;
    this.threads = threads;
  }

  /** One mutation per row. A writer sends to a server on one thread, so each span has its own. */
  public void byMutations(String table, Rows rows, long bufferBytes)
      throws InterruptedException, ExecutionException {
    // The log reaches the operating system unsynced, as an imported file does.
    BatchWriterConfig config =
        new BatchWriterConfig().setMaxMemory(bufferBytes).setDurability(Durability.FLUSH);
    inParallel(rows, span -> writeMutations(table, config, rows, span));
  }

  /** One mutation per entry, whose row is its two labels with a zero byte between them. */
  public void rowPerEdge(String table, Rows rows) throws InterruptedException, ExecutionException {
    inParallel(rows, span -> writeEdges(table, rows, span));
  }

  private void writeEdges(String table, Rows rows, Rows.Span span)
      throws TableNotFoundException, MutationsRejectedException {
    Numbers numbers = new Numbers();
    try (BatchWriter writer =
        client.createBatchWriter(table, new BatchWriterConfig().setDurability(Durability.FLUSH))) {
      for (int row = span.first; row <= span.last; row++) {
        for (int entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
          Mutation mutation =
              new Mutation(
                  Bytes.concat(rows.labels[row], new byte[1], rows.labels[rows.columns[entry]]));
          mutation.put(EMPTY, EMPTY, numbers.spell(rows.values[entry]).get());
          writer.addMutation(mutation);
        }
      }
    }
  }

  /** One RFile per tablet, and a load plan, so that the import need not open them. */
  public void byImport(String table, Rows rows, String directory, Map<String, String> settings)
      throws Exception {
    inParallel(rows, span -> writeFile(Path.of(directory, fileName(span)), settings, rows, span));
    LoadPlan.Builder plan = LoadPlan.builder();
    for (Rows.Span span : rows.spans) {
      plan.loadFileTo(
          fileName(span), LoadPlan.RangeType.FILE, rows.labels[span.first], rows.labels[span.last]);
    }
    if (!rows.spans.isEmpty()) {
      client.tableOperations().importDirectory(directory).to(table).plan(plan.build()).load();
    }
  }

  private void writeMutations(String table, BatchWriterConfig config, Rows rows, Rows.Span span)
      throws TableNotFoundException, MutationsRejectedException {
    Numbers numbers = new Numbers();
    try (BatchWriter writer = client.createBatchWriter(table, config)) {
      for (int row = span.first; row <= span.last; row++) {
        if (rows.isEmpty(row)) {
          continue;
        }
        Mutation mutation = new Mutation(rows.labels[row]);
        for (int entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
          byte[] column = rows.labels[rows.columns[entry]];
          mutation.put(EMPTY, column, numbers.spell(rows.values[entry]).get());
        }
        writer.addMutation(mutation);
      }
    }
  }

  private static void writeFile(Path path, Map<String, String> settings, Rows rows, Rows.Span span)
      throws IOException {
    Numbers numbers = new Numbers();
    try (OutputStream out =
            new BufferedOutputStream(Files.newOutputStream(path), FILE_BUFFER_BYTES);
        RFileWriter file = RFile.newWriter().to(out).withTableProperties(settings).build()) {
      for (int row = span.first; row <= span.last; row++) {
        for (int entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
          byte[] column = rows.labels[rows.columns[entry]];
          Key key = new Key(rows.labels[row], EMPTY, column, EMPTY, 0, false, false);
          file.append(key, numbers.spell(rows.values[entry]));
        }
      }
    }
  }

  private static String fileName(Rows.Span span) {
    return span.first + ".rf";
  }

  private void inParallel(Rows rows, SpanWriter writer)
      throws InterruptedException, ExecutionException {
    List<Callable<Void>> tasks = new ArrayList<>();
    for (Rows.Span span : rows.spans) {
      tasks.add(
          () -> {
            writer.write(span);
            return null;
          });
    }
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      for (Future<Void> task : pool.invokeAll(tasks)) {
        task.get();
      }
    } finally {
      pool.shutdownNow();
    }
  }
}
