package graphulo.server.task;

import java.lang.management.ManagementFactory;
import org.apache.accumulo.core.iterators.IteratorEnvironment;

/** The memory that the administrator's settings let all of our work on this server take. */
public final class Limits {
  private static final int MIN_BLOCK_ENTRIES = 16;
  private static final int MAX_BLOCK_ENTRIES = 1 << 17;
  private static final int BUDGET_BYTES_PER_BLOCK_ENTRY = 4096;
  private static final int BYTES_PER_ENTRY = 16;

  private static final boolean HAS_G1 =
      ManagementFactory.getGarbageCollectorMXBeans().stream()
          .anyMatch(collector -> collector.getName().startsWith("G1"));

  public final Heap heap;

  /** The memory budget, in bytes. */
  public final long budget;

  public final int blockEntries;

  public Limits(IteratorEnvironment environment) {
    heap =
        new Heap(
            Runtime.getRuntime().maxMemory(), environment.getPluginEnv().getConfiguration()::get);
    budget = heap.budget;
    long affordable = budget / BUDGET_BYTES_PER_BLOCK_ENTRY;
    if (HAS_G1) {
      // G1 gives an array of over half a region whole regions to itself, and never moves it. The
      // in-memory maps hold hundreds of blocks, which would cut the free space into small pieces.
      long region = Math.max(1 << 20, Long.highestOneBit(heap.total / 2048));
      affordable = Math.min(affordable, region / 2 / BYTES_PER_ENTRY);
    }
    blockEntries = (int) Math.max(MIN_BLOCK_ENTRIES, Math.min(MAX_BLOCK_ENTRIES, affordable));
  }

  /** How many bytes make a block, for when labels are long. */
  public long blockBytes() {
    return (long) BYTES_PER_ENTRY * blockEntries;
  }
}
