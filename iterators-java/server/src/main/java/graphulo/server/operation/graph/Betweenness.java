package graphulo.server.operation.graph;

import graphulo.server.block.BlockStream;
import graphulo.server.block.ValueType;
import graphulo.server.index.OpenIndex;
import graphulo.server.kernel.graph.Brandes;
import graphulo.server.task.Task;

/** Each vertex's share of the shortest paths from this task's part of the source's labels. */
public final class Betweenness extends GraphKernel {
  boolean withValues;
  boolean endpoints;

  @Override
  BlockStream run(BlockStream source, OpenIndex graph, Task task) {
    double[] sums = Brandes.sums(graph, shareOf(source, graph, task), withValues, endpoints);
    task.notes().put("declined", sums == null ? 1L : 0L);
    return sums == null ? BlockStream.empty(ValueType.FLOAT64) : graph.vectors().blocks(sums);
  }
}
