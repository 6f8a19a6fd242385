package graphulo.server.operation.entry;

import graphulo.server.block.BlockStream;
import graphulo.server.kernel.entry.Select;
import graphulo.server.operation.Operation;
import graphulo.server.task.Task;

/** Keeps each row's largest entries. */
public final class TopPerRow implements Operation {
  int count;

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return Select.topPerRow(input, count, task);
  }
}
