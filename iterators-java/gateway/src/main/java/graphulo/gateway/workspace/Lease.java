package graphulo.gateway.workspace;

import java.time.Duration;
import java.util.Map;

/** A work table's property that says until when its session is known to live. */
public final class Lease {
  static final String PROPERTY = "table.custom.graphulo.lease";

  /** The system property is for tests, which cannot wait two minutes for each sweep. */
  private static final Duration TERM = Duration.ofSeconds(Long.getLong("graphulo.lease", 120));

  public static final Duration RENEWAL = TERM.dividedBy(8);

  private Lease() {}

  static String fromNow() {
    return Long.toString(System.currentTimeMillis() + TERM.toMillis());
  }

  /** A table without the property is still being created. */
  static boolean hasLapsed(Map<String, String> properties) {
    String end = properties.get(PROPERTY);
    return end != null && Long.parseLong(end) < System.currentTimeMillis();
  }
}
