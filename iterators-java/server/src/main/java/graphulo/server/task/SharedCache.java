package graphulo.server.task;

import graphulo.server.Failure;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Values that a server's tasks share. Each is made once, stays while any task leases it, and is
 * disposed of soon after the last. General caches cannot keep an entry for as long as it is in use.
 */
final class SharedCache<V> {
  private static final long IDLE_SECONDS = 30;
  private static final long WAIT_MILLIS = 100;

  private final Map<String, Entry> byRecency = new LinkedHashMap<>(16, 0.75f, true);
  private final Consumer<V> dispose;
  private boolean sweepIsDue;

  private final class Entry implements Task.Held {
    private final ReentrantLock making = new ReentrantLock();
    private final String key;
    private V value;
    private int leases;
    private long releasedAt;

    Entry(String key) {
      this.key = key;
    }

    @Override
    public void release() {
      synchronized (SharedCache.this) {
        leases--;
        releasedAt = System.nanoTime();
        scheduleSweep();
      }
    }
  }

  SharedCache(Consumer<V> dispose) {
    this.dispose = dispose;
  }

  /** The value, made now if need be, and held until the task ends. */
  V lease(String key, Task task, Supplier<V> make) {
    Entry entry;
    synchronized (this) {
      entry = byRecency.computeIfAbsent(key, Entry::new);
      entry.leases++;
    }
    task.hold(entry);
    try {
      while (!entry.making.tryLock(WAIT_MILLIS, TimeUnit.MILLISECONDS)) {
        task.checkWanted();
      }
    } catch (InterruptedException e) {
      throw new Failure(Failure.Kind.INTERRUPTED, "the scan was closed", e);
    }
    try {
      if (entry.value == null) {
        entry.value = make.get();
      }
      return entry.value;
    } finally {
      entry.making.unlock();
    }
  }

  /** Disposes of the least recently used value that no task holds, if there is one. */
  boolean evictOne() {
    return evictOne(entry -> true);
  }

  /** The same for all that no task holds, and whose keys match. */
  void evictAll(Predicate<String> keys) {
    evictEach(entry -> keys.test(entry.key));
  }

  private void evictEach(Predicate<Entry> wanted) {
    boolean evicted;
    do {
      evicted = evictOne(wanted);
    } while (evicted);
  }

  private synchronized boolean evictOne(Predicate<Entry> wanted) {
    for (Iterator<Entry> entries = byRecency.values().iterator(); entries.hasNext(); ) {
      Entry entry = entries.next();
      if (entry.leases == 0 && wanted.test(entry)) {
        entries.remove();
        if (entry.value != null) {
          dispose.accept(entry.value);
        }
        return true;
      }
    }
    return false;
  }

  private void scheduleSweep() {
    if (!sweepIsDue && !byRecency.isEmpty()) {
      sweepIsDue = true;
      CompletableFuture.delayedExecutor(IDLE_SECONDS, TimeUnit.SECONDS, Runnable::run)
          .execute(this::sweep);
    }
  }

  private synchronized void sweep() {
    sweepIsDue = false;
    long idleSince = System.nanoTime() - TimeUnit.SECONDS.toNanos(IDLE_SECONDS);
    evictEach(entry -> entry.releasedAt - idleSince < 0);
    scheduleSweep();
  }
}
