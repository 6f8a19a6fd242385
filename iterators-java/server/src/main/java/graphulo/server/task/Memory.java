package graphulo.server.task;

import graphulo.server.Failure;
import graphulo.server.kernel.Resources.Reservation;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;

/**
 * One holder's share of the memory budget. It never waits: it fails as busy where waiting would
 * help, and the client tries again.
 */
public final class Memory implements AutoCloseable {
  private static final AtomicLong SERVER_TOTAL = new AtomicLong();

  private final long budget;
  private final long most;
  private final Set<Object> lenders = new HashSet<>();
  private long held;
  private long borrowed;

  /** Is told of each change, and may refuse it by throwing. */
  private final LongConsumer share;

  /** A holder that may have at most this many bytes, even on an idle server. */
  public Memory(Limits limits, long most) {
    this(limits, most, growth -> {});
  }

  Memory(Limits limits, long most, LongConsumer share) {
    this.share = share;
    budget = limits.budget;
    this.most = most;
  }

  /** The bytes that all holders on this server have now. */
  public static long inUse() {
    return SERVER_TOTAL.get();
  }

  /** For what is not worth an eviction. */
  static boolean takeIfFree(Limits limits, long bytes) {
    long before = SERVER_TOTAL.get();
    return before + bytes <= limits.budget && SERVER_TOTAL.compareAndSet(before, before + bytes);
  }

  /** For what is worth more than the least recently used of what the server has cached. */
  static boolean takeByEvicting(Limits limits, long bytes) {
    return take(limits.budget, bytes);
  }

  private static boolean take(long budget, long bytes) {
    while (SERVER_TOTAL.addAndGet(bytes) > budget && bytes > 0) {
      SERVER_TOTAL.addAndGet(-bytes);
      if (!RecentBlocks.evictOne() && !OperandCache.evictOne() && !IndexCache.evictOne()) {
        return false;
      }
    }
    return true;
  }

  static void giveBack(long bytes) {
    SERVER_TOTAL.addAndGet(-bytes);
  }

  public Reservation reserve() {
    return new Reservation() {
      private long size;

      @Override
      public void atLeast(long bytes) {
        if (bytes > size) {
          resize(held + bytes - size);
          size = bytes;
        }
      }
    };
  }

  long held() {
    return held;
  }

  /** How much more this holder could have on an idle server. */
  long room() {
    return most - held - borrowed;
  }

  /** Counts towards this holder's limit memory that it depends on, but that another holds. */
  void borrow(Object lender, long bytes) {
    if (lenders.add(lender)) {
      share.accept(bytes);
      borrowed += bytes;
    }
  }

  void resize(long bytes) {
    long growth = bytes - held;
    if (budget == 0) {
      throw new Failure(
          Failure.Kind.OUT_OF_MEMORY,
          "a tablet server's caches and in-memory maps leave nothing of its heap for the work");
    }
    if (growth > room()) {
      // With a shared operand in the way, a smaller one may yet make room.
      throw new Failure(
          growth <= room() + borrowed ? Failure.Kind.OPERAND_TOO_LARGE : Failure.Kind.OUT_OF_MEMORY,
          "the work needs more than the " + (most >> 10) + " KiB that a tablet server allows it");
    }
    share.accept(growth);
    if (!take(budget, growth)) {
      share.accept(-growth);
      throw new Failure(Failure.Kind.BUSY, "other work holds the memory budget");
    }
    held = bytes;
  }

  @Override
  public void close() {
    SERVER_TOTAL.addAndGet(-held);
    held = 0;
  }
}
