package graphulo.embedded;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/** Has a file go to the disk while it is written, so that little is left for its last sync. */
final class EarlySync extends FilterOutputStream {
  private static final int BYTES_PER_SYNC = 2 << 20;

  private final FileChannel file;
  private Future<?> sync;
  private long unsynced;

  EarlySync(OutputStream out, Path path) throws IOException {
    super(out);
    file = FileChannel.open(path);
  }

  @Override
  public void write(byte[] bytes, int from, int length) throws IOException {
    out.write(bytes, from, length);
    unsynced += length;
    if (unsynced >= BYTES_PER_SYNC && (sync == null || sync.isDone())) {
      awaitSync();
      unsynced = 0;
      FutureTask<?> next =
          new FutureTask<>(
              () -> {
                file.force(false);
                return null;
              });
      new Thread(next, "early sync").start();
      sync = next;
    }
  }

  @Override
  public void close() throws IOException {
    try (file) {
      super.close();
      awaitSync();
    }
  }

  /** A failure must fail the file, since the system reports it to one sync only. */
  private void awaitSync() throws IOException {
    try {
      if (sync != null) {
        Uninterruptibles.getUninterruptibly(sync);
      }
    } catch (ExecutionException e) {
      throw new IOException("the disk refused a sync", e.getCause());
    }
  }
}
