package graphulo.server.iterator;

import graphulo.server.block.BlockStream;
import graphulo.server.operation.Registry;
import graphulo.server.task.Task;

/** Brings the task's rows of a user's table, or of an intermediate, into the stack. */
public final class RemoteSourceIterator extends BlockIterator {
  @Override
  BlockStream open(Task task) {
    BlockStream blocks = Registry.SOURCES.parse(settings()).open(task);
    return blocks.map(
        blocks.type(),
        block -> {
          task.reached(block.firstRow());
          return block;
        });
  }
}
