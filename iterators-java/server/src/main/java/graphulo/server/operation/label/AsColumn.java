package graphulo.server.operation.label;

import graphulo.server.block.BlockStream;
import graphulo.server.kernel.shuffle.Relabel;
import graphulo.server.operation.Operation;
import graphulo.server.task.Task;

/** Makes a vector the one column of a matrix. */
public final class AsColumn implements Operation {
  byte[] column;

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return Relabel.column(input, column);
  }
}
