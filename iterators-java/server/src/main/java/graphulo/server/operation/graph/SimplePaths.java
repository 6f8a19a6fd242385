package graphulo.server.operation.graph;

import graphulo.server.block.BlockStream;
import graphulo.server.index.OpenIndex;
import graphulo.server.kernel.path.DepthFirst;
import graphulo.server.kernel.path.Page;
import graphulo.server.store.Operand;
import graphulo.server.task.Task;
import java.util.BitSet;

/** The simple paths from a vertex to any of some others. The source is the page before. */
public final class SimplePaths extends Enumeration {
  byte[] start;
  Operand targets;
  long mostEdges;
  int capacity;

  @Override
  boolean fill(Page page, BlockStream source, OpenIndex graph, Task task) {
    int from = idOf(start, graph);
    BitSet ends = graph.vectors().ids(targets.share(task));
    int[] last = lastPath(source, graph);
    return from < 0 || new DepthFirst(graph, mostEdges, page, capacity).paths(from, ends, last);
  }
}
