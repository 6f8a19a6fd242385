package graphulo.gateway.table;

import static com.google.common.base.Preconditions.checkArgument;

import graphulo.gateway.Bytes;
import graphulo.gateway.Errors;
import graphulo.gateway.thrift.ErrorKind;
import graphulo.gateway.thrift.GatewayError;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.AccumuloException;
import org.apache.accumulo.core.client.AccumuloSecurityException;
import org.apache.accumulo.core.client.TableExistsException;
import org.apache.accumulo.core.client.TableNotFoundException;
import org.apache.accumulo.core.client.admin.CompactionConfig;
import org.apache.accumulo.core.client.admin.TableOperations;
import org.apache.hadoop.io.Text;

/** The upkeep of one table that belongs neither to Accumulo nor to a session. */
public final class UserTable {
  private final AccumuloClient client;
  private final TableOperations tables;
  private final String table;

  public UserTable(AccumuloClient client, String table) {
    this.client = client;
    this.table = table;
    tables = client.tableOperations();
    checkNotReserved(table);
  }

  private static void checkNotReserved(String name) {
    checkArgument(
        name != null && !new TableName(name).isReserved(),
        "the namespace 'accumulo' and names that start with '%s' are reserved. Choose another.",
        HiddenNames.PREFIX);
  }

  public TableSettings settings() {
    return new TableSettings(tables, table);
  }

  public void create() throws Exception {
    String namespace = new TableName(table).namespace();
    checkArgument(
        client.namespaceOperations().exists(namespace),
        "there is no namespace '%s'. Create it in Accumulo's shell, or use a name without a dot.",
        namespace);
    try {
      tables.create(table);
    } catch (TableExistsException e) {
      throw taken("create", table);
    }
    NewTable.awaitReady(tables, table);
  }

  public void rename(String name) throws Exception {
    checkNotReserved(name);
    checkArgument(
        new TableName(name).namespace().equals(new TableName(table).namespace()),
        "'%s' is in another namespace. Choose a name in the table's own.",
        name);
    try {
      tables.rename(table, name);
    } catch (TableExistsException e) {
      throw taken("rename", name);
    }
  }

  private GatewayError taken(String verb, String name) {
    return Errors.of(
        ErrorKind.TABLE_EXISTS,
        verb + " table '" + table + "'",
        "a table '" + name + "' already exists. Choose another name, or drop that one first.");
  }

  public void deleteRows(ByteBuffer after, ByteBuffer last)
      throws AccumuloException, AccumuloSecurityException, TableNotFoundException {
    Text start = bound(after);
    Text end = bound(last);
    checkArgument(
        start == null || end == null || start.compareTo(end) < 0,
        "the start, which is kept, must come before the end. Give an earlier start.");
    tables.deleteRows(table, start, end);
  }

  private static Text bound(ByteBuffer row) {
    checkArgument(
        row == null || row.hasRemaining(),
        "Accumulo would take an empty row for an open end. Name a row, or leave the end out.");
    return row == null ? null : Bytes.text(row);
  }

  public void addSplits(List<ByteBuffer> splits)
      throws AccumuloException, AccumuloSecurityException, TableNotFoundException {
    NavigableSet<Text> rows = new TreeSet<>();
    for (ByteBuffer split : splits) {
      checkArgument(split.hasRemaining(), "a tablet cannot end at the empty row. Leave it out.");
      rows.add(Bytes.text(split));
    }
    tables.addSplits(table, rows);
  }

  public void compact(boolean major)
      throws AccumuloException, AccumuloSecurityException, TableNotFoundException {
    if (major) {
      tables.compact(table, new CompactionConfig().setFlush(true).setWait(true));
    } else {
      tables.flush(table, null, null, /* wait= */ true);
    }
  }
}
