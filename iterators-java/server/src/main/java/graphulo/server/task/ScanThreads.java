package graphulo.server.task;

import graphulo.server.Failure;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.accumulo.core.client.PluginEnvironment.Configuration;
import org.apache.accumulo.core.spi.scan.SimpleScanDispatcher;

/** The scan threads that tasks share with the scans that they wait for. */
final class ScanThreads {
  private static final String POOLS = "tserver.scan.executors.";
  private static final String THREADS = ".threads";
  private static final String DISPATCHER = "table.scan.dispatcher";

  private ScanThreads() {}

  /** The size of the smallest pool to which this table's scans may be sent. */
  static int fewest(Configuration server, Configuration table) {
    int fewest = Integer.MAX_VALUE;
    for (String pool : pools(server, table)) {
      String threads = server.get(POOLS + pool + THREADS);
      if (threads != null && Integer.parseInt(threads) < 2) {
        throw new Failure(Failure.Kind.INVALID, "set " + POOLS + pool + THREADS + " to 2 or more");
      }
      fewest = threads == null ? fewest : Math.min(fewest, Integer.parseInt(threads));
    }
    return fewest;
  }

  private static Set<String> pools(Configuration server, Configuration table) {
    // The default pool also serves for any that the server has not started.
    Set<String> pools = new HashSet<>(Set.of("default"));
    String dispatcher = table.get(DISPATCHER);
    if (dispatcher == null || dispatcher.equals(SimpleScanDispatcher.class.getName())) {
      Map<String, String> options = table.getWithPrefix(DISPATCHER + ".opts.");
      for (String option : Set.of("executor", "multi_executor", "single_executor")) {
        pools.add(options.getOrDefault(DISPATCHER + ".opts." + option, "default"));
      }
    } else {
      server.getWithPrefix(POOLS).keySet().stream()
          .filter(name -> name.endsWith(THREADS))
          .forEach(name -> pools.add(name.substring(POOLS.length(), name.lastIndexOf('.'))));
    }
    pools.remove("meta");
    return pools;
  }
}
