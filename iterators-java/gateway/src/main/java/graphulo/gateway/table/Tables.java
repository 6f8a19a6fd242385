package graphulo.gateway.table;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.toList;

import graphulo.gateway.Bytes;
import graphulo.gateway.thrift.Cell;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.AccumuloException;
import org.apache.accumulo.core.client.AccumuloSecurityException;
import org.apache.accumulo.core.client.BatchWriter;
import org.apache.accumulo.core.client.TableNotFoundException;
import org.apache.accumulo.core.data.Mutation;
import org.apache.accumulo.core.security.ColumnVisibility;

/** The calls on a table that leave nothing open. */
public final class Tables {
  /** A mutation's buffer grows by copying, so a long row is sent as several. */
  private static final int MUTATION_BYTES = 1 << 20;

  private final AccumuloClient client;

  public Tables(AccumuloClient client) {
    this.client = client;
  }

  public List<String> list() {
    return client.tableOperations().list().stream()
        .filter(table -> !new TableName(table).isReserved())
        .collect(toList());
  }

  public List<ByteBuffer> splits(String table, int most)
      throws AccumuloException, AccumuloSecurityException, TableNotFoundException {
    checkArgument(most >= 0, "the number of splits is %s. Ask for 0 or more.", most);
    return client.tableOperations().listSplits(table, most).stream()
        .map(split -> ByteBuffer.wrap(split.copyBytes()))
        .collect(toList());
  }

  public void delete(String table)
      throws AccumuloException, AccumuloSecurityException, TableNotFoundException {
    checkArgument(
        !new TableName(table).isReserved(),
        "it belongs to Accumulo or to a session. A session's tables are dropped when it ends.");
    client.tableOperations().delete(table);
  }

  public void write(String table, List<Cell> cells)
      throws AccumuloException, TableNotFoundException {
    List<Mutation> mutations = mutations(cells);
    try (BatchWriter writer = client.createBatchWriter(table)) {
      writer.addMutations(mutations);
    }
  }

  /** Neighbouring cells of one row share a mutation, which Accumulo writes much faster. */
  private static List<Mutation> mutations(List<Cell> cells) {
    List<Mutation> mutations = new ArrayList<>();
    Mutation mutation = null;
    ByteBuffer row = null;
    int bytes = 0;
    for (Cell cell : cells) {
      if (mutation == null || bytes >= MUTATION_BYTES || !Objects.equals(row, cell.row)) {
        row = cell.row;
        mutation = new Mutation(Bytes.array(row));
        mutations.add(mutation);
        bytes = 0;
      }
      bytes += add(mutation, cell);
    }
    return mutations;
  }

  private static int add(Mutation mutation, Cell cell) {
    byte[] qualifier = Bytes.array(cell.qualifier);
    byte[] value = Bytes.array(cell.value);
    Mutation.TimestampOptions column =
        mutation
            .at()
            .family(Bytes.array(cell.family))
            .qualifier(qualifier)
            .visibility(new ColumnVisibility(Bytes.array(cell.visibility)));
    Mutation.MutationOptions update =
        cell.isSetTimestamp() ? column.timestamp(cell.timestamp) : column;
    if (cell.isSetValue()) {
      update.put(value);
    } else {
      update.delete();
    }
    return qualifier.length + value.length;
  }
}
