package graphulo.gateway.scan;

import graphulo.gateway.thrift.Cell;
import graphulo.gateway.thrift.GatewayError;
import graphulo.gateway.thrift.ScanBatch;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** The next batch of a scan. It holds at most a fixed number of bytes, and one cell more. */
final class ScanBuffer {
  private static final int FULL_BYTES = 4 << 20;
  private static final int OVERHEAD_PER_CELL = 400;

  /** A short scan's end is close behind its first cell; waiting for it saves round trips. */
  private static final Duration LINGER = Duration.ofMillis(5);

  private List<Cell> cells = new ArrayList<>();
  private long bytes;
  private boolean finished;
  private GatewayError failure;

  /** Discards the cell if the scan has failed or been closed. */
  synchronized void put(Cell cell) throws InterruptedException {
    while (isFull() && failure == null) {
      wait();
    }
    if (failure != null) {
      return;
    }
    cells.add(cell);
    bytes +=
        (long) OVERHEAD_PER_CELL
            + cell.row.remaining()
            + cell.family.remaining()
            + cell.qualifier.remaining()
            + cell.visibility.remaining()
            + cell.value.remaining();
    if (cells.size() == 1 || isFull()) {
      notifyAll();
    }
  }

  synchronized void finish() {
    finished = failure == null;
    notifyAll();
  }

  synchronized void fail(GatewayError error) {
    failure = error;
    notifyAll();
  }

  /** Hands over the cells that came before a failure first. */
  synchronized ScanBatch take(Duration timeout) throws GatewayError, InterruptedException {
    awaitEndOr(() -> !cells.isEmpty(), timeout);
    if (!cells.isEmpty()) {
      awaitEndOr(this::isFull, LINGER);
    } else if (failure != null) {
      throw failure;
    }
    ScanBatch batch = new ScanBatch(cells, !finished);
    cells = new ArrayList<>();
    bytes = 0;
    notifyAll();
    return batch;
  }

  private void awaitEndOr(BooleanSupplier condition, Duration timeout) throws InterruptedException {
    long left = timeout.toNanos();
    long deadline = System.nanoTime() + left;
    while (left > 0 && !finished && failure == null && !condition.getAsBoolean()) {
      TimeUnit.NANOSECONDS.timedWait(this, left);
      left = deadline - System.nanoTime();
    }
  }

  private boolean isFull() {
    return bytes >= FULL_BYTES;
  }
}
