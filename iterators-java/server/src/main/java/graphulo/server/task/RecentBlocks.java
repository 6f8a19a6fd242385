package graphulo.server.task;

import graphulo.server.block.Block;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Decoded copies of the work-table blocks that this server wrote or read last, since the next step
 * mostly wants those. They take only memory that nobody needs, and are the first to give it up.
 */
public final class RecentBlocks {
  private static final double MOST_OF_BUDGET = 0.25;
  private static final long IDLE_SECONDS = 30;

  /** The entry of the map, its key, and the block's objects. */
  private static final int OVERHEAD_BYTES = 640;

  private static final Map<String, Block> BY_RECENCY = new LinkedHashMap<>(16, 0.75f, true);
  private static long heldBytes;
  private static boolean wasUsed;
  private static boolean sweepIsDue;

  private RecentBlocks() {}

  public static synchronized Block get(Task task, Run run, int number) {
    wasUsed = true;
    return BY_RECENCY.get(key(task, run, number));
  }

  /** The block must share no array, as one just decoded does not. */
  public static synchronized void offer(Task task, Run run, int number, Block block) {
    forget(task, run, number);
    long most = (long) (task.limits().budget * MOST_OF_BUDGET);
    while (heldBytes + bytes(block) > most) {
      if (!evictOne()) {
        return;
      }
    }
    if (Memory.takeIfFree(task.limits(), bytes(block))) {
      heldBytes += bytes(block);
      BY_RECENCY.put(key(task, run, number), block);
      wasUsed = true;
      scheduleSweep();
    }
  }

  public static synchronized void forget(Task task, Run run, int number) {
    Block block = BY_RECENCY.remove(key(task, run, number));
    if (block != null) {
      release(block);
    }
  }

  static synchronized boolean evictOne() {
    Iterator<Block> oldestFirst = BY_RECENCY.values().iterator();
    if (!oldestFirst.hasNext()) {
      return false;
    }
    release(oldestFirst.next());
    oldestFirst.remove();
    return true;
  }

  private static void release(Block block) {
    heldBytes -= bytes(block);
    Memory.giveBack(bytes(block));
  }

  private static void scheduleSweep() {
    if (!sweepIsDue && !BY_RECENCY.isEmpty()) {
      sweepIsDue = true;
      wasUsed = false;
      CompletableFuture.delayedExecutor(IDLE_SECONDS, TimeUnit.SECONDS, Runnable::run)
          .execute(RecentBlocks::sweep);
    }
  }

  private static synchronized void sweep() {
    sweepIsDue = false;
    if (!wasUsed) {
      BY_RECENCY.values().forEach(RecentBlocks::release);
      BY_RECENCY.clear();
    }
    scheduleSweep();
  }

  private static long bytes(Block block) {
    return block.bytes() + OVERHEAD_BYTES;
  }

  /** Private to the task's table, so only those who could read a block anyway can reach it. */
  private static String key(Task task, Run run, int number) {
    return task.tableId() + " " + run.name + " " + number;
  }
}
