package graphulo.server.operation.reduction;

import graphulo.server.block.BlockStream;
import graphulo.server.kernel.entry.Reduce;
import graphulo.server.operation.Operation;
import graphulo.server.operator.Operators;
import graphulo.server.task.Task;

/** Folds each column, into runs that the next step merges. */
public final class ReduceColumns implements Operation {
  String monoid;

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return Reduce.columns(input, Operators.monoid(monoid), task);
  }
}
