package graphulo.server.operation.entry;

import graphulo.server.block.BlockStream;
import graphulo.server.kernel.shuffle.Relabel;
import graphulo.server.operation.Operation;
import graphulo.server.task.Task;

/** Replaces each value with its column's label. */
public final class ColumnAsValue implements Operation {

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return Relabel.columnAsValue(input);
  }
}
