package graphulo.server.operation.io;

import graphulo.server.block.BlockStream;
import graphulo.server.operation.Source;
import graphulo.server.store.Operand;
import graphulo.server.task.Task;

/** Reads the task's rows of an intermediate. */
public final class ReadStored implements Source {
  Operand stored;

  /** Whether it is also the operand that the next stage holds whole. */
  boolean isHeldWhole;

  /** Whether it is published as it is. */
  boolean isPublished;

  /** If later steps are likely to want the same rows, about their size; otherwise 0. */
  long bytesToKeep;

  @Override
  public BlockStream open(Task task) {
    if (isPublished) {
      return stored.shareAsCells(task);
    }
    if (isHeldWhole) {
      return stored.shareOfWhole(task);
    }
    return bytesToKeep > 0 ? stored.keptShare(task, bytesToKeep) : stored.share(task);
  }
}
