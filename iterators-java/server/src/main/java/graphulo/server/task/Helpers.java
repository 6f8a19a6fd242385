package graphulo.server.task;

import com.google.common.util.concurrent.Uninterruptibles;
import graphulo.server.Failure;
import graphulo.server.kernel.graph.Crew;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/**
 * A task's own thread, and one more for each idle processor. Each helper takes one of the server's
 * slots, as a task does, since it too may wait for a scan.
 */
public final class Helpers implements Crew, Task.Held {
  private static final long WAIT_MILLIS = 50;

  private final Task task;
  private int helpers;

  public Helpers(Task task, int most) {
    this.task = task;
    task.hold(this);
    while (helpers < most && task.takeIdleSlot()) {
      helpers++;
    }
  }

  @Override
  public int size() {
    return helpers + 1;
  }

  @Override
  public void forEach(int count, Job job) {
    Shift shift = new Shift(count, job);
    List<Thread> threads = new ArrayList<>();
    try {
      for (int member = 1; member < Math.min(size(), count); member++) {
        int number = member;
        Thread thread = new Thread(() -> shift.work(number), "graphulo-helper");
        thread.setDaemon(true);
        thread.start();
        threads.add(thread);
      }
      shift.work(0);
      for (Thread thread : threads) {
        while (thread.isAlive() && shift.failure.get() == null) {
          task.checkWanted();
          thread.join(WAIT_MILLIS);
        }
      }
    } catch (InterruptedException e) {
      shift.fail(new Failure(Failure.Kind.INTERRUPTED, "the scan was closed", e));
    } catch (RuntimeException | Error e) {
      shift.fail(e);
    }
    Throwable failure = shift.failure.get();
    if (failure != null) {
      // None may outlive the task, whose memory and scanners they use.
      threads.forEach(Thread::interrupt);
      threads.forEach(Uninterruptibles::joinUninterruptibly);
      throw Failure.of(failure);
    }
  }

  private final class Shift {
    final AtomicReference<Throwable> failure = new AtomicReference<>();
    private final AtomicInteger next = new AtomicInteger();
    private final int count;
    private final Job job;

    Shift(int count, Job job) {
      this.count = count;
      this.job = job;
    }

    /** Catches even an Error, which would otherwise halt the server. */
    void work(int member) {
      try {
        for (int item = next.getAndIncrement();
            item < count && failure.get() == null;
            item = next.getAndIncrement()) {
          if (member == 0) {
            task.checkWanted();
          }
          job.run(member, item);
        }
      } catch (RuntimeException | Error e) {
        fail(e);
      }
    }

    void fail(Throwable thrown) {
      failure.compareAndSet(null, thrown);
    }
  }

  @Override
  public void release() {
    for (; helpers > 0; helpers--) {
      task.giveBackSlot();
    }
  }
}
