package graphulo.server.operation.graph;

import graphulo.server.block.BlockStream;
import graphulo.server.block.ValueType;
import graphulo.server.index.OpenIndex;
import graphulo.server.kernel.graph.Boruvka;
import graphulo.server.task.Task;

/** A minimum spanning forest, as a symmetric matrix. It takes no source, and one task. */
public final class SpanningForest extends GraphKernel {
  boolean withValues;

  @Override
  BlockStream run(BlockStream source, OpenIndex graph, Task task) {
    Boruvka forest = new Boruvka(graph, withValues);
    ValueType type = withValues ? graph.type() : ValueType.INT64;
    return graph.vectors().matrix(forest.starts(), forest::column, type, forest::weight);
  }
}
