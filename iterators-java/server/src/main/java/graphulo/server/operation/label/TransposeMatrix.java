package graphulo.server.operation.label;

import graphulo.server.block.BlockStream;
import graphulo.server.kernel.shuffle.Transpose;
import graphulo.server.operation.Operation;
import graphulo.server.task.Task;

/** Swaps rows and columns, into runs that the next step merges. */
public final class TransposeMatrix implements Operation {

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return Transpose.of(input, task);
  }
}
