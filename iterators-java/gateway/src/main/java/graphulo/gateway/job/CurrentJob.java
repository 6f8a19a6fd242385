package graphulo.gateway.job;

import graphulo.gateway.thrift.ErrorKind;
import graphulo.gateway.thrift.GatewayError;
import graphulo.gateway.thrift.Job;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/**
 * What one session is working on. The gateway sees only steps, so a job is a series of them with no
 * long pause. That makes a job of a user's own loop too.
 */
public final class CurrentJob {
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(2);

  /** A job that has paused for longer is not listed, since it has most likely ended. */
  private static final Duration LISTED_PAUSE = Duration.ofMillis(300);

  private static final int MOST_CHARACTERS = 200;

  /** Work in hand. Closing it says that it is over. */
  public final class Step implements AutoCloseable {
    private final Consumer<GatewayError> stop;

    private Step(Consumer<GatewayError> stop) {
      this.stop = stop;
    }

    @Override
    public void close() {
      synchronized (CurrentJob.this) {
        if (running.remove(this)) {
          pausedAt = System.nanoTime();
        }
      }
    }
  }

  private final String session;
  private final Set<Step> running = new HashSet<>();
  private long serial;
  private Job job;
  private long beganAt;
  private long pausedAt;
  private boolean isCancelled;

  public CurrentJob(String session) {
    this.session = session;
  }

  /** Takes what stops the step if the job is cancelled, and throws if it has been already. */
  public synchronized Step begin(String activity, Consumer<GatewayError> stop) throws GatewayError {
    if (job == null || hasPaused(LONGEST_PAUSE)) {
      job = new Job().setId(session.substring(0, 8) + "-" + ++serial);
      beganAt = System.nanoTime();
      isCancelled = false;
    }
    if (isCancelled) {
      GatewayError error = cancellation();
      forgetIfCancelled();
      throw error;
    }
    job.setStep(job.step + 1)
        .setActivity(activity.substring(0, Math.min(MOST_CHARACTERS, activity.length())))
        .unsetProgress();
    Step step = new Step(stop);
    running.add(step);
    return step;
  }

  public synchronized void noteProgress(double progress) {
    if (job != null && progress >= 0 && progress <= 1) {
      job.setProgress(progress);
    }
  }

  /** To be called when the client has been told, so that what it does next is another job. */
  public synchronized void forgetIfCancelled() {
    job = isCancelled ? null : job;
  }

  /** Null if there is none to list. */
  synchronized Job state() {
    return job == null || isCancelled || hasPaused(LISTED_PAUSE)
        ? null
        : job.deepCopy().setSeconds((System.nanoTime() - beganAt) / 1e9);
  }

  synchronized void cancel(String id) {
    if (job != null && job.id.equals(id)) {
      isCancelled = true;
      GatewayError error = cancellation();
      Set.copyOf(running).forEach(step -> step.stop.accept(error));
    }
  }

  private boolean hasPaused(Duration pause) {
    return running.isEmpty() && System.nanoTime() - pausedAt > pause.toNanos();
  }

  private GatewayError cancellation() {
    return new GatewayError(
        ErrorKind.CANCELLED,
        "The job " + job.id + " was cancelled. The connection is still open for other work.");
  }
}
