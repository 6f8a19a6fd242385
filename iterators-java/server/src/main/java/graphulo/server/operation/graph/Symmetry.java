package graphulo.server.operation.graph;

import graphulo.server.block.BlockStream;
import graphulo.server.block.ValueType;
import graphulo.server.index.OpenIndex;
import graphulo.server.task.Task;

/** Notes whether the matrix equals its transpose. It takes no source, and one task. */
public final class Symmetry extends GraphKernel {
  boolean withValues;

  @Override
  BlockStream run(BlockStream source, OpenIndex graph, Task task) {
    task.notes().put("symmetric", graph.sides(withValues).length == 1 ? 1L : 0L);
    return BlockStream.empty(ValueType.INT64);
  }
}
