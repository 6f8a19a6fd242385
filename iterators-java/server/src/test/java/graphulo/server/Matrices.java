package graphulo.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import graphulo.server.block.Block;
import graphulo.server.block.EntrySorter;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import java.util.ArrayList;
import java.util.List;

/** Small integer matrices, written as "row column value" for each entry. */
public final class Matrices {
  private Matrices() {}

  public static Block block(String... entries) {
    EntrySorter sorter = new EntrySorter(ValueType.INT64);
    for (String entry : entries) {
      String[] parts = entry.split(" ", -1);
      Values value = Values.numbers(ValueType.INT64, new long[] {Long.parseLong(parts[2])});
      sorter.add(parts[0].getBytes(UTF_8), parts[1].getBytes(UTF_8), value, 0);
    }
    return sorter.build((type, first, second) -> Math.addExact(first, second)).compact();
  }

  /** The same form, for values of any type. */
  public static List<String> entries(Block block) {
    List<String> entries = new ArrayList<>();
    int[] rows = block.rowIndices();
    for (int entry = 0; entry < block.entries(); entry++) {
      String row = new String(block.rows.get(rows[entry]), UTF_8);
      String column = new String(block.columns.get(block.indices[entry]), UTF_8);
      entries.add(row + " " + column + " " + value(block.values, entry));
    }
    return entries;
  }

  private static String value(Values values, int entry) {
    long word = values.get(entry);
    if (values.type == ValueType.TEXT) {
      return new String(values.texts.get((int) word), UTF_8);
    }
    return values.type == ValueType.INT64
        ? Long.toString(word)
        : Double.toString(ValueType.real(word));
  }
}
