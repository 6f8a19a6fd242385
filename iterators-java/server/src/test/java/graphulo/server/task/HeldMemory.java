package graphulo.server.task;

/** Tells a leak from the recent blocks, which any task may take back. */
public final class HeldMemory {
  private HeldMemory() {}

  public static long bytes() {
    boolean evicted = true;
    while (evicted) {
      evicted = RecentBlocks.evictOne();
    }
    return Memory.inUse();
  }
}
