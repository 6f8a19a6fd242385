package graphulo.server.operation.product;

import graphulo.server.Json;
import graphulo.server.block.BlockStream;
import graphulo.server.kernel.product.Gram;
import graphulo.server.operation.Operation;
import graphulo.server.store.Operand;
import graphulo.server.task.Task;

/** The input's transpose times the right operand, or else times the input. */
public final class GramMatrix implements Operation {
  @Json.Optional Operand right;

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return Gram.of(input, right == null ? null : right.share(task), task);
  }
}
