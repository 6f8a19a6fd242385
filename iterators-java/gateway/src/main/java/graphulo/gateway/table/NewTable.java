package graphulo.gateway.table;

import com.google.common.collect.Iterables;
import java.util.List;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.AccumuloException;
import org.apache.accumulo.core.client.AccumuloSecurityException;
import org.apache.accumulo.core.client.Scanner;
import org.apache.accumulo.core.client.TableNotFoundException;
import org.apache.accumulo.core.client.admin.Locations;
import org.apache.accumulo.core.client.admin.TableOperations;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.security.Authorizations;

/** The time between a table's creation and its first use. */
public final class NewTable {
  private static final int ATTEMPTS = 10;
  private static final int PAUSE_MILLIS = 100;

  private static final int LOOKS = 20;
  private static final int MILLIS_BETWEEN_LOOKS = 10;

  private NewTable() {}

  /**
   * Returns as soon as this many of the table's tablets are served, or else after a short while.
   * {@link #awaitReady} alone looks after 100 ms and then after 350, and most take 110.
   */
  public static void watchAssignment(AccumuloClient client, String table, int tablets)
      throws InterruptedException {
    for (int look = 0; look < LOOKS && served(client, table) < tablets; look++) {
      Thread.sleep(MILLIS_BETWEEN_LOOKS);
    }
  }

  private static int served(AccumuloClient client, String table) {
    String id = client.tableOperations().tableIdMap().get(table);
    try (Scanner metadata = client.createScanner("accumulo.metadata", Authorizations.EMPTY)) {
      metadata.setRange(new Range(id + ";", id + "<"));
      metadata.fetchColumnFamily("loc");
      return Iterables.size(metadata);
    } catch (TableNotFoundException | RuntimeException e) {
      return Integer.MAX_VALUE; // It is only a shortcut.
    }
  }

  /**
   * Waits until the table's name is known, which Accumulo looks up in caches, and its tablets are
   * assigned. A writer or an import that meets an unassigned tablet backs off for much longer.
   */
  public static Locations awaitReady(TableOperations tables, String table)
      throws AccumuloException,
          AccumuloSecurityException,
          TableNotFoundException,
          InterruptedException {
    for (int attempt = 1; ; attempt++) {
      try {
        return tables.locate(table, List.of(new Range()));
      } catch (TableNotFoundException e) {
        if (attempt == ATTEMPTS) {
          throw e;
        }
        Thread.sleep(PAUSE_MILLIS);
      }
    }
  }
}
