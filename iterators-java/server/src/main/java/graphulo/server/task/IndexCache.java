package graphulo.server.task;

import graphulo.server.Failure;
import graphulo.server.kernel.graph.Tiles;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/**
 * The decoded tiles and pages of indexed matrices. They stay within the memory budget, and give way
 * to any task that needs the room, except while a kernel has them pinned.
 */
public final class IndexCache {
  private static final long SWEEP_SECONDS = 30;

  /** An analyst pauses between one algorithm on a snapshot and the next. */
  private static final long SHARED_SECONDS = 600;

  /** For each value: the entry of the map, its key, and the value's own objects. */
  public static final int OVERHEAD_BYTES = 384;

  private static final Map<Key, Entry> BY_RECENCY = new LinkedHashMap<>(16, 0.75f, true);
  private static boolean sweepIsDue;

  private IndexCache() {}

  /** Names a value. Whoever can make its scope has shown that they may read it. */
  public static final class Key {
    private final String scope;
    private final String shelf;
    private final String what;

    /** Whether it outlasts the connection. */
    private final boolean isShared;

    public Key(String scope, String shelf, String what, boolean isShared) {
      this.scope = scope;
      this.shelf = shelf;
      this.what = what;
      this.isShared = isShared;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Key
          && scope.equals(((Key) other).scope)
          && shelf.equals(((Key) other).shelf)
          && what.equals(((Key) other).what);
    }

    @Override
    public int hashCode() {
      return Objects.hash(scope, shelf, what);
    }
  }

  private static final class Entry {
    final Object value;
    final long bytes;
    int pins;
    long usedAt = System.nanoTime();

    Entry(Object value, long bytes) {
      this.value = value;
      this.bytes = bytes + OVERHEAD_BYTES;
    }
  }

  /** A value, and whether its borrower may hold on to it until the lease ends. */
  public static final class Loan<V> {
    public final V value;
    public final boolean isPinned;

    private Loan(V value, boolean isPinned) {
      this.value = value;
      this.isPinned = isPinned;
    }
  }

  /**
   * One kernel's pins. Once they fill its allowance, further tiles pass through without displacing
   * any: in a loop over all tiles, the least recently used is the next to be wanted.
   */
  public static final class Lease implements Task.Held {
    private final Limits limits;
    private final UserShare share;
    private final Set<Entry> pinned = new HashSet<>();
    private long spareBytes;

    public Lease(Task task) {
      limits = task.limits();
      share = task.share();
      task.hold(this);
    }

    /** How much may be pinned of tiles that do not all fit. */
    public void allow(long bytes) {
      spareBytes = bytes;
    }

    public <V> Loan<V> borrow(Key key, long bytes, Tiles.Keeping keeping, Supplier<V> make) {
      return borrow(key, made -> bytes, keeping, make);
    }

    @SuppressWarnings("unchecked") // A key's maker always gives the same type.
    public <V> Loan<V> borrow(
        Key key, ToLongFunction<V> size, Tiles.Keeping keeping, Supplier<V> make) {
      Entry entry = find(key);
      if (entry == null) {
        V value = make.get();
        entry = new Entry(value, size.applyAsLong(value));
      }
      if (keeping == Tiles.Keeping.NEVER || !afford(this, entry, keeping)) {
        return new Loan<>((V) entry.value, false);
      }
      Entry kept = admit(limits, key, entry, this);
      if (kept == null && keeping == Tiles.Keeping.ALWAYS) {
        throw new Failure(Failure.Kind.BUSY, "other work holds the memory budget");
      }
      return new Loan<>((V) (kept == null ? entry : kept).value, kept != null);
    }

    @Override
    public void release() {
      unpin(this);
    }
  }

  private static synchronized boolean afford(Lease lease, Entry entry, Tiles.Keeping keeping) {
    if (lease.pinned.contains(entry)) {
      return true;
    }
    if (keeping == Tiles.Keeping.ALWAYS) {
      lease.share.require(entry.bytes);
      return true;
    }
    boolean fits = entry.bytes <= lease.spareBytes && lease.share.take(entry.bytes);
    lease.spareBytes -= fits ? entry.bytes : 0;
    return fits;
  }

  private static synchronized void unpin(Lease lease) {
    for (Entry entry : lease.pinned) {
      entry.pins--;
      entry.usedAt = System.nanoTime();
    }
    lease.pinned.clear();
  }

  /** The value, made now if need be, for a use so short that it needs no pin. */
  @SuppressWarnings("unchecked") // A key's maker always gives the same type.
  public static <V> V get(Task task, Key key, Supplier<V> make, ToLongFunction<V> size) {
    Entry entry = find(key);
    if (entry != null) {
      return (V) entry.value;
    }
    V value = make.get();
    admit(task.limits(), key, new Entry(value, size.applyAsLong(value)), null);
    return value;
  }

  /** Lets go of what was made from any of these runs of the work table. */
  public static synchronized void forget(Task task, List<Run> runs) {
    Set<String> names = runs.stream().map(run -> run.name).collect(Collectors.toSet());
    evictEach((key, entry) -> key.scope.equals(task.tableId()) && names.contains(key.shelf));
  }

  static synchronized boolean evictOne() {
    for (Iterator<Entry> entries = BY_RECENCY.values().iterator(); entries.hasNext(); ) {
      Entry entry = entries.next();
      if (entry.pins == 0) {
        entries.remove();
        Memory.giveBack(entry.bytes);
        return true;
      }
    }
    return false;
  }

  private static synchronized Entry find(Key key) {
    Entry entry = BY_RECENCY.get(key);
    if (entry != null) {
      entry.usedAt = System.nanoTime();
    }
    return entry;
  }

  /** The entry that the cache has for the key afterwards, or null if there is no room for one. */
  private static Entry admit(Limits limits, Key key, Entry entry, Lease lease) {
    Entry known = keep(key, null, lease);
    if (known != null) {
      return known;
    }
    // Outside this class's lock, since making room takes those of the other caches.
    return Memory.takeByEvicting(limits, entry.bytes) ? keep(key, entry, lease) : null;
  }

  private static synchronized Entry keep(Key key, Entry paidFor, Lease lease) {
    Entry entry = BY_RECENCY.get(key);
    if (paidFor != null && entry != null) {
      Memory.giveBack(paidFor.bytes);
    } else if (paidFor != null) {
      entry = paidFor;
      BY_RECENCY.put(key, entry);
      scheduleSweep();
    }
    if (entry != null && lease != null && lease.pinned.add(entry)) {
      entry.pins++;
    }
    return entry;
  }

  private static void evictEach(BiPredicate<Key, Entry> wanted) {
    BY_RECENCY
        .entrySet()
        .removeIf(
            each -> {
              boolean goes =
                  each.getValue().pins == 0 && wanted.test(each.getKey(), each.getValue());
              Memory.giveBack(goes ? each.getValue().bytes : 0);
              return goes;
            });
  }

  private static void scheduleSweep() {
    if (!sweepIsDue && !BY_RECENCY.isEmpty()) {
      sweepIsDue = true;
      CompletableFuture.delayedExecutor(SWEEP_SECONDS, TimeUnit.SECONDS, Runnable::run)
          .execute(IndexCache::sweep);
    }
  }

  private static synchronized void sweep() {
    sweepIsDue = false;
    long now = System.nanoTime();
    evictEach(
        (key, entry) ->
            TimeUnit.NANOSECONDS.toSeconds(now - entry.usedAt)
                >= (key.isShared ? SHARED_SECONDS : SWEEP_SECONDS));
    scheduleSweep();
  }
}
