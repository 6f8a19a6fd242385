package graphulo.server.operation.product;

import graphulo.server.block.BlockStream;
import graphulo.server.kernel.solver.TrussPeeling;
import graphulo.server.operation.Operation;
import graphulo.server.task.Task;

/** Each edge's truss number, from its number of triangles. One task takes all of them. */
public final class TrussNumbers implements Operation {

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return TrussPeeling.of(input, task);
  }
}
