package graphulo.server.operation.io;

import graphulo.server.block.Block;
import graphulo.server.block.BlockCodec;
import graphulo.server.block.BlockStream;
import graphulo.server.operation.Sink;
import graphulo.server.task.Report;
import graphulo.server.task.Task;

/** Puts a reduction's one value in the report. */
public final class ReportScalar implements Sink {

  @Override
  public void write(BlockStream input, Task task, Report report) {
    Block scalar = input.next();
    report.scalar = scalar == null ? null : BlockCodec.encode(scalar.compact());
  }
}
