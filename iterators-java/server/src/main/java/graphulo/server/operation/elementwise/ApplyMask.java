package graphulo.server.operation.elementwise;

import graphulo.server.block.BlockStream;
import graphulo.server.kernel.entry.ElementWise;
import graphulo.server.operation.Operation;
import graphulo.server.store.Operand;
import graphulo.server.task.Task;

/** Keeps the entries that a mask has, or those that it lacks. */
public final class ApplyMask implements Operation {
  Operand mask;
  boolean complement;

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return ElementWise.mask(input, mask.share(task), complement);
  }
}
