package graphulo.server.operation;

import graphulo.server.Json;
import graphulo.server.block.BlockStream;
import graphulo.server.task.Task;

/** The first stage of a step. */
public interface Source extends Json.Complete {
  BlockStream open(Task task);
}
