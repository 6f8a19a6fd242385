package graphulo.server.task;

import graphulo.server.Failure;
import graphulo.server.Json;
import graphulo.server.block.LabelRange;
import java.util.Map;

/** What a step says about itself as a whole. It stands in the options of its lowest iterator. */
public final class TaskOptions {
  /** Raised whenever options, blocks or reports change, since client and jar must agree. */
  public static final int PROTOCOL = 8;

  /** Unseals the credentials in the work table. Useless to anyone who cannot read that table. */
  public String key;

  /** The rows for which each partition's task is responsible. */
  public Map<Integer, LabelRange> rows;

  /** For each task's partition, the one that takes its large runs, if that is another. */
  public Map<Integer, Integer> stores = Map.of();

  /** Starts the names of the step's runs, so that those of a failed step can all be found. */
  public String runPrefix = "run-";

  /** The qualifier under which to note progress, or null if nobody is watching. */
  public String progress;

  public static TaskOptions of(Map<String, String> options) {
    requireProtocol(options);
    return Json.parse(options.get("task"), TaskOptions.class);
  }

  public static void requireProtocol(Map<String, String> options) {
    String protocol = options.get("protocol");
    if (!Integer.toString(PROTOCOL).equals(protocol)) {
      throw new Failure(
          Failure.Kind.INVALID,
          "the tablet servers' graphulo-server.jar speaks protocol "
              + PROTOCOL
              + " and the client speaks "
              + protocol
              + "; install the jar that `graphulo jar` gives on every tablet server");
    }
  }
}
