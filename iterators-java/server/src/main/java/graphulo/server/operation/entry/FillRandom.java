package graphulo.server.operation.entry;

import graphulo.server.block.BlockStream;
import graphulo.server.kernel.entry.RandomValues;
import graphulo.server.operation.Operation;
import graphulo.server.task.Task;

/** Replaces each value with a random one that follows from the seed and the labels. */
public final class FillRandom implements Operation {
  long seed;

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return RandomValues.of(input, seed);
  }
}
