package graphulo.gateway;

import com.google.common.base.Throwables;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** A bound on waiting for Hadoop, which tries a name node behind a firewall for many minutes. */
public final class HadoopTimeout {
  public static final Duration LIMIT = Duration.ofSeconds(15);

  private static final ExecutorService THREADS = Executors.newCachedThreadPool();

  private HadoopTimeout() {}

  /** Work that takes longer is left to run on. */
  public static void run(Errors.Action work) throws IOException {
    Future<?> outcome =
        THREADS.submit(
            () -> {
              work.run();
              return null;
            });
    try {
      outcome.get(LIMIT.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      Throwables.throwIfInstanceOf(e.getCause(), IOException.class);
      throw new IOException(e.getCause());
    } catch (TimeoutException e) {
      throw new IOException("no answer in " + LIMIT.toSeconds() + " seconds", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    }
  }
}
