package graphulo.server.task;

import graphulo.server.Failure;
import java.util.function.UnaryOperator;

/** How a tablet server's heap is shared out, in bytes. The budget is what Accumulo leaves of it. */
public final class Heap {
  public static final String BUDGET_PROPERTY = "general.custom.graphulo.memory.budget";

  private static final String UNITS = "BKMG";
  private static final double MOST_FOR_THE_BUDGET = 0.4;

  /** G1 wants a tenth of the heap free, to copy live objects into. */
  private static final double SHARE_OF_THE_COLLECTOR = 0.1;

  /** An idle tablet server's own objects. */
  private static final long SERVER_BYTES = 32 << 20;

  public final long total;
  public final long caches;

  /** The in-memory maps, unless they are native and so outside the heap. */
  public final long maps;

  /** For the server's other objects, and for the garbage collector. */
  public final long reserve;

  public final long budget;

  /** Takes the heap's size, and Accumulo's properties by name. */
  public Heap(long total, UnaryOperator<String> properties) {
    this.total = total;
    caches =
        size(properties, "tserver.cache.data.size")
            + size(properties, "tserver.cache.index.size")
            + size(properties, "tserver.cache.summary.size");
    boolean areNative =
        Boolean.parseBoolean(properties.apply("tserver.memory.maps.native.enabled"));
    maps = areNative ? 0 : size(properties, "tserver.memory.maps.max");
    reserve = SERVER_BYTES + (long) (total * SHARE_OF_THE_COLLECTOR);
    // An administrator may know that the caches stay empty, but nobody can have the reserve.
    long wanted =
        properties.apply(BUDGET_PROPERTY) == null
            ? Math.min(total - caches - maps - reserve, (long) (total * MOST_FOR_THE_BUDGET))
            : Math.min(total - reserve, size(properties, BUDGET_PROPERTY));
    budget = Math.max(0, wanted);
  }

  /**
   * An array needs its free space in one piece, and G1 never moves a large one to make that. So it
   * may take only a part of what stays free when everything else is full.
   */
  public long largestArray() {
    return Math.max(reserve, total - caches - maps - budget) / 4;
  }

  private long size(UnaryOperator<String> properties, String name) {
    String setting = properties.apply(name);
    if (setting == null) {
      return 0;
    }
    String text = setting.strip();
    try {
      char last = Character.toUpperCase(text.charAt(text.length() - 1));
      long number =
          Long.parseLong(Character.isDigit(last) ? text : text.substring(0, text.length() - 1));
      if (number >= 0 && last == '%') {
        return total * number / 100;
      } else if (number >= 0 && (Character.isDigit(last) || UNITS.indexOf(last) >= 0)) {
        return Math.multiplyExact(number, 1L << (10 * Math.max(0, UNITS.indexOf(last))));
      }
      throw new NumberFormatException(text);
    } catch (NumberFormatException | IndexOutOfBoundsException | ArithmeticException e) {
      throw new Failure(
          Failure.Kind.INVALID,
          "the servers' " + name + " is '" + text + "'; set it to a size such as 512M",
          e);
    }
  }
}
