package graphulo.server.operation.reduction;

import graphulo.server.block.BlockStream;
import graphulo.server.kernel.entry.Reduce;
import graphulo.server.operation.Operation;
import graphulo.server.operator.Operators;
import graphulo.server.task.Task;

/** Folds each row. */
public final class ReduceRows implements Operation {
  String monoid;

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return Reduce.rows(input, Operators.monoid(monoid), task);
  }
}
