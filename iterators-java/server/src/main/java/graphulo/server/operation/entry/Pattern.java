package graphulo.server.operation.entry;

import graphulo.server.block.BlockStream;
import graphulo.server.operation.Operation;
import graphulo.server.task.Task;

/** Replaces each value with 1. */
public final class Pattern implements Operation {

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return input.pattern();
  }
}
