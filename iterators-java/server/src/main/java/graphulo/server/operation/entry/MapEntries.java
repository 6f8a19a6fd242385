package graphulo.server.operation.entry;

import graphulo.server.block.BlockStream;
import graphulo.server.kernel.entry.Apply;
import graphulo.server.task.Task;

/** Replaces each value with an expression's. */
public final class MapEntries extends Evaluation {

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return Apply.map(inWindow(input), expression, lookUps(task), task);
  }
}
