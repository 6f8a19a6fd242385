package graphulo.server.block;

import java.util.Arrays;

/** The labels from start, included, to stop, excluded. A null end is open. */
public final class LabelRange {
  public static final LabelRange ALL = new LabelRange(null, null);

  public final byte[] start;
  public final byte[] stop;

  public LabelRange(byte[] start, byte[] stop) {
    this.start = start;
    this.stop = stop;
  }

  public boolean startsAfter(byte[] label) {
    return start != null && Arrays.compareUnsigned(label, start) < 0;
  }

  public boolean endsBefore(byte[] label) {
    return stop != null && Arrays.compareUnsigned(label, stop) >= 0;
  }

  /** Whether any label from first to last, both included, may lie in this range. */
  public boolean overlaps(byte[] first, byte[] last) {
    return !startsAfter(last) && !endsBefore(first);
  }

  /** The labels that both have, or null if there can be none. */
  public LabelRange intersection(LabelRange other) {
    byte[] from = other.start == null || startsAfter(other.start) ? start : other.start;
    byte[] to = other.stop == null || endsBefore(other.stop) ? stop : other.stop;
    LabelRange both = new LabelRange(from, to);
    return from != null && both.endsBefore(from) ? null : both;
  }

  /** The first position of the labels that lie in this range. */
  public int from(Labels labels) {
    return start == null ? 0 : labels.lowerBound(start);
  }

  /** The position after the labels that lie in this range. */
  public int to(Labels labels) {
    return stop == null ? labels.size() : labels.lowerBound(stop);
  }
}
