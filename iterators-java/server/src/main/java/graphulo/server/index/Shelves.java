package graphulo.server.index;

import graphulo.server.Failure;
import graphulo.server.Json;
import graphulo.server.task.CallerClient;
import graphulo.server.task.IndexCache;
import graphulo.server.task.Task;
import graphulo.server.workspace.WorkTable;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.accumulo.core.client.Scanner;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.data.Value;
import org.apache.hadoop.io.Text;

/** Fetches an index's cells as the caller, for any of a task's threads. None may be missing. */
public final class Shelves {
  private final Task task;
  private final Index index;
  private final String table;
  private final Queue<Scanner> idleScanners = new ConcurrentLinkedQueue<>();

  /** Starts the keys of what is cached, so that it goes only to one who could read it again. */
  private final String scope;

  public Shelves(Task task, Index index) {
    this.task = task;
    this.index = index;
    table = index.table == null ? task.caller().workTable() : index.table;
    // Only the task's own thread can unseal the login, which the first scanner needs.
    idleScanners.add(task.caller().scan(table));
    if (index.table == null) {
      scope = task.tableId();
    } else {
      // Accumulo checks the permission and the label, which is the same on every cell.
      fromSnapshot(SnapshotCells.HEADER_ROW);
      scope = Json.format(List.of(task.caller().identity(), task.caller().idOf(table), index.id));
    }
  }

  IndexCache.Key key(Index.Shelf shelf, String what) {
    return new IndexCache.Key(
        scope, shelf.name, shelf.partition + " " + what, /* isShared= */ index.table != null);
  }

  Contents contents(Index.Shelf shelf) {
    Contents contents =
        IndexCache.get(
            task,
            key(shelf, Contents.QUALIFIER),
            () -> Contents.decode(fetch(shelf, Contents.QUALIFIER)),
            Contents::bytes);
    if (contents.sizes.size() != shelf.cells) {
      throw new Failure(Failure.Kind.DAMAGED, "a manifest of an indexed matrix is malformed");
    }
    return contents;
  }

  ByteBuffer fetch(Index.Shelf shelf, int number) {
    return fetch(shelf, WorkTable.blockQualifier(number));
  }

  public ByteBuffer fetch(Index.Shelf shelf, String qualifier) {
    if (index.table != null) {
      return fromSnapshot(SnapshotCells.row(shelf.partition, shelf.name, qualifier));
    }
    Text row = WorkTable.row(shelf.partition);
    byte[] value = scan(Range.exact(row, new Text(shelf.name), new Text(qualifier)));
    if (value == null) {
      throw new Failure(
          Failure.Kind.LOST,
          "block " + qualifier + " of " + shelf.name + " is not in the work table");
    }
    return ByteBuffer.wrap(value);
  }

  private ByteBuffer fromSnapshot(String row) {
    byte[] value = scan(Range.exact(row, "", ""));
    ByteBuffer body = value == null ? null : SnapshotCells.unseal(index.id, row, value);
    if (body != null) {
      return body;
    }
    String problem = value == null ? "is missing" : "fails its checksum";
    throw new Failure(
        Failure.Kind.DAMAGED,
        String.format(
            "the snapshot '%s' is damaged, or has been replaced since it was opened: its row '%s' %s",
            table, row, problem));
  }

  /** One short scan for each cell, so that nothing is read ahead of the budget or left open. */
  private byte[] scan(Range cell) {
    Scanner scanner = idleScanners.poll();
    if (scanner == null) {
      synchronized (task) {
        scanner = task.caller().scan(table);
      }
    }
    scanner.setRange(cell);
    byte[] value = null;
    try {
      for (Map.Entry<Key, Value> found : scanner) {
        value = found.getValue().get();
      }
    } catch (RuntimeException e) {
      throw index.table == null ? e : CallerClient.explained(e, table);
    }
    idleScanners.add(scanner);
    synchronized (task) {
      task.usage().tileBytesRead += value == null ? 0 : value.length;
    }
    return value;
  }
}
