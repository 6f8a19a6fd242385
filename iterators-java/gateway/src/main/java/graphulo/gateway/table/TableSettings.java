package graphulo.gateway.table;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Throwables;
import com.google.common.collect.Maps;
import graphulo.gateway.Errors;
import graphulo.gateway.thrift.GatewayError;
import graphulo.gateway.thrift.IteratorScope;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.accumulo.core.client.AccumuloException;
import org.apache.accumulo.core.client.AccumuloSecurityException;
import org.apache.accumulo.core.client.IteratorSetting;
import org.apache.accumulo.core.client.TableNotFoundException;
import org.apache.accumulo.core.client.admin.TableOperations;
import org.apache.accumulo.core.conf.Property;
import org.apache.accumulo.core.iterators.IteratorUtil;
import org.apache.accumulo.core.iterators.SortedKeyValueIterator;

/** One table's properties, and the iterators that they attach. */
public final class TableSettings {
  private final TableOperations tables;
  private final String table;

  TableSettings(TableOperations tables, String table) {
    this.tables = tables;
    this.table = table;
  }

  public Map<String, String> list() throws AccumuloException, TableNotFoundException {
    return Maps.filterKeys(tables.getConfiguration(table), name -> name.startsWith("table."));
  }

  public void set(String name, String value) throws AccumuloException, AccumuloSecurityException {
    checkArgument(
        Property.isValidTablePropertyKey(name),
        "'%s' is no property of a table. Check its spelling; your own go under table.custom.",
        name);
    if (value == null) {
      tables.removeProperty(table, name);
      return;
    }
    checkArgument(
        Property.isValidProperty(name, value),
        "%s cannot be '%s'. Accumulo's manual gives the form of its values.",
        name,
        value);
    tables.setProperty(table, name, value);
  }

  public void attach(graphulo.gateway.thrift.IteratorSetting iterator, List<IteratorScope> scopes)
      throws GatewayError, AccumuloException, AccumuloSecurityException, TableNotFoundException {
    IteratorSetting setting =
        new IteratorSetting(iterator.priority, iterator.name, iterator.className, iterator.options);
    // Accumulo would accept the class, and then fail every scan and flush of the table.
    if (!tables.testClassLoad(table, iterator.className, SortedKeyValueIterator.class.getName())) {
      throw Errors.classMissing("attach an iterator to table '" + table + "'", iterator.className);
    }
    try {
      tables.attachIterator(table, setting, scopes(scopes));
    } catch (AccumuloException e) {
      Throwable cause = Throwables.getRootCause(e);
      checkArgument(
          !(cause instanceof IllegalArgumentException),
          "%s. Give it a name and a priority of its own.",
          cause.getMessage());
      throw e;
    }
  }

  public void remove(String name, List<IteratorScope> scopes)
      throws AccumuloException, AccumuloSecurityException, TableNotFoundException {
    tables.removeIterator(table, name, scopes(scopes));
  }

  private static EnumSet<IteratorUtil.IteratorScope> scopes(List<IteratorScope> requested) {
    checkArgument(!requested.isEmpty(), "no scope is named. Give one or more.");
    EnumSet<IteratorUtil.IteratorScope> scopes = EnumSet.noneOf(IteratorUtil.IteratorScope.class);
    for (IteratorScope scope : requested) {
      scopes.add(IteratorUtil.IteratorScope.valueOf(scope.name().toLowerCase(Locale.ROOT)));
    }
    return scopes;
  }
}
