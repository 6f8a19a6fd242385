package graphulo.server.layout;

import com.google.common.primitives.Bytes;
import graphulo.server.Json;
import graphulo.server.block.LabelRange;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Says that each row starts with its edge's source, so that a vertex's edges can be sought. */
public final class SourceInRow implements Json.Complete {
  /** What every version of a Java literal spells as it is, besides letters and digits. */
  private static final String NEVER_ESCAPED = " !#$%&()*+,-.:;<=>?@[]^_{|}~";

  Escaping escaping;

  /** What follows the source, unless the row ends there. Null if it always does. */
  @Json.Optional byte[] separator;

  /** Ascending and disjoint rows that have all edges from these sources, and perhaps others. */
  public List<LabelRange> rowsOf(List<LabelRange> sources) {
    List<LabelRange> rows = new ArrayList<>();
    sources.forEach(each -> addRows(each, rows));
    rows.sort(
        Comparator.comparing(each -> each.start, Comparator.nullsFirst(Arrays::compareUnsigned)));
    List<LabelRange> merged = new ArrayList<>();
    for (LabelRange next : rows) {
      LabelRange last = merged.isEmpty() ? null : merged.get(merged.size() - 1);
      if (last == null || (next.start != null && last.endsBefore(next.start))) {
        merged.add(next);
      } else if (next.stop == null || last.endsBefore(next.stop)) {
        merged.set(merged.size() - 1, new LabelRange(last.start, next.stop));
      }
    }
    return merged;
  }

  private void addRows(LabelRange sources, List<LabelRange> rows) {
    byte[] start = sources.start == null ? new byte[0] : sources.start;
    boolean isOne = Arrays.equals(sources.stop, Arrays.copyOf(start, start.length + 1));
    if (escaping == Escaping.JAVA) {
      // It does not keep the order, so only a plain beginning that all of them share is of use.
      int shared = sources.stop == null ? 0 : Math.max(0, Arrays.mismatch(start, sources.stop));
      int plain = 0;
      while (plain < shared && isNeverEscaped(start[plain])) {
        plain++;
      }
      if (!isOne || plain < start.length) {
        rows.add(startingWith(Arrays.copyOf(start, plain)));
        return;
      }
    }
    byte[] first = escaped(start);
    byte[] stop = isOne ? Arrays.copyOf(first, first.length + 1) : escaped(sources.stop);
    rows.add(new LabelRange(first, stop));
    if (separator == null || separator.length == 0 || stop == null) {
      return;
    }
    if (isOne) {
      rows.add(startingWith(Bytes.concat(first, separator)));
      return;
    }
    // A source with which the stop begins can have rows that sort after the stop.
    for (int length = 0; length < stop.length; length++) {
      if (Byte.compareUnsigned(stop[length], separator[0]) <= 0
          && Arrays.compareUnsigned(stop, 0, length, first, 0, first.length) >= 0) {
        byte[] last = Arrays.copyOf(stop, length + 1);
        last[length] = separator[0];
        rows.add(new LabelRange(first, startingWith(last).stop));
        return;
      }
    }
  }

  private byte[] escaped(byte[] label) {
    return label == null || escaping != Escaping.GAFFER ? label : Escaping.withoutZeros(label);
  }

  private static boolean isNeverEscaped(byte each) {
    return each > 0 && (Character.isLetterOrDigit(each) || NEVER_ESCAPED.indexOf(each) >= 0);
  }

  private static LabelRange startingWith(byte[] prefix) {
    int length = prefix.length;
    while (length > 0 && prefix[length - 1] == -1) {
      length--;
    }
    byte[] stop = Arrays.copyOf(prefix, length);
    if (length > 0) {
      stop[length - 1]++;
    }
    return new LabelRange(prefix, length == 0 ? null : stop);
  }
}
