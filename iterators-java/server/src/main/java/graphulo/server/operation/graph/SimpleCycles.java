package graphulo.server.operation.graph;

import graphulo.server.Json;
import graphulo.server.block.BlockStream;
import graphulo.server.index.DenseVectors;
import graphulo.server.index.OpenIndex;
import graphulo.server.kernel.path.DepthFirst;
import graphulo.server.kernel.path.Page;
import graphulo.server.store.Operand;
import graphulo.server.task.Task;
import java.util.BitSet;

/** The simple cycles. The source is the page before. */
public final class SimpleCycles extends Enumeration {
  /** Null for all vertices. */
  @Json.Optional Operand through;

  /** At least 1. */
  long mostEdges;

  boolean directed;
  int capacity;

  @Override
  boolean fill(Page page, BlockStream source, OpenIndex graph, Task task) {
    DenseVectors vectors = graph.vectors();
    BitSet starts = through == null ? vectors.everyone() : vectors.ids(through.share(task));
    int[] last = lastPath(source, graph);
    return new DepthFirst(graph, mostEdges - 1, page, capacity).cycles(starts, directed, last);
  }
}
