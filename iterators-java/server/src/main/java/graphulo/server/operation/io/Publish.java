package graphulo.server.operation.io;

import graphulo.server.block.BlockStream;
import graphulo.server.operation.Sink;
import graphulo.server.store.TableWriter;
import graphulo.server.task.Report;
import graphulo.server.task.Task;
import java.io.IOException;

/** Writes the entries as the cells of a plain table. */
public final class Publish implements Sink {
  TableWriter to;

  @Override
  public void write(BlockStream input, Task task, Report report) throws IOException {
    to.write(task, input, report);
  }
}
