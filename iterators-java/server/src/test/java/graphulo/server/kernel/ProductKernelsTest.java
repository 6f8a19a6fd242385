package graphulo.server.kernel;

import static graphulo.server.kernel.Sample.add;
import static graphulo.server.kernel.Sample.collect;
import static graphulo.server.kernel.Sample.empty;
import static graphulo.server.kernel.Sample.whole;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.collect.Table;
import com.google.common.collect.Tables;
import graphulo.server.block.Block;
import graphulo.server.block.ValueType;
import graphulo.server.kernel.product.Gram;
import graphulo.server.kernel.product.Kronecker;
import graphulo.server.kernel.product.Multiply;
import graphulo.server.kernel.product.Multiply.Masking;
import graphulo.server.kernel.product.Triangle;
import graphulo.server.kernel.shuffle.Transpose;
import graphulo.server.operator.Builtin;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Each product against its definition. */
final class ProductKernelsTest {
  @Property(seed = "1", tries = 300)
  void multiply(
      @ForAll long seed,
      @ForAll Masking masking,
      @ForAll Triangle triangle,
      @ForAll boolean minPlus) {
    Sample sample = new Sample(seed);
    Table<String, String, Double> left = sample.matrix();
    Table<String, String, Double> right = sample.matrix();
    Table<String, String, Double> mask = masking == Masking.NONE ? empty() : sample.matrix();
    Table<String, String, Double> expected =
        minPlus
            ? product(left, right, Math::min, Double::sum)
            : product(left, right, Double::sum, (x, y) -> x * y);
    expected
        .cellSet()
        .removeIf(
            cell ->
                !isIn(triangle, cell)
                    || mask.contains(cell.getRowKey(), cell.getColumnKey())
                        != (masking == Masking.KEEP));

    Multiply.Settings settings = new Multiply.Settings();
    settings.add = minPlus ? Builtin.MIN : Builtin.PLUS;
    settings.multiply = minPlus ? Builtin.PLUS : Builtin.TIMES;
    settings.masking = masking;
    settings.mask = sample.stream(mask).pattern();
    settings.triangle = triangle;
    assertEquals(
        expected, collect(Multiply.of(sample.stream(left), whole(right), settings, sample)));
  }

  @Property(seed = "1", tries = 300)
  void multiplyByFloats(@ForAll long seed) {
    Sample sample = new Sample(seed);
    Table<String, String, Double> left = sample.matrix();
    Table<String, String, Double> right = sample.matrix();
    Multiply.Settings settings = new Multiply.Settings();
    settings.add = Builtin.PLUS;
    settings.multiply = Builtin.TIMES;
    Block floats = whole(right).as(ValueType.FLOAT64);
    assertEquals(
        product(left, right, Double::sum, (x, y) -> x * y),
        collect(Multiply.of(sample.stream(left), floats, settings, sample)));
  }

  @Property(seed = "1", tries = 300)
  void aMaskedCount(
      @ForAll long seed, @ForAll @IntRange(max = 4) int atLeast, @ForAll boolean byDots) {
    Sample sample = new Sample(seed);
    Table<String, String, Double> left = sample.matrix();
    Table<String, String, Double> right = sample.matrix();
    Table<String, String, Double> mask = sample.matrix();
    Table<String, String, Double> counts = product(left, right, Double::sum, (x, y) -> 1.0);
    counts
        .cellSet()
        .removeIf(
            cell ->
                cell.getValue() < atLeast || !mask.contains(cell.getRowKey(), cell.getColumnKey()));

    Multiply.Settings settings = new Multiply.Settings();
    settings.add = Builtin.PLUS;
    settings.multiply = Builtin.PAIR;
    settings.masking = Masking.KEEP;
    settings.mask = sample.stream(mask).pattern();
    settings.atLeast = atLeast;
    settings.rightTransposed = byDots ? Transpose.of(whole(right).pattern()) : null;
    assertEquals(
        Tables.transformValues(counts, count -> atLeast == 0 ? count : 1.0),
        collect(Multiply.of(sample.stream(left), whole(right), settings, sample)));
  }

  @Property(seed = "1", tries = 300)
  void gram(@ForAll long seed) {
    Sample sample = new Sample(seed);
    Table<String, String, Double> left = sample.matrix();
    Table<String, String, Double> right = sample.matrix();
    Table<String, String, Double> expected =
        product(Tables.transpose(left), right, Double::sum, (x, y) -> x * y);
    Table<String, String, Double> found =
        collect(Gram.of(sample.stream(left), sample.stream(right), sample), Double::sum);
    List.of(expected, found).forEach(each -> each.values().removeIf(value -> value == 0));
    assertEquals(expected, found);
  }

  @Property(seed = "1", tries = 30)
  void kronecker(@ForAll long seed) {
    Sample sample = new Sample(seed);
    Table<String, String, Double> left = sample.matrix();
    Table<String, String, Double> right = sample.matrix();
    Table<String, String, Double> expected = empty();
    for (Table.Cell<String, String, Double> x : left.cellSet()) {
      for (Table.Cell<String, String, Double> y : right.cellSet()) {
        expected.put(
            x.getRowKey() + "|" + y.getRowKey(),
            x.getColumnKey() + "|" + y.getColumnKey(),
            x.getValue() - y.getValue());
      }
    }
    byte[] separator = "|".getBytes(UTF_8);
    assertEquals(
        expected,
        collect(Kronecker.of(sample.stream(left), whole(right), Builtin.MINUS, separator, sample)));
  }

  static Table<String, String, Double> product(
      Table<String, String, Double> left,
      Table<String, String, Double> right,
      BinaryOperator<Double> sum,
      BinaryOperator<Double> multiply) {
    Table<String, String, Double> product = empty();
    for (Table.Cell<String, String, Double> cell : left.cellSet()) {
      right
          .row(cell.getColumnKey())
          .forEach(
              (column, value) ->
                  add(
                      product,
                      cell.getRowKey(),
                      column,
                      multiply.apply(cell.getValue(), value),
                      sum));
    }
    return product;
  }

  private static boolean isIn(Triangle triangle, Table.Cell<String, String, Double> cell) {
    int order = cell.getRowKey().compareTo(cell.getColumnKey());
    return Map.of(
            Triangle.WHOLE,
            true,
            Triangle.UPPER,
            order <= 0,
            Triangle.STRICTLY_UPPER,
            order < 0,
            Triangle.LOWER,
            order >= 0,
            Triangle.STRICTLY_LOWER,
            order > 0)
        .get(triangle);
  }
}
