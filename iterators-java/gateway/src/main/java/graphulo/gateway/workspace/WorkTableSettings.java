package graphulo.gateway.workspace;

import static java.util.stream.Collectors.joining;

import graphulo.gateway.login.Caller;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.accumulo.core.data.constraints.DefaultKeySizeConstraint;
import org.apache.accumulo.core.iterators.user.VersioningIterator;
import org.apache.accumulo.core.security.ColumnVisibility;

/**
 * The properties that a work table depends on. It would otherwise inherit them from its namespace,
 * where they are meant for tables of cells. Encryption and the routing of scans it does inherit.
 */
final class WorkTableSettings {
  private static final Pattern ITERATOR =
      Pattern.compile("table\\.iterator\\.(?:scan|minc|majc)\\.([^.]+)");

  private WorkTableSettings() {}

  static Map<String, String> pinned(Caller caller) {
    return new HashMap<>(
        Map.ofEntries(
            Map.entry("table.durability", "none"),
            Map.entry("table.file.compress.type", "none"),
            Map.entry("table.file.compress.blocksize", "100K"),
            Map.entry("table.file.max", "15"),
            Map.entry("table.split.threshold", "1000000G"),
            Map.entry("table.cache.block.enable", "false"),
            Map.entry("table.scan.max.memory", "512K"),
            Map.entry("table.delete.behavior", "process"),
            Map.entry("table.bloom.enabled", "false"),
            Map.entry("table.security.scan.visibility.default", allOf(caller)),
            Map.entry(Lease.PROPERTY, Lease.fromNow())));
  }

  /**
   * Properties that disarm the iterators, constraints and sampler among those in force. A table
   * cannot remove what it inherits, so each is replaced with one that does nothing to it.
   */
  static Map<String, String> overriding(Map<String, String> inForce) {
    Map<String, String> overrides = new HashMap<>();
    String keySize = DefaultKeySizeConstraint.class.getName();
    int priority = 21;
    for (Map.Entry<String, String> property : new TreeMap<>(inForce).entrySet()) {
      String name = property.getKey();
      Matcher iterator = ITERATOR.matcher(name);
      if (iterator.matches() && !iterator.group(1).equals("vers")) {
        overrides.put(name, priority++ + "," + VersioningIterator.class.getName());
        overrides.put(name + ".opt.maxVersions", "1");
      } else if (name.startsWith("table.constraint.") && !property.getValue().equals(keySize)) {
        overrides.put(name, keySize);
      } else if (name.equals("table.sampler") && !property.getValue().isEmpty()) {
        overrides.put(name, "");
      }
    }
    return overrides;
  }

  /** Keeps intermediates from a user with fewer authorizations who may read the whole namespace. */
  private static String allOf(Caller caller) {
    return caller.authorizationNames().stream().map(ColumnVisibility::quote).collect(joining("&"));
  }
}
