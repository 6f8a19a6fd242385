package graphulo.gateway;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;

/** A session's work that no call waits for, except logout. */
public final class BackgroundWork {
  private final ExecutorService threads = Executors.newCachedThreadPool();

  /** A thread for each job, so that no other can hold up the lease. */
  private final ScheduledExecutorService timer = Executors.newScheduledThreadPool(4);

  public <T> Future<T> submit(Callable<T> work) {
    return threads.submit(work);
  }

  public void run(String action, Errors.Action work) {
    try {
      threads.execute(() -> Errors.logIfFails(action, work));
    } catch (RejectedExecutionException afterLogout) {
      Errors.logIfFails(action, work);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Failures are logged, and the next turn retries.
  public void repeat(String action, Duration period, Errors.Action work) {
    timer.scheduleWithFixedDelay(
        () -> Errors.logIfFails(action, work), period.toMillis(), period.toMillis(), MILLISECONDS);
  }

  public void stopRepeating() {
    timer.shutdown();
    Uninterruptibles.awaitTerminationUninterruptibly(timer);
  }

  public void finish() {
    threads.shutdown();
    Uninterruptibles.awaitTerminationUninterruptibly(threads);
  }
}
