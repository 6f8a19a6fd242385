package graphulo.server.operation.graph;

import graphulo.server.block.BlockStream;
import graphulo.server.index.OpenIndex;
import graphulo.server.kernel.graph.Tarjan;
import graphulo.server.task.Task;

/** Names each vertex's strongly connected component. It takes no source, and one task. */
public final class StrongComponents extends GraphKernel {
  @Override
  BlockStream run(BlockStream source, OpenIndex graph, Task task) {
    return graph.vectors().names(Tarjan.names(graph));
  }
}
