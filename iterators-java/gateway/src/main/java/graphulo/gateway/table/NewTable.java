package graphulo.gateway.table;

import java.util.List;
import org.apache.accumulo.core.client.AccumuloException;
import org.apache.accumulo.core.client.AccumuloSecurityException;
import org.apache.accumulo.core.client.TableNotFoundException;
import org.apache.accumulo.core.client.admin.Locations;
import org.apache.accumulo.core.client.admin.TableOperations;
import org.apache.accumulo.core.data.Range;

/** The time between a table's creation and its first use. */
public final class NewTable {
  private static final int ATTEMPTS = 10;
  private static final int PAUSE_MILLIS = 100;

  private NewTable() {}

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
