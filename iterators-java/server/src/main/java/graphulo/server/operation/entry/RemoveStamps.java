package graphulo.server.operation.entry;

import graphulo.server.block.BlockStream;
import graphulo.server.kernel.entry.Stamps;
import graphulo.server.operation.Operation;
import graphulo.server.task.Task;

/** Leaves the numbers of values that had their times stamped on them. It ends its step. */
public final class RemoveStamps implements Operation {
  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return Stamps.removed(input);
  }
}
