package graphulo.server.operation.io;

import graphulo.server.block.BlockStream;
import graphulo.server.operation.Sink;
import graphulo.server.store.RunSummary;
import graphulo.server.task.Report;
import graphulo.server.task.Task;

/** Puts a sample of a vector of weights in the report. */
public final class ReportSamples implements Sink {

  @Override
  public void write(BlockStream input, Task task, Report report) {
    RunSummary.ofWeights(task, input, report);
  }
}
