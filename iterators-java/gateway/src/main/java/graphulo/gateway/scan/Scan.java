package graphulo.gateway.scan;

import graphulo.gateway.BackgroundWork;
import graphulo.gateway.thrift.ErrorKind;
import graphulo.gateway.thrift.GatewayError;
import graphulo.gateway.thrift.ScanBatch;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;

/** A scan that a background thread reads ahead, so that a call never blocks on Accumulo. */
public final class Scan {
  /** A closed socket is noticed only between calls. */
  private static final int LONGEST_WAIT_MILLIS = 2000;

  private final long id;
  private final BackgroundWork background;
  private final Runnable onClose;
  private final ScanBuffer buffer = new ScanBuffer();
  private final ScanReader reader;
  private final AtomicBoolean closed = new AtomicBoolean();
  private final AtomicBoolean stopped = new AtomicBoolean();

  public Scan(long id, ScanSource source, BackgroundWork background, Runnable onClose) {
    this.id = id;
    this.background = background;
    this.onClose = onClose;
    reader = new ScanReader(source, buffer);
  }

  public long id() {
    return id;
  }

  public void start() {
    reader.start();
  }

  public ScanBatch read(int waitMillis) throws GatewayError, InterruptedException {
    boolean more = false;
    try {
      ScanBatch batch = buffer.take(Duration.ofMillis(Math.min(waitMillis, LONGEST_WAIT_MILLIS)));
      more = batch.more;
      return batch;
    } finally {
      if (!more) {
        close();
      }
    }
  }

  public boolean isClosed() {
    return closed.get();
  }

  public void close() {
    if (closed.compareAndSet(false, true)) {
      stop(new GatewayError(ErrorKind.SESSION_ENDED, "the scan or its session has been closed."));
      onClose.run();
    }
  }

  /** Stops the servers' work, and leaves the scan open for its reader to learn why. */
  public void stop(GatewayError reason) {
    if (stopped.compareAndSet(false, true)) {
      buffer.fail(reason);
      background.run("close a scan", reader::stopScan);
    }
  }
}
