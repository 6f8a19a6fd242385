package graphulo.server.operation.graph;

import graphulo.server.Json;
import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.index.OpenIndex;
import graphulo.server.kernel.community.Communities;
import graphulo.server.kernel.graph.Votes;
import graphulo.server.store.Operand;
import graphulo.server.task.Task;
import java.util.Arrays;

/** Each vertex's community, named by its first member. It takes no source, and one task. */
public final class FindCommunities extends GraphKernel {
  boolean withValues;

  /** Whether even a symmetric matrix is a directed graph. */
  boolean directed;

  double resolution;
  long seed;

  /** Leiden's method, or else Louvain's. */
  boolean refines;

  /** 0 to go on while they gain enough. */
  long iterations;

  /** Whether to give a matrix with a column for each level. */
  boolean allLevels;

  /** Earlier communities, as a 1 in each member's row under its community. */
  @Json.Optional Operand start;

  @Override
  BlockStream run(BlockStream source, OpenIndex graph, Task task) {
    int[] earlier = start == null ? null : groups(start.whole(task), graph);
    Communities communities = new Communities(graph, withValues, directed, resolution, seed);
    communities.search(earlier, refines, iterations);
    if (!allLevels) {
      return graph.vectors().names(communities.after(communities.levels()));
    }
    int[][] levels = new int[Math.max(1, communities.levels())][];
    graph.reservePerVertex(Integer.BYTES * levels.length);
    Arrays.setAll(levels, level -> communities.after(Math.min(level + 1, communities.levels())));
    task.notes().put("levels", (long) levels.length);
    return graph.vectors().names(levels);
  }

  /** A vertex that was in none is alone. */
  private static int[] groups(Block members, OpenIndex graph) {
    int[] groups = choices(members, graph);
    for (int vertex = 0, unused = members.columns.size(); vertex < groups.length; vertex++) {
      groups[vertex] = groups[vertex] == Votes.NONE ? unused++ : groups[vertex];
    }
    return groups;
  }
}
