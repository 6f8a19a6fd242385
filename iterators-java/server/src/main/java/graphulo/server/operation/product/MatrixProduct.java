package graphulo.server.operation.product;

import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.kernel.product.Multiply;
import graphulo.server.task.Task;

/** The product over a semiring. */
public final class MatrixProduct extends Multiplication {

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    Block whole = right.whole(task);
    return Multiply.of(input, whole, settings(whole, task), task);
  }
}
