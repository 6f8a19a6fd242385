package graphulo.server.operation.graph;

import graphulo.server.block.BlockStream;
import graphulo.server.index.OpenIndex;
import graphulo.server.task.Task;

/** Turns values that are ids into labels. A vertex that the source lacks gets its own. */
public final class NameVertices extends GraphKernel {
  @Override
  BlockStream run(BlockStream source, OpenIndex graph, Task task) {
    return graph.vectors().names(references(source, graph));
  }
}
