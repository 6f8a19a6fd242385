package graphulo.server.operation.product;

import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.kernel.product.Multiply;
import graphulo.server.task.Task;

/** For each row, how many products the multiply would form. */
public final class CountProducts extends Multiplication {

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    Block whole = right.whole(task);
    return Multiply.work(input, whole, settings(whole, task), task);
  }
}
