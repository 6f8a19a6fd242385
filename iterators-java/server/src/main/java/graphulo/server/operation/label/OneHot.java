package graphulo.server.operation.label;

import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.ValueType;
import graphulo.server.operation.Operation;
import graphulo.server.task.Task;

/** Gives each of a vector's labels a 1 in the column that its value spells. */
public final class OneHot implements Operation {

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return input.map(ValueType.INT64, Block::oneHot);
  }
}
