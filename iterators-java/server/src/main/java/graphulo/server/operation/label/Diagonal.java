package graphulo.server.operation.label;

import graphulo.server.block.BlockStream;
import graphulo.server.kernel.shuffle.Relabel;
import graphulo.server.operation.Operation;
import graphulo.server.task.Task;

/** Puts a vector on the diagonal of a matrix. */
public final class Diagonal implements Operation {

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return Relabel.diagonal(input);
  }
}
