package graphulo.server.operation.graph;

import graphulo.server.Json;
import graphulo.server.block.BlockStream;
import graphulo.server.block.ValueType;
import graphulo.server.index.DenseVectors;
import graphulo.server.index.OpenIndex;
import graphulo.server.kernel.graph.RandomWalk;
import graphulo.server.store.Operand;
import graphulo.server.task.Task;
import java.util.Arrays;

/** All rounds of PageRank in one task, from the source or, if that is empty, from the jumps. */
public final class PageRank extends GraphKernel {
  boolean withValues;
  double alpha;

  /** Null to jump evenly. */
  @Json.Optional Operand jumps;

  /** Where the walk goes from a vertex with no edge out; null to jump. */
  @Json.Optional Operand escapes;

  /** Null to take all of the rounds. */
  @Json.Optional Double tolerance;

  long rounds;

  @Override
  BlockStream run(BlockStream source, OpenIndex graph, Task task) {
    graph.reservePerVertex(
        Double.BYTES * (1 + (jumps == null ? 0 : 1) + (escapes == null ? 0 : 1)));
    DenseVectors vectors = graph.vectors();
    double[] jumpTo = jumps == null ? null : vectors.reals(jumps.share(task));
    double[] escapeTo = escapes == null ? jumpTo : vectors.reals(escapes.share(task));
    double[] ranks = vectors.reals(source);
    if (Arrays.stream(ranks).allMatch(rank -> rank == 0)) {
      Arrays.setAll(ranks, id -> jumpTo == null ? 1.0 / ranks.length : jumpTo[id]);
    }
    RandomWalk walk = new RandomWalk(graph, withValues);
    if (!walk.isSound()) {
      task.notes().put("declined", 1L);
      return BlockStream.empty(ValueType.FLOAT64);
    }
    boolean isSettled = false;
    long round = 0;
    for (; round < rounds && !isSettled; round++) {
      double change = walk.step(ranks, alpha, jumpTo, escapeTo);
      isSettled = tolerance != null && change <= tolerance;
    }
    task.notes().put("rounds", round);
    task.notes().put("unsettled", isSettled || tolerance == null ? 0L : 1L);
    return vectors.blocks(ranks);
  }
}
