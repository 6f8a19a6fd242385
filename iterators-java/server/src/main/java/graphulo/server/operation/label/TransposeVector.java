package graphulo.server.operation.label;

import graphulo.server.block.BlockStream;
import graphulo.server.kernel.shuffle.Transpose;
import graphulo.server.operation.Operation;
import graphulo.server.task.Task;

/** Turns a vector into one row, or back. The order holds if one task does it. */
public final class TransposeVector implements Operation {

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return input.map(input.type(), Transpose::of);
  }
}
