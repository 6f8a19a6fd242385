package graphulo.server.operation.graph;

import graphulo.server.block.BlockStream;
import graphulo.server.block.ValueType;
import graphulo.server.index.OpenIndex;
import graphulo.server.kernel.path.Page;
import graphulo.server.kernel.path.Yen;
import graphulo.server.task.Task;
import java.util.Arrays;

/** Simple paths, the shortest first. The source has each vertex's distance to the end. */
public final class PathsInOrder extends Enumeration {
  byte[] start;
  byte[] end;
  boolean withValues;

  /** The search starts anew for each page, and passes over the paths of those before. */
  long skipped;

  long wanted;

  @Override
  boolean fill(Page page, BlockStream source, OpenIndex graph, Task task) {
    graph.reservePerVertex(Long.BYTES);
    long[] remaining = new long[graph.vertices()];
    Arrays.fill(remaining, Yen.NO_WAY);
    ValueType type = withValues ? graph.type() : ValueType.INT64;
    graph.vectors().forEach(source.as(type), (id, word) -> remaining[id] = word);
    return new Yen(graph, withValues, remaining, idOf(end, graph))
        .list(idOf(start, graph), skipped, wanted, page);
  }
}
