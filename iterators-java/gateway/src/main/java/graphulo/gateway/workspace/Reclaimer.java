package graphulo.gateway.workspace;

import graphulo.gateway.login.Caller;
import graphulo.gateway.thrift.Workspace;
import graphulo.server.workspace.WorkTable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.accumulo.core.client.AccumuloException;
import org.apache.accumulo.core.client.AccumuloSecurityException;
import org.apache.accumulo.core.client.BatchScanner;
import org.apache.accumulo.core.client.BatchWriter;
import org.apache.accumulo.core.client.IteratorSetting;
import org.apache.accumulo.core.client.TableNotFoundException;
import org.apache.accumulo.core.client.admin.CompactionConfig;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Mutation;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.core.iterators.SortedKeyIterator;
import org.apache.hadoop.io.Text;

/** Gives back the disk space of a work table's dead cells, while its client may be idle. */
public final class Reclaimer {
  public static final Duration PERIOD = Duration.ofSeconds(2);

  /** Tasks go on writing for about two seconds after their scan is closed. */
  private static final Duration UNTIL_TASKS_STOP = Duration.ofSeconds(5);

  /** Fewer cells are not worth rewriting the live ones for. */
  private static final int CELLS_TO_COMPACT = 32;

  private final Caller caller;
  private final Workspace workspace;

  /** The starts of family names, each with the time from which no more such cells can come. */
  private final Map<Text, Long> discarded = new ConcurrentHashMap<>();

  private final AtomicBoolean compactionIsDue = new AtomicBoolean();

  /** The cells deleted since nothing was last waiting to be discarded. */
  private int deletedInThisSpell;

  Reclaimer(Caller caller, Workspace workspace) {
    this.caller = caller;
    this.workspace = workspace;
  }

  public void discard(Text familyPrefix) {
    discarded.put(familyPrefix, System.nanoTime() + UNTIL_TASKS_STOP.toNanos());
  }

  public void compactSoon() {
    compactionIsDue.set(true);
  }

  /** To be called once in every period. */
  public void work() throws AccumuloException, AccumuloSecurityException, TableNotFoundException {
    long began = System.nanoTime();
    Map<Text, Long> inHand = Map.copyOf(discarded);
    int deleted = inHand.isEmpty() ? 0 : delete(inHand.keySet());
    inHand.forEach(
        (prefix, quietFrom) -> {
          if (deleted == 0 && began - quietFrom > 0) {
            discarded.remove(prefix);
          }
        });
    // A task's last few blocks come late, and must not be judged apart from its first.
    deletedInThisSpell = inHand.isEmpty() ? 0 : deletedInThisSpell + deleted;
    boolean isWorthIt = deleted > 0 && deletedInThisSpell >= CELLS_TO_COMPACT;
    if (compactionIsDue.getAndSet(false) || isWorthIt) {
      // Deleted cells take up their space until then.
      CompactionConfig inBackground = new CompactionConfig().setFlush(true).setWait(false);
      caller.client().tableOperations().compact(workspace.table, inBackground);
    }
  }

  private int delete(Iterable<Text> prefixes) throws AccumuloException, TableNotFoundException {
    List<Range> ranges = new ArrayList<>();
    for (int partition = 0; partition < workspace.partitions; partition++) {
      for (Text prefix : prefixes) {
        ranges.add(Range.prefix(WorkTable.row(partition), prefix));
      }
    }
    int deleted = 0;
    try (BatchScanner keys =
            caller.client().createBatchScanner(workspace.table, caller.authorizations(), 4);
        BatchWriter writer = caller.client().createBatchWriter(workspace.table)) {
      keys.setRanges(ranges);
      keys.addScanIterator(new IteratorSetting(100, SortedKeyIterator.class));
      for (Map.Entry<Key, Value> cell : keys) {
        Mutation deletion = new Mutation(cell.getKey().getRow());
        deletion.putDelete(cell.getKey().getColumnFamily(), cell.getKey().getColumnQualifier());
        writer.addMutation(deletion);
        deleted++;
      }
    }
    return deleted;
  }
}
