package graphulo.server.operation.io;

import graphulo.server.block.BlockStream;
import graphulo.server.operation.Sink;
import graphulo.server.store.IndexWriter;
import graphulo.server.task.Report;
import graphulo.server.task.Task;

/** Keeps a vector's labels as one part of an index's dictionary. */
public final class StoreLabels implements Sink {

  @Override
  public void write(BlockStream input, Task task, Report report) {
    IndexWriter.labels(task, input, report);
  }
}
