package graphulo.server.operation.graph;

import graphulo.server.block.BlockStream;
import graphulo.server.block.ValueType;
import graphulo.server.index.OpenIndex;
import graphulo.server.kernel.graph.TwoEndedSearch;
import graphulo.server.task.Task;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Each vertex's place on a shortest path. It takes no source, and one task. */
public final class PathBetween extends GraphKernel {
  byte[] start;
  byte[] end;
  boolean withValues;

  @Override
  BlockStream run(BlockStream source, OpenIndex graph, Task task) {
    int from = idOf(start, graph);
    int to = idOf(end, graph);
    List<Integer> path =
        from < 0 || to < 0 ? List.of() : TwoEndedSearch.path(graph, from, to, withValues);
    Map<Integer, Integer> places = new HashMap<>();
    BitSet present = new BitSet();
    for (int vertex : path) {
      places.put(vertex, places.size());
      present.set(vertex);
    }
    return graph.vectors().blocks(present, ValueType.INT64, places::get);
  }
}
