package graphulo.server.kernel;

import static graphulo.server.kernel.Sample.add;
import static graphulo.server.kernel.Sample.collect;
import static graphulo.server.kernel.Sample.empty;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.collect.Table;
import com.google.common.collect.Tables;
import graphulo.server.block.BlockStream;
import graphulo.server.block.Overlay;
import graphulo.server.block.ValueType;
import graphulo.server.kernel.entry.ElementWise;
import graphulo.server.kernel.entry.Reduce;
import graphulo.server.kernel.entry.Select;
import graphulo.server.kernel.shuffle.Transpose;
import graphulo.server.kernel.stream.Merge;
import graphulo.server.kernel.stream.Reblock;
import graphulo.server.operator.Builtin;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** The kernels that combine, fold, select and move entries, against their definitions. */
final class EntryKernelsTest {
  @Property(seed = "1", tries = 300)
  void elementWise(@ForAll long seed) {
    Sample sample = new Sample(seed);
    Table<String, String, Double> left = sample.matrix();
    Table<String, String, Double> right = sample.matrix();
    Table<String, String, Double> union = empty();
    Table<String, String, Double> zeroFilled = empty();
    List.of(union, zeroFilled).forEach(each -> each.putAll(left));
    Table<String, String, Double> both = empty();
    for (Table.Cell<String, String, Double> cell : right.cellSet()) {
      String row = cell.getRowKey();
      String column = cell.getColumnKey();
      add(union, row, column, cell.getValue(), (x, y) -> x - y);
      add(zeroFilled, row, column, -cell.getValue(), Double::sum);
      if (left.contains(row, column)) {
        both.put(row, column, union.get(row, column));
      }
    }
    assertEquals(
        union,
        collect(ElementWise.union(sample.stream(left), sample.stream(right), Builtin.MINUS)));
    assertEquals(
        zeroFilled,
        collect(
            ElementWise.zeroFilledUnion(sample.stream(left), sample.stream(right), Builtin.MINUS)));
    assertEquals(
        both,
        collect(
            ElementWise.intersection(sample.stream(left), sample.stream(right), Builtin.MINUS)));
  }

  @Property(seed = "1", tries = 300)
  void mask(@ForAll long seed, @ForAll boolean complement) {
    Sample sample = new Sample(seed);
    Table<String, String, Double> matrix = sample.matrix();
    Table<String, String, Double> mask = sample.matrix();
    Table<String, String, Double> found =
        collect(ElementWise.mask(sample.stream(matrix), sample.stream(mask), complement));
    matrix
        .cellSet()
        .removeIf(cell -> mask.contains(cell.getRowKey(), cell.getColumnKey()) == complement);
    assertEquals(matrix, found);
  }

  @Property(seed = "1", tries = 300)
  void reduce(@ForAll long seed) {
    Sample sample = new Sample(seed);
    Table<String, String, Double> matrix = sample.matrix();
    Table<String, String, Double> rows = empty();
    Table<String, String, Double> columns = empty();
    Table<String, String, Double> all = empty();
    for (Table.Cell<String, String, Double> cell : matrix.cellSet()) {
      add(rows, cell.getRowKey(), "", cell.getValue(), Double::sum);
      add(columns, cell.getColumnKey(), "", cell.getValue(), Double::sum);
      add(all, "", "", cell.getValue(), Double::sum);
    }
    assertEquals(rows, collect(Reduce.rows(sample.stream(matrix), Builtin.PLUS, sample)));
    assertEquals(
        columns, collect(Reduce.columns(sample.stream(matrix), Builtin.PLUS, sample), Double::sum));
    assertEquals(all, collect(Reduce.all(sample.stream(matrix), Builtin.PLUS, sample)));
  }

  @Property(seed = "1", tries = 300)
  void topPerRowBreaksTiesByLabel(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 5) int count) {
    Sample sample = new Sample(seed);
    Table<String, String, Double> matrix = sample.matrix();
    Table<String, String, Double> expected = empty();
    matrix
        .rowMap()
        .forEach(
            (row, values) ->
                values.entrySet().stream()
                    .sorted((x, y) -> Double.compare(y.getValue(), x.getValue()))
                    .limit(count)
                    .forEach(best -> expected.put(row, best.getKey(), best.getValue())));
    assertEquals(expected, collect(Select.topPerRow(sample.stream(matrix), count, sample)));
  }

  @Property(seed = "1", tries = 300)
  void transposeAndReblock(@ForAll long seed) {
    Sample sample = new Sample(seed);
    Table<String, String, Double> matrix = sample.matrix();
    assertEquals(Tables.transpose(matrix), collect(Transpose.of(sample.stream(matrix), sample)));
    assertEquals(matrix, collect(Reblock.of(sample.stream(matrix), sample)));
  }

  @Property(seed = "1", tries = 300)
  void merge(@ForAll long seed, @ForAll @IntRange(min = 1, max = 6) int layers) {
    Sample sample = new Sample(seed);
    Table<String, String, Double> expected = empty();
    List<BlockStream> streams = new ArrayList<>();
    for (int layer = 0; layer < layers; layer++) {
      Table<String, String, Double> matrix = sample.matrix();
      matrix
          .cellSet()
          .forEach(
              cell ->
                  add(expected, cell.getRowKey(), cell.getColumnKey(), cell.getValue(), Math::max));
      streams.add(sample.stream(matrix));
    }
    assertEquals(expected, collect(Merge.of(streams, ValueType.INT64, Builtin.MAX, Overlay::of)));
  }
}
