package graphulo.server.operation.graph;

import graphulo.server.block.BlockStream;
import graphulo.server.block.ValueType;
import graphulo.server.index.OpenIndex;
import graphulo.server.kernel.graph.Peeling;
import graphulo.server.task.Task;

/** Lowers the source's estimates of the levels at which vertices are peeled, and gives those. */
public final class Peel extends GraphKernel {
  boolean directed;

  @Override
  BlockStream run(BlockStream source, OpenIndex graph, Task task) {
    Peeling peeling = new Peeling(graph, directed);
    graph.vectors().forEach(source, peeling::know);
    return graph.vectors().blocks(peeling.run(), ValueType.INT64, peeling::level);
  }
}
