package graphulo.server.operation.entry;

import graphulo.server.block.BlockStream;
import graphulo.server.kernel.entry.Select;
import graphulo.server.operation.Operation;
import graphulo.server.task.Task;

/** Keeps the largest entries in the task's share of a vector. */
public final class TopRows implements Operation {
  int count;

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return Select.topRows(input, count, task);
  }
}
