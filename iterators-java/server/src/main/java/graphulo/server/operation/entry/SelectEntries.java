package graphulo.server.operation.entry;

import graphulo.server.block.BlockStream;
import graphulo.server.kernel.entry.Apply;
import graphulo.server.task.Task;

/** Keeps the entries for which an expression holds. */
public final class SelectEntries extends Evaluation {

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return Apply.select(inWindow(input), expression, lookUps(task), task);
  }
}
