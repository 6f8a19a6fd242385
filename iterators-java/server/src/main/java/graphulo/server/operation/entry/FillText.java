package graphulo.server.operation.entry;

import graphulo.server.block.BlockStream;
import graphulo.server.kernel.entry.Apply;
import graphulo.server.operation.Operation;
import graphulo.server.task.Task;

/** Replaces each value with one text. */
public final class FillText implements Operation {
  byte[] text;

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return Apply.fill(input, text);
  }
}
