package graphulo.server.store;

import graphulo.server.Failure;
import graphulo.server.task.Task;
import java.util.Arrays;
import org.apache.accumulo.core.client.BatchWriter;
import org.apache.accumulo.core.client.MutationsRejectedException;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Mutation;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.core.security.ColumnVisibility;

/** Sends ascending cells of one family and label to a table, a mutation for each row. */
final class CellWriter implements CellSink {
  private final BatchWriter writer;
  private final byte[] family;
  private final ColumnVisibility label;
  private final long mostBytes;

  /**
   * An attempt that Accumulo gave up on may still write after the table is published. Its cells are
   * the same as the good attempt's, and with this time they lose to the user's later writes.
   */
  private final long began = System.currentTimeMillis();

  private Mutation mutation;
  private long bytes;

  CellWriter(Task task, String table, byte[] family, byte[] label) {
    // The writer's buffer, and the mutation at hand as it grows.
    task.reserve().atLeast(3 * task.blockBytes());
    writer = task.caller().openWriter(table);
    this.family = family;
    this.label = new ColumnVisibility(label);
    mostBytes = task.blockBytes() / 4;
  }

  @Override
  public void append(Key key, Value value) {
    byte[] row = key.getRowData().toArray();
    if (mutation == null || bytes >= mostBytes || !Arrays.equals(row, mutation.getRow())) {
      send();
      mutation = new Mutation(row);
    }
    mutation.put(family, key.getColumnQualifierData().toArray(), label, began, value.get());
    bytes += key.getSize() + value.getSize() + Long.BYTES;
  }

  @Override
  public void close() {
    send();
    try {
      writer.flush();
    } catch (MutationsRejectedException e) {
      throw rejected(e);
    }
  }

  private void send() {
    try {
      if (mutation != null) {
        writer.addMutation(mutation);
      }
    } catch (MutationsRejectedException e) {
      throw rejected(e);
    }
    mutation = null;
    bytes = 0;
  }

  private static Failure rejected(MutationsRejectedException rejection) {
    if (rejection.getConstraintViolationSummaries().isEmpty()) {
      return Failure.of(rejection);
    }
    return new Failure(
        Failure.Kind.INVALID,
        "a cell breaks a constraint that the namespace sets ("
            + rejection.getConstraintViolationSummaries().get(0).getViolationDescription()
            + "); change the result, or save it elsewhere. Nothing was written",
        rejection);
  }
}
