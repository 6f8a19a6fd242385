package graphulo.server.operation.graph;

import graphulo.server.block.BlockStream;
import graphulo.server.block.ValueType;
import graphulo.server.index.DenseVectors;
import graphulo.server.index.OpenIndex;
import graphulo.server.kernel.graph.TriangleCounts;
import graphulo.server.task.Task;

/** Adds this task's share of each vertex's triangles to the source's. Each task reads all rows. */
public final class Triangles extends GraphKernel {
  TriangleCounts.Measure measure;

  /** False if the source has all of the triangles already. */
  boolean counts;

  /** Whether to give the sums over the most that they could be. */
  boolean asShares;

  @Override
  BlockStream run(BlockStream source, OpenIndex graph, Task task) {
    graph.reservePerVertex(Long.BYTES);
    long[] totals = new long[graph.vertices()];
    DenseVectors vectors = graph.vectors();
    vectors.forEach(source, (id, word) -> totals[id] = word);
    TriangleCounts triangles = new TriangleCounts(graph, measure, counts);
    if (counts) {
      triangles.addTo(totals, workers().indexOf(task.partition()), workers().size());
    }
    if (!asShares) {
      return vectors.blocks(vectors.everyone(), ValueType.INT64, id -> totals[id]);
    }
    return vectors.blocks(
        vectors.everyone(),
        ValueType.FLOAT64,
        id -> ValueType.bits(totals[id] == 0 ? 0 : (double) totals[id] / triangles.possible(id)));
  }
}
