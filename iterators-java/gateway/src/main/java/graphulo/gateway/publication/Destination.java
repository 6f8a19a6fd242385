package graphulo.gateway.publication;

import static com.google.common.base.Preconditions.checkArgument;

import graphulo.gateway.Errors;
import graphulo.gateway.login.Caller;
import graphulo.gateway.table.HiddenNames;
import graphulo.gateway.table.TableName;
import graphulo.gateway.thrift.ErrorKind;
import graphulo.gateway.thrift.GatewayError;
import java.util.regex.Pattern;
import org.apache.accumulo.core.client.AccumuloException;
import org.apache.accumulo.core.client.AccumuloSecurityException;

/** A name under which the caller may publish, checked before any work is spent on the table. */
public final class Destination {
  private static final Pattern LEGAL_NAME = Pattern.compile("(\\w+\\.)?\\w+");

  /** Accumulo allows 1024, and a hidden table's name holds its target's. */
  private static final int MOST_CHARACTERS = 900;

  private final TableName table;
  private final boolean replace;

  private Destination(TableName table, boolean replace) {
    this.table = table;
    this.replace = replace;
  }

  public static Destination check(Caller caller, String table, boolean replace)
      throws GatewayError, AccumuloException, AccumuloSecurityException {
    checkArgument(
        table != null && LEGAL_NAME.matcher(table).matches(),
        "Accumulo does not allow that name. Use the letters A to Z and a to z, digits and"
            + " underscores, with a dot only after a namespace.");
    Destination destination = new Destination(new TableName(table), replace);
    destination.checkName();
    destination.checkNamespace(caller);
    destination.checkOccupant(caller);
    return destination;
  }

  public TableName table() {
    return table;
  }

  boolean replace() {
    return replace;
  }

  String action() {
    return "save table '" + table + "'";
  }

  private void checkName() {
    checkArgument(
        !table.isReserved(),
        "the namespace 'accumulo' and names that start with '%s' are reserved. Choose another.",
        HiddenNames.PREFIX);
    checkArgument(
        table.local().length() <= MOST_CHARACTERS,
        "the name is longer than %s characters. Choose a shorter one.",
        MOST_CHARACTERS);
  }

  /** The work table has already needed the right to create tables in the default namespace. */
  private void checkNamespace(Caller caller)
      throws GatewayError, AccumuloException, AccumuloSecurityException {
    String namespace = table.namespace();
    if (namespace.isEmpty()) {
      return;
    }
    checkArgument(
        caller.client().namespaceOperations().exists(namespace),
        "there is no namespace '%s'. Create it in Accumulo's shell, or use a name without a dot.",
        namespace);
    if (!caller.mayCreateIn(namespace)) {
      throw lacks(caller, "CREATE_TABLE in namespace '" + namespace + "'");
    }
  }

  private void checkOccupant(Caller caller)
      throws GatewayError, AccumuloException, AccumuloSecurityException {
    if (caller.client().tableOperations().exists(table.toString())) {
      if (!replace) {
        throw Errors.tableExists(action());
      }
      if (!caller.mayReplace(table)) {
        throw lacks(caller, "ALTER_TABLE and DROP_TABLE on the table to replace it");
      }
    }
  }

  private GatewayError lacks(Caller caller, String permission) {
    return Errors.of(
        ErrorKind.PERMISSION,
        action(),
        String.format(
            "user '%s' needs %s. Choose another name, or ask an administrator.",
            caller.user(), permission));
  }
}
