package graphulo.server.operation.reduction;

import graphulo.server.block.BlockStream;
import graphulo.server.kernel.entry.Reduce;
import graphulo.server.operation.Operation;
import graphulo.server.operator.Operators;
import graphulo.server.task.Task;

/** Folds all of the task's entries. */
public final class ReduceAll implements Operation {
  String monoid;

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return Reduce.all(input, Operators.monoid(monoid), task);
  }
}
