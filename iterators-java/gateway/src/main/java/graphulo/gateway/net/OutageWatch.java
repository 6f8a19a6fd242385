package graphulo.gateway.net;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import graphulo.gateway.Errors;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/** Accumulo's client waits for ever for a cluster that is down. This ends the calls that wait. */
public final class OutageWatch {
  /** In seconds. The system property is for tests, which cannot wait two minutes. */
  private static final int PATIENCE = Integer.getInteger("graphulo.outage", 120);

  /** A call that needs nothing of what is down is over long before. */
  private static final int SECONDS_IN_A_CALL = 5;

  interface Waiter {
    boolean isInCall();

    void giveUp(String reason);
  }

  /** Counted, not read from a clock, so that a machine that wakes from sleep starts at none. */
  private final AtomicInteger secondsDown = new AtomicInteger();

  private final Map<Waiter, AtomicInteger> secondsInCall = new ConcurrentHashMap<>();

  @SuppressWarnings("FutureReturnValueIgnored") // Failures are logged, and the next turn retries.
  public OutageWatch(BooleanSupplier isUp) {
    ScheduledExecutorService timer =
        Executors.newScheduledThreadPool(2, new ThreadFactoryBuilder().setDaemon(true).build());
    Errors.Action look =
        () -> {
          if (isUp.getAsBoolean()) {
            secondsDown.set(0);
          }
        };
    timer.scheduleWithFixedDelay(() -> Errors.logIfFails("find the manager", look), 1, 1, SECONDS);
    timer.scheduleWithFixedDelay(this::tick, 1, 1, SECONDS);
  }

  void add(Waiter waiter) {
    secondsInCall.put(waiter, new AtomicInteger());
  }

  void remove(Waiter waiter) {
    secondsInCall.remove(waiter);
  }

  private void tick() {
    boolean isPastPatience = secondsDown.incrementAndGet() > PATIENCE;
    String reason =
        "Accumulo has been without its manager, ZooKeeper or any tablet server for "
            + PATIENCE
            + " s";
    secondsInCall.forEach(
        (waiter, seconds) -> {
          if (!isPastPatience || !waiter.isInCall()) {
            seconds.set(0);
          } else if (seconds.incrementAndGet() == SECONDS_IN_A_CALL) {
            new Thread(() -> waiter.giveUp(reason)).start();
          }
        });
  }
}
