package graphulo.server.table;

import graphulo.server.table.TableIterator.Role;
import java.util.ArrayList;
import java.util.List;
import org.apache.accumulo.core.data.ArrayByteSequence;
import org.apache.accumulo.core.data.ByteSequence;
import org.apache.accumulo.core.iterators.IteratorUtil.IteratorScope;

/**
 * What an append has to write to one family of a table. Where a new version replaces the old, that
 * is the total. Where the table merges the versions itself, it is just the addition.
 */
public final class AppendRules {
  private final TableDescription table;
  private final ByteSequence family;

  /** One qualifier for each way in which the family's columns can differ, null for the rest. */
  private final List<ByteSequence> examples = new ArrayList<>();

  public AppendRules(TableDescription table, byte[] family) {
    this.table = table;
    this.family = new ArrayByteSequence(family);
    examples.add(null);
    for (IteratorScope scope : IteratorScope.values()) {
      table.iterators(scope).stream()
          .filter(each -> each.columns != null)
          .forEach(each -> examples.addAll(each.columns.namedIn(this.family)));
    }
  }

  /** Whether a write to this column replaces its old value. */
  public boolean replaces(ByteSequence qualifier) {
    TableIterator merger = merger(IteratorScope.scan, qualifier);
    return merger != null && merger.role == Role.VERSIONING;
  }

  boolean replacesAny() {
    return examples.stream().anyMatch(this::replaces);
  }

  /** Whether a cell that is written twice, as a BatchWriter may do, could count twice. */
  public boolean countsRepeats() {
    return examples.stream()
        .map(qualifier -> merger(IteratorScope.scan, qualifier))
        .anyMatch(
            each -> each == null || each.role == Role.SUM || each.role == Role.OTHER_COMBINER);
  }

  /** Why the outcome of an append cannot be known, or null. */
  public String obstacle() {
    if (table.snapshotStamp() != null) {
      return "it is a snapshot, which (S + new_edges).snapshot(name, replace=True) updates";
    }
    for (ByteSequence qualifier : examples) {
      for (IteratorScope scope : IteratorScope.values()) {
        String obstacle = obstacle(scope, qualifier);
        if (obstacle != null) {
          return obstacle;
        }
      }
    }
    return table.importObstacle();
  }

  private String obstacle(IteratorScope scope, ByteSequence qualifier) {
    TableIterator merger = merger(scope, qualifier);
    for (TableIterator each : table.iterators(scope)) {
      boolean combines = each.combines(family, qualifier);
      if (each.role == Role.OTHER || (combines && each.role == Role.OTHER_COMBINER)) {
        return "it has the iterator "
            + each
            + ", and Graphulo cannot tell what that does to a write";
      }
      if (combines && merger.role == Role.VERSIONING) {
        return "its combiner " + each + " runs after " + merger + " has dropped the old values";
      }
    }
    // A compaction that leaves the versions alone leaves the merging to scans.
    if (merger != null && !agree(merger, merger(IteratorScope.scan, qualifier))) {
      return "its scans and its compactions ("
          + scope
          + ") merge versions differently, so the outcome would depend on when it is compacted";
    }
    return null;
  }

  private static boolean agree(TableIterator one, TableIterator other) {
    return other != null
        && one.role == other.role
        && (one.role == Role.VERSIONING || encodingName(one).equals(encodingName(other)));
  }

  private static String encodingName(TableIterator combiner) {
    return combiner.encoding == null ? "" : combiner.encoding.name();
  }

  /** The first iterator that makes one value of a column's versions, or null. */
  private TableIterator merger(IteratorScope scope, ByteSequence qualifier) {
    for (TableIterator each : table.iterators(scope)) {
      if (each.role == Role.VERSIONING || each.combines(family, qualifier)) {
        return each;
      }
    }
    return null;
  }
}
