package graphulo.server.store;

import graphulo.server.Failure;
import graphulo.server.block.Block;
import graphulo.server.task.Task;
import graphulo.server.workspace.Disk;

/** Stops a task before it fills the disk, whatever its output was estimated to be. */
final class DiskGuard {
  private static final long BYTES_PER_CHECK = 8 << 20;

  private final Task task;
  private final boolean isCompacted;
  private long written;
  private long nextCheck = BYTES_PER_CHECK;

  /** Output that {@code isCompacted} will need its own size again, while Accumulo rewrites it. */
  DiskGuard(Task task, boolean isCompacted) {
    this.task = task;
    this.isCompacted = isCompacted;
  }

  void beforeWriting(Block block) {
    beforeWriting(block.bytes());
  }

  void beforeWriting(long bytes) {
    written += bytes;
    if (written >= nextCheck) {
      nextCheck = written + BYTES_PER_CHECK;
      // Each of the server's tasks has written about as much, and may go on until its next check.
      long needed = Task.running() * (BYTES_PER_CHECK + (isCompacted ? written : 0));
      if (Disk.spareBytes(task::property) < needed) {
        throw new Failure(
            Failure.Kind.DISK_FULL, "it would fill the disk that holds Accumulo's tables");
      }
    }
  }
}
