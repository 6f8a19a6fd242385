package graphulo.server.operation.io;

import graphulo.server.block.BlockStream;
import graphulo.server.operation.Sink;
import graphulo.server.store.RunWriter;
import graphulo.server.task.Report;
import graphulo.server.task.Task;

/** Keeps the blocks in the work table. */
public final class Store implements Sink {
  long symmetrySeed;

  @Override
  public void write(BlockStream input, Task task, Report report) {
    RunWriter.write(task, input, symmetrySeed, report);
  }
}
