package graphulo.server.operation;

import graphulo.server.Json;
import graphulo.server.block.BlockStream;
import graphulo.server.task.Task;

/**
 * One stage of a step. Its fields are its wire form, and match those of its class in Python's
 * {@code _plan.operations}. It fetches its operands and leaves the arithmetic to a kernel.
 */
public interface Operation extends Json.Complete {
  BlockStream apply(BlockStream input, Task task);
}
