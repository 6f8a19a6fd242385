package graphulo.gateway.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** The names of one session's hidden tables. They tell a sweep all that it needs to know. */
public final class HiddenNames {
  public static final String PREFIX = "_graphulo_";

  private static final int USER_DIGITS = 12;

  private final String session;
  private final String owner;

  public HiddenNames(String user, String session) {
    this.session = session;
    owner = tag(user) + "_" + session;
  }

  /** Matches the names, without namespace, that any session of this user makes. */
  public static Pattern anyOf(String user) {
    return Pattern.compile(
        PREFIX
            + "(?:work|new|old|gone)_"
            + tag(user)
            + "_(?<session>[0-9a-f]+)(?:_(?<publication>[0-9]+)(?:_(?<target>\\w+))?)?");
  }

  /** The namespace is empty for the default one. */
  public String workTable(String namespace) {
    return (namespace.isEmpty() ? "" : namespace + ".") + PREFIX + "work_" + owner;
  }

  /** Those among the tables that are this user's, in any namespace, by their sessions. */
  public static Map<String, String> workTables(String user, Collection<String> tables) {
    String start = PREFIX + "work_" + tag(user) + "_";
    Map<String, String> found = new HashMap<>();
    for (String table : tables) {
      String local = new TableName(table).local();
      if (local.startsWith(start)) {
        found.put(local.substring(start.length()), table);
      }
    }
    return found;
  }

  /** Where a publication's table is built. */
  public String incoming(String publication, TableName target) {
    return beside(target, "new", publication);
  }

  /** Where the table that it replaces is set aside. */
  public String outgoing(String publication, TableName target) {
    return beside(target, "old", publication);
  }

  /** Where a sweep puts the table that was being built, before it drops it. */
  public String discarded(String publication, TableName target) {
    return beside(target, "gone", publication);
  }

  /** A visible name for the old table, when it can be neither dropped nor put back. */
  public String rescued(String publication, TableName target) {
    return target + "_before_" + session + "_" + publication;
  }

  private String beside(TableName target, String kind, String publication) {
    return target.sibling(PREFIX + kind + "_" + owner + "_" + publication + "_" + target.local());
  }

  /** A user's name may hold characters that a table's may not. */
  private static String tag(String user) {
    return Hashing.sha256().hashString(user, UTF_8).toString().substring(0, USER_DIGITS);
  }
}
