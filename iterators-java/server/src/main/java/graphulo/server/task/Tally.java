package graphulo.server.task;

/** What a layout has met, from which the client can tell why a matrix came out empty. */
public final class Tally {
  public long cells;

  // Of the cells that were held against a window of time.
  private long earliest = Long.MAX_VALUE;
  private long latest = Long.MIN_VALUE;

  public void addTime(long time) {
    earliest = Math.min(earliest, time);
    latest = Math.max(latest, time);
  }

  void add(Tally other) {
    cells += other.cells;
    earliest = Math.min(earliest, other.earliest);
    latest = Math.max(latest, other.latest);
  }
}
