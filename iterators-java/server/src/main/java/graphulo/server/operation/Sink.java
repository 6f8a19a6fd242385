package graphulo.server.operation;

import graphulo.server.Json;
import graphulo.server.block.BlockStream;
import graphulo.server.task.Report;
import graphulo.server.task.Task;
import java.io.IOException;

/** The last stage of a step. */
public interface Sink extends Json.Complete {
  void write(BlockStream input, Task task, Report report) throws IOException;
}
