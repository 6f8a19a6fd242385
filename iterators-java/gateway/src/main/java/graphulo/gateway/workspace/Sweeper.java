package graphulo.gateway.workspace;

import graphulo.gateway.Errors;
import graphulo.gateway.login.Caller;
import graphulo.gateway.publication.Swap;
import graphulo.gateway.table.HiddenNames;
import graphulo.gateway.table.TableName;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.accumulo.core.client.AccumuloException;
import org.apache.accumulo.core.client.AccumuloSecurityException;
import org.apache.accumulo.core.client.TableNotFoundException;
import org.apache.accumulo.core.client.admin.TableOperations;

/** Clears up after those sessions of one user whose gateway was killed. */
public final class Sweeper {
  private final String user;
  private final Pattern hidden;
  private final TableOperations tables;

  public Sweeper(Caller caller) {
    user = caller.user();
    hidden = HiddenNames.anyOf(user);
    tables = caller.client().tableOperations();
  }

  /** Waits for no lease, and costs only a look at the cached list of tables. */
  public void finishSwaps() {
    for (List<Swap> swaps : swapsBySession().values()) {
      swaps.forEach(swap -> Errors.logIfFails("publish " + swap.incoming(), swap::finish));
    }
  }

  public void sweep(Predicate<String> isOpenHere) {
    finishSwaps();
    swapsBySession()
        .forEach(
            (session, swaps) -> {
              if (!isOpenHere.test(session)) {
                Errors.logIfFails("sweep session " + session, () -> sweepIfDead(session, swaps));
              }
            });
  }

  /** Has every session with a hidden table, if only its work table. */
  private Map<String, List<Swap>> swapsBySession() {
    Map<String, List<Swap>> found = new HashMap<>();
    for (String table : tables.list()) {
      TableName name = new TableName(table);
      Matcher parts = hidden.matcher(name.local());
      if (parts.matches()) {
        String session = parts.group("session");
        List<Swap> swaps = found.computeIfAbsent(session, unused -> new ArrayList<>());
        if (parts.group("target") != null) {
          TableName target = new TableName(name.sibling(parts.group("target")));
          HiddenNames names = new HiddenNames(user, session);
          swaps.add(new Swap(tables, names, parts.group("publication"), target));
        }
      }
    }
    return found;
  }

  /** A session makes its work table before any other, so one without it has ended. */
  private void sweepIfDead(String session, List<Swap> swaps)
      throws AccumuloException, AccumuloSecurityException, TableNotFoundException {
    String workTable = HiddenNames.workTables(user, tables.list()).get(session);
    boolean hasWorkTable = workTable != null;
    if (hasWorkTable && !Lease.hasLapsed(tables.getConfiguration(workTable))) {
      return;
    }
    for (Swap swap : swaps) {
      swap.sweep();
    }
    if (hasWorkTable) {
      OpenWorkspace.drop(tables, workTable, OpenWorkspace.staging(tables, workTable));
    }
  }
}
