package graphulo.server.operation.graph;

import graphulo.server.block.BlockStream;
import graphulo.server.block.ValueType;
import graphulo.server.index.OpenIndex;
import graphulo.server.kernel.graph.UnionFind;
import graphulo.server.task.Task;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Joins the source's components, which are ids, by the entries. Direction is ignored. */
public final class Components extends GraphKernel {
  /** Whether to give every vertex's as a label, or else the ids that have changed. */
  boolean asLabels;

  @Override
  BlockStream run(BlockStream source, OpenIndex graph, Task task) {
    int[] before = references(source, graph);
    UnionFind sets = new UnionFind(graph);
    for (int vertex = 0; vertex < before.length; vertex++) {
      sets.join(vertex, before[vertex]);
    }
    int[] roots = sets.roots();
    if (asLabels) {
      return graph.vectors().names(roots);
    }
    BitSet changed = new BitSet(roots.length);
    IntStream.range(0, roots.length).filter(id -> roots[id] != before[id]).forEach(changed::set);
    return graph.vectors().blocks(changed, ValueType.INT64, id -> roots[id]);
  }
}
