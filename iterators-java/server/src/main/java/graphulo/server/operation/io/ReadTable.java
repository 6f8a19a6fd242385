package graphulo.server.operation.io;

import graphulo.server.Json;
import graphulo.server.block.BlockStream;
import graphulo.server.iterator.EdgeIterator;
import graphulo.server.iterator.PackIterator;
import graphulo.server.operation.Source;
import graphulo.server.store.Operand;
import graphulo.server.store.TableReader;
import graphulo.server.store.TableSource;
import graphulo.server.task.Task;

/** Reads the task's rows of a user's table. */
public final class ReadTable implements Source {
  TableSource table;

  /** An intermediate whose rows are the only ones to read. */
  @Json.Optional Operand rowsOf;

  @Override
  public BlockStream open(Task task) {
    return TableReader.of(
        task, table, rowsOf, table.layout == null ? PackIterator.class : EdgeIterator.class);
  }
}
