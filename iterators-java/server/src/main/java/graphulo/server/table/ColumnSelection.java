package graphulo.server.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.net.URLDecoder;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.accumulo.core.data.ArrayByteSequence;
import org.apache.accumulo.core.data.ByteSequence;

/** The columns that a combiner works on: all, whole families, or single qualifiers. */
final class ColumnSelection {
  private final boolean all;
  private final Set<ByteSequence> families = new HashSet<>();
  private final Map<ByteSequence, Set<ByteSequence>> qualifiers = new HashMap<>();

  ColumnSelection(Map<String, String> options) {
    all = Boolean.parseBoolean(options.get("all"));
    String listed = all ? "" : options.getOrDefault("columns", "");
    for (String column : listed.isEmpty() ? new String[0] : listed.split(",", -1)) {
      String[] parts = column.split(":", 2);
      // Accumulo reads "family:" as the whole family.
      if (parts.length == 1 || parts[1].isEmpty()) {
        families.add(decode(parts[0]));
      } else {
        qualifiers
            .computeIfAbsent(decode(parts[0]), unused -> new HashSet<>())
            .add(decode(parts[1]));
      }
    }
  }

  private static ByteSequence decode(String escaped) {
    return new ArrayByteSequence(URLDecoder.decode(escaped, ISO_8859_1).getBytes(ISO_8859_1));
  }

  /** A qualifier of null stands for any that the selection does not name. */
  boolean has(ByteSequence family, ByteSequence qualifier) {
    return all
        || families.contains(family)
        || (qualifier != null && namedIn(family).contains(qualifier));
  }

  Set<ByteSequence> namedIn(ByteSequence family) {
    return qualifiers.getOrDefault(family, Set.of());
  }
}
