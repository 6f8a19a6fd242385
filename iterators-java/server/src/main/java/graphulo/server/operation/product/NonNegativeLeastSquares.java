package graphulo.server.operation.product;

import graphulo.server.block.BlockStream;
import graphulo.server.kernel.solver.LeastSquares;
import graphulo.server.operation.Operation;
import graphulo.server.store.Operand;
import graphulo.server.task.Task;

/** Solves the normal equations for each row, with no negative unknown. */
public final class NonNegativeLeastSquares implements Operation {
  Operand gram;

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return LeastSquares.of(input, gram.whole(task), task);
  }
}
