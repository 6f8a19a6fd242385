package graphulo.server.operation.io;

import graphulo.server.block.BlockStream;
import graphulo.server.index.Index;
import graphulo.server.operation.Sink;
import graphulo.server.store.IndexWriter;
import graphulo.server.task.Report;
import graphulo.server.task.Task;

/** Keeps the rows as one part of an index, with ids in place of labels. */
public final class StoreTiles implements Sink {
  Index dictionary;
  boolean withValues;

  @Override
  public void write(BlockStream input, Task task, Report report) {
    IndexWriter.side(task, input, dictionary, withValues, report);
  }
}
