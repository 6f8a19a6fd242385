package graphulo.gateway;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import graphulo.gateway.thrift.ErrorKind;
import graphulo.gateway.thrift.GatewayError;
import graphulo.gateway.thrift.Workspace;
import graphulo.server.workspace.ClassLoaderContext;
import graphulo.server.workspace.Credentials;
import graphulo.server.workspace.Staging;
import graphulo.server.workspace.WorkTable;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.apache.accumulo.core.client.AccumuloException;
import org.apache.accumulo.core.client.AccumuloSecurityException;
import org.apache.accumulo.core.client.BatchWriter;
import org.apache.accumulo.core.client.BatchWriterConfig;
import org.apache.accumulo.core.client.Durability;
import org.apache.accumulo.core.client.TableExistsException;
import org.apache.accumulo.core.client.TableNotFoundException;
import org.apache.accumulo.core.client.admin.Locations;
import org.apache.accumulo.core.client.admin.NewTableConfiguration;
import org.apache.accumulo.core.client.admin.TableOperations;
import org.apache.accumulo.core.data.Mutation;
import org.apache.accumulo.core.security.ColumnVisibility;
import org.apache.hadoop.io.Text;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A session's work table and staging directory. */
final class OpenWorkspace {
  private static final Logger LOG = LoggerFactory.getLogger(OpenWorkspace.class);

  private final TableOperations tables;
  private final Workspace description;
  private final Staging staging;
  private final String context;
  private volatile boolean mayHaveFiles;

  private OpenWorkspace(
      TableOperations tables, Workspace description, Staging staging, String context) {
    this.tables = tables;
    this.description = description;
    this.staging = staging;
    this.context = context;
  }

  static OpenWorkspace create(Caller caller, String table, int partitions) throws Exception {
    TableOperations tables = caller.client().tableOperations();
    createTable(caller, table, partitions);
    try {
      Locations tablets = NewTable.awaitReady(tables, table);
      Workspace description = new Workspace(table, Credentials.newKey(), partitions);
      description.setServers(
          tablets.groupByTablet().keySet().stream()
              .sorted()
              .map(tablets::getTabletLocation)
              .collect(toList()));
      Map<String, String> properties = tables.getConfiguration(table);
      Staging staging = new Staging(properties::get, id(tables, table));
      storeCredentials(caller, description);
      return new OpenWorkspace(
          tables, description, staging, ClassLoaderContext.toScan(properties::get));
    } catch (Exception e) {
      Errors.logIfFails("drop " + table, () -> tables.delete(table));
      throw e;
    }
  }

  private static void createTable(Caller caller, String table, int partitions)
      throws GatewayError, AccumuloException, TableExistsException {
    NavigableSet<Text> splits = new TreeSet<>();
    for (int partition = 0; partition < partitions - 1; partition++) {
      splits.add(WorkTable.row(partition));
    }
    NewTableConfiguration configuration =
        new NewTableConfiguration()
            .setProperties(
                Map.ofEntries(
                    Map.entry("table.durability", "none"),
                    Map.entry("table.file.compress.type", "none"),
                    Map.entry("table.split.threshold", "1000000G"),
                    Map.entry("table.cache.block.enable", "false"),
                    Map.entry("table.security.scan.visibility.default", allOf(caller)),
                    Map.entry(Lease.PROPERTY, Lease.fromNow())));
    try {
      caller
          .client()
          .tableOperations()
          .create(table, splits.isEmpty() ? configuration : configuration.withSplits(splits));
    } catch (AccumuloSecurityException e) {
      throw Errors.of(
          ErrorKind.PERMISSION,
          "create a work table",
          String.format(
              "Accumulo refused user '%s' (%s). Ask an administrator for System.CREATE_TABLE.",
              caller.user(), e.getSecurityErrorCode()));
    }
  }

  /** Keeps intermediates from a user with fewer authorizations who may read the whole namespace. */
  private static String allOf(Caller caller) {
    return caller.authorizationNames().stream().map(ColumnVisibility::quote).collect(joining("&"));
  }

  private static void storeCredentials(Caller caller, Workspace workspace)
      throws AccumuloException,
          AccumuloSecurityException,
          TableNotFoundException,
          GeneralSecurityException {
    TableOperations tables = caller.client().tableOperations();
    byte[] sealed = caller.credentials().seal(workspace.key, id(tables, workspace.table));
    // Unlike the rest of the table they are logged, so that the session outlives a tablet server.
    BatchWriterConfig logged = new BatchWriterConfig().setDurability(Durability.FLUSH);
    try (BatchWriter writer = caller.client().createBatchWriter(workspace.table, logged)) {
      for (int partition = 0; partition < workspace.partitions; partition++) {
        Mutation mutation = new Mutation(WorkTable.row(partition));
        mutation.at().family(WorkTable.CREDENTIALS).qualifier("").put(sealed);
        writer.addMutation(mutation);
      }
    }
  }

  static Staging staging(TableOperations tables, String workTable)
      throws AccumuloException, TableNotFoundException {
    return new Staging(tables.getConfiguration(workTable)::get, id(tables, workTable));
  }

  private static String id(TableOperations tables, String table) throws TableNotFoundException {
    String id = tables.tableIdMap().get(table);
    if (id == null) {
      throw new TableNotFoundException(null, table, null);
    }
    return id;
  }

  Workspace describe() {
    return description;
  }

  Staging staging() {
    return staging;
  }

  /** The class-loader context that scans of the table must name, or null. */
  String context() {
    return context;
  }

  /**
   * Until this is called, dropping the table does not wait on a filesystem that is out of reach.
   */
  void expectFiles() {
    mayHaveFiles = true;
  }

  void renewLease() throws AccumuloException, AccumuloSecurityException {
    tables.setProperty(description.table, Lease.PROPERTY, Lease.fromNow());
  }

  void drop() throws AccumuloException, AccumuloSecurityException, TableNotFoundException {
    if (mayHaveFiles) {
      drop(tables, description.table, staging);
    } else {
      tables.delete(description.table);
    }
  }

  /**
   * The directory goes first, since only the table leads a sweep to it, and again last, since tasks
   * may write to it until their tablets are gone.
   */
  static void drop(TableOperations tables, String workTable, Staging staging)
      throws AccumuloException, AccumuloSecurityException, TableNotFoundException {
    deleteDirectory(staging);
    tables.delete(workTable);
    deleteDirectory(staging);
  }

  private static void deleteDirectory(Staging staging) {
    try {
      Patience.run(() -> staging.fileSystem().delete(staging.directory(), true));
    } catch (IOException e) {
      LOG.warn("Cannot delete {}: {}", staging.directory(), e.toString());
    }
  }
}
