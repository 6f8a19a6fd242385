package graphulo.server.operation.io;

import graphulo.server.block.BlockStream;
import graphulo.server.operation.Sink;
import graphulo.server.store.SnapshotWriter;
import graphulo.server.task.Report;
import graphulo.server.task.Task;
import java.io.IOException;

/** Writes an index as the cells of a snapshot. */
public final class PublishSnapshot implements Sink {
  SnapshotWriter writer;

  @Override
  public void write(BlockStream input, Task task, Report report) throws IOException {
    writer.write(task, input, report);
  }
}
