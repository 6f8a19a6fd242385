package graphulo.server.iterator;

import graphulo.server.block.BlockStream;
import graphulo.server.store.Operand;
import graphulo.server.store.TableReader;
import graphulo.server.store.TableSource;
import graphulo.server.task.Task;

/** Brings the task's rows of a user's table, or of an intermediate, into the stack. */
public final class RemoteSourceIterator extends BlockIterator {
  static final class Settings {
    /** An intermediate; or else a table, perhaps only in the rows of an intermediate. */
    Operand stored;

    TableSource table;
    Operand rowsOf;

    /** Whether the intermediate is also the operand that the iterator above holds whole. */
    boolean isHeldWhole;

    /** Whether the intermediate is published as it is. */
    boolean isPublished;

    /** If later steps are likely to want the same rows of it, about their size; otherwise 0. */
    long bytesToKeep;
  }

  @Override
  BlockStream open(Task task) {
    BlockStream blocks = read(settings(Settings.class), task);
    return blocks.map(
        blocks.type(),
        block -> {
          task.reached(block.firstRow());
          return block;
        });
  }

  private static BlockStream read(Settings settings, Task task) {
    if (settings.table != null) {
      return TableReader.of(task, settings.table, settings.rowsOf, PackIterator.class);
    }
    if (settings.isPublished) {
      return settings.stored.shareAsCells(task);
    }
    if (settings.isHeldWhole) {
      return settings.stored.shareOfWhole(task);
    }
    return settings.bytesToKeep > 0
        ? settings.stored.keptShare(task, settings.bytesToKeep)
        : settings.stored.share(task);
  }
}
