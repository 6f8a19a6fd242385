package graphulo.server.operation.graph;

import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import graphulo.server.index.OpenIndex;
import graphulo.server.kernel.graph.Votes;
import graphulo.server.store.Operand;
import graphulo.server.task.Task;
import java.util.BitSet;
import java.util.stream.IntStream;

/** For each row, the value that the source has most often at its columns, as text. */
public final class MostFrequent extends GraphKernel {
  /** The vector with a 1 under each value, whose columns number the values in their order. */
  Operand choices;

  @Override
  BlockStream run(BlockStream source, OpenIndex graph, Task task) {
    Block whole = choices.whole(task);
    int[] winners = Votes.mostFrequent(graph, choices(whole, graph), whole.columns.size());
    BitSet present = new BitSet(winners.length);
    IntStream.range(0, winners.length)
        .filter(id -> winners[id] != Votes.NONE)
        .forEach(present::set);
    return graph
        .vectors()
        .blocks(present, ValueType.INT64, id -> winners[id])
        .map(
            ValueType.TEXT,
            block -> block.with(new Values(ValueType.TEXT, block.values.words(0), whole.columns)));
  }
}
