package graphulo.gateway.scan;

import com.google.common.util.concurrent.Uninterruptibles;
import graphulo.gateway.thrift.Cell;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Iterator;
import java.util.Map;
import org.apache.accumulo.core.data.ByteSequence;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;

/**
 * Moves a scanner's entries into a buffer, and stops the scan on the tablet servers when told to.
 *
 * <p>Accumulo's client can close only a scan whose id it holds; any other runs on for a minute or
 * more. A batch scanner learns the id from a server's first reply, and a plain scanner forgets it
 * when interrupted in a call. So neither may be interrupted at once.
 */
final class ScanReader extends Thread {
  /** A busy scan replies after tserver.scan.results.max.timeout, by default a second. */
  private static final Duration REPLY = Duration.ofMillis(1500);

  /** A plain scanner stops by itself at the next reply, so this is only for a stalled server. */
  private static final Duration LATE_REPLY = Duration.ofSeconds(10);

  /** Lets a closed scanner's threads send their last call before the client can be closed. */
  private static final Duration FAREWELL = Duration.ofMillis(100);

  private final ScanSource source;
  private final ScanBuffer buffer;
  private volatile long sentNanos = System.nanoTime();
  private volatile boolean stopping;
  private volatile boolean exhausted;

  ScanReader(ScanSource source, ScanBuffer buffer) {
    super("scan-reader");
    this.source = source;
    this.buffer = buffer;
  }

  @Override
  public void run() {
    try {
      Iterator<Map.Entry<Key, Value>> entries = source.entries();
      sentNanos = System.nanoTime();
      while (entries.hasNext()) {
        buffer.put(cell(entries.next()));
      }
      exhausted = true;
      buffer.finish();
    } catch (InterruptedException | RuntimeException | Error e) {
      if (!stopping) {
        buffer.fail(source.explain(e));
      }
    }
  }

  /**
   * A plain scanner asks this between its calls, and then gives up with the id intact. Sockets ask
   * it too, in the middle of a call, and must hear nothing of the stop.
   */
  @Override
  public boolean isInterrupted() {
    return super.isInterrupted() || (stopping && isAskedByTheScanner());
  }

  private static boolean isAskedByTheScanner() {
    return StackWalker.getInstance()
        .walk(frames -> frames.skip(2).limit(1).anyMatch(ScanReader::isOfTheScanner));
  }

  private static boolean isOfTheScanner(StackWalker.StackFrame frame) {
    return frame.getClassName().endsWith(".ThriftScanner");
  }

  void stopScan() {
    if (exhausted) {
      source.close();
      return;
    }
    stopping = true;
    Uninterruptibles.joinUninterruptibly(
        this, source.isBatch() ? REPLY.minusNanos(System.nanoTime() - sentNanos) : LATE_REPLY);
    source.close();
    interrupt();
    Uninterruptibles.sleepUninterruptibly(FAREWELL);
  }

  private Cell cell(Map.Entry<Key, Value> entry) {
    Key key = entry.getKey();
    Cell cell =
        new Cell(
                wrap(key.getRowData()),
                wrap(key.getColumnFamilyData()),
                wrap(key.getColumnQualifierData()),
                wrap(key.getColumnVisibilityData()))
            .setValue(ByteBuffer.wrap(entry.getValue().get()));
    return source.wantsTimestamps() ? cell.setTimestamp(key.getTimestamp()) : cell;
  }

  private static ByteBuffer wrap(ByteSequence bytes) {
    return ByteBuffer.wrap(bytes.toArray());
  }
}
