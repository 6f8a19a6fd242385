package graphulo.gateway.publication;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Throwables;
import graphulo.gateway.BackgroundWork;
import graphulo.gateway.Bytes;
import graphulo.gateway.Errors;
import graphulo.gateway.table.NewTable;
import graphulo.gateway.thrift.ErrorKind;
import graphulo.gateway.thrift.GatewayError;
import graphulo.gateway.thrift.StagedFile;
import graphulo.server.table.TableDescription;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.accumulo.core.client.TableNotFoundException;
import org.apache.accumulo.core.client.admin.NewTableConfiguration;
import org.apache.accumulo.core.data.LoadPlan;
import org.apache.hadoop.io.Text;

/** A table that is built under a hidden name and then appears whole, or not at all. */
public final class Creation implements Publication {
  private final Destination destination;
  private final StagedFiles staged;
  private final Swap swap;
  private final BackgroundWork background;
  private final Runnable onEnd;
  private final Future<?> created;

  /** Of the table and its tablets. */
  private final Future<?> creation;

  private final boolean hasEvents;

  private boolean ended;

  /**
   * Starts to create the hidden table, which overlaps with the work that fills it. Without staged
   * files, which is null, the tablet servers write to that table.
   */
  public Creation(
      Destination destination,
      List<ByteBuffer> splits,
      Map<String, String> properties,
      StagedFiles staged,
      Swap swap,
      BackgroundWork background,
      Runnable onEnd) {
    this.destination = destination;
    this.staged = staged;
    this.swap = swap;
    this.background = background;
    this.onEnd = onEnd;
    hasEvents = properties.containsKey(TableDescription.EVENTS_PROPERTY);
    NewTableConfiguration configuration = configuration(splits, properties);
    created =
        background.submit(
            () -> {
              swap.tables().create(swap.incoming(), configuration);
              return null;
            });
    creation =
        background.submit(
            () -> {
              created.get();
              NewTable.awaitReady(swap.tables(), swap.incoming());
              return null;
            });
  }

  /** Tiles that are past the memory budget are read in every round, so they are not compressed. */
  public static Map<String, String> snapshotProperties(String stamp) {
    checkArgument(stamp != null && !stamp.isEmpty(), "a snapshot needs a stamp.");
    return Map.of(TableDescription.SNAPSHOT_PROPERTY, stamp, "table.file.compress.type", "none");
  }

  public static Map<String, String> eventProperties(String combine) {
    checkArgument(combine != null && !combine.isEmpty(), "say how the events combine.");
    return Map.of(TableDescription.EVENTS_PROPERTY, combine);
  }

  private NewTableConfiguration configuration(
      List<ByteBuffer> splits, Map<String, String> properties) {
    NavigableSet<Text> rows = new TreeSet<>();
    splits.stream().filter(ByteBuffer::hasRemaining).map(Bytes::text).forEach(rows::add);
    NewTableConfiguration configuration = new NewTableConfiguration().setProperties(properties);
    if (hasEvents) {
      configuration.withoutDefaultIterators();
    }
    return rows.isEmpty() ? configuration : configuration.withSplits(rows);
  }

  @Override
  public String table() throws GatewayError {
    // Files need only the table's settings, so their writing overlaps with its tablets' assignment.
    Errors.run(destination.action(), () -> await(takesFiles() ? created : creation));
    return swap.incoming();
  }

  @Override
  public boolean takesFiles() {
    return staged != null;
  }

  @Override
  public synchronized boolean commit(List<StagedFile> files, String batch) throws GatewayError {
    try {
      Errors.run(destination.action(), () -> publish(files, batch));
      return true;
    } catch (GatewayError e) {
      // The caller expects to find the old table as soon as it hears of the failure.
      Errors.logIfFails("restore " + destination.table(), swap::restore);
      throw e;
    } finally {
      abort();
    }
  }

  private void publish(List<StagedFile> files, String batch) throws Exception {
    checkArgument(!ended, "its publication has ended. Start another.");
    checkArgument(staged != null || files.isEmpty(), "this publication takes no files.");
    LoadPlan plan = files.isEmpty() ? null : staged.choose(files);
    try {
      await(creation);
      if (!files.isEmpty()) {
        // The entries take the table's time, so that later writes win over them. Events keep
        // theirs.
        StagedFiles.load(
            swap.tables(), staged.chosen(), swap.incoming(), plan, /* tableTime= */ !hasEvents);
      }
      if (batch != null) {
        new BatchLedger(swap.tables(), swap.incoming(), batch).markAdded();
      }
      swap.perform(destination.replace());
    } catch (TableNotFoundException e) {
      throw Errors.of(
          ErrorKind.SERVER,
          destination.action(),
          "someone dropped it, or the hidden table in which it was being built. Save it again.");
    }
  }

  private static void await(Future<?> stage)
      throws ExecutionException, InterruptedException, TableNotFoundException {
    try {
      stage.get();
    } catch (ExecutionException e) {
      Throwables.throwIfInstanceOf(e.getCause(), TableNotFoundException.class);
      throw e;
    }
  }

  @Override
  public synchronized void abort() {
    if (ended) {
      return;
    }
    ended = true;
    if (staged != null) {
      background.run("delete staged files", staged::delete);
    }
    background.run(
        "clean up after " + swap.incoming(),
        () -> {
          try {
            creation.get();
          } finally {
            swap.cleanUp();
          }
        });
    onEnd.run();
  }
}
