package graphulo.server.operation.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import graphulo.server.block.BlockStream;
import graphulo.server.block.Labels;
import graphulo.server.index.OpenIndex;
import graphulo.server.kernel.graph.ShortestPaths;
import graphulo.server.task.Task;

/** For each vertex: how many of the source's other labels reach it, and their total distance. */
public final class Closeness extends GraphKernel {
  private static final Labels COLUMNS =
      Labels.of("count".getBytes(UTF_8), "length".getBytes(UTF_8));

  boolean withValues;

  @Override
  BlockStream run(BlockStream source, OpenIndex graph, Task task) {
    double[] totals = ShortestPaths.totals(graph, shareOf(source, graph, task), withValues);
    return graph.vectors().blocks(graph.vectors().everyone(), COLUMNS, totals);
  }
}
