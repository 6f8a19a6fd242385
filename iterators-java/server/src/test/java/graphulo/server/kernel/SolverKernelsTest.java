package graphulo.server.kernel;

import static graphulo.server.kernel.Sample.collect;
import static graphulo.server.kernel.Sample.empty;
import static graphulo.server.kernel.Sample.whole;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Table;
import com.google.common.collect.Tables;
import graphulo.server.kernel.solver.LeastSquares;
import graphulo.server.kernel.solver.TrussPeeling;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The solvers, against the conditions that define their answers. */
final class SolverKernelsTest {
  @Property(seed = "1", tries = 300)
  void trussNumbersAreThoseOfRepeatedPeeling(@ForAll long seed) {
    Sample sample = new Sample(seed);
    Table<String, String, Double> edges = empty();
    for (Table.Cell<String, String, Double> cell : sample.matrix().cellSet()) {
      if (cell.getRowKey().compareTo(cell.getColumnKey()) < 0) {
        edges.put(cell.getRowKey(), cell.getColumnKey(), 1.0);
        edges.put(cell.getColumnKey(), cell.getRowKey(), 1.0);
      }
    }
    Table<String, String, Double> truss = supports(edges);
    Table<String, String, Double> found = collect(TrussPeeling.of(sample.stream(truss), sample));
    Table<String, String, Double> expected = empty();
    for (int k = 3; !truss.isEmpty(); k++) {
      double number = k;
      truss.cellSet().forEach(cell -> expected.put(cell.getRowKey(), cell.getColumnKey(), number));
      while (truss.values().removeIf(support -> support < number - 1)) {
        truss = supports(truss);
      }
    }
    assertEquals(expected, found);
  }

  /**
   * At the optimum the gradient is 0 for the positive unknowns, and not negative for the others.
   */
  @Property(seed = "1", tries = 300)
  void leastSquaresMeetsTheOptimalityConditions(@ForAll long seed) {
    Sample sample = new Sample(seed);
    Table<String, String, Double> basis = sample.matrix();
    Table<String, String, Double> gram = times(Tables.transpose(basis), basis);
    Table<String, String, Double> products = times(sample.matrix(), basis);
    Table<String, String, Double> solution =
        collect(LeastSquares.of(sample.stream(products), whole(gram), sample));
    Table<String, String, Double> fitted = times(solution, gram);
    assertTrue(solution.values().stream().allMatch(value -> value > 0));
    for (String row : products.rowKeySet()) {
      for (String unknown : gram.rowKeySet()) {
        double gradient =
            fitted.row(row).getOrDefault(unknown, 0.0)
                - products.row(row).getOrDefault(unknown, 0.0);
        assertEquals(0, solution.contains(row, unknown) ? gradient : Math.min(gradient, 0), 1e-5);
      }
    }
  }

  private static Table<String, String, Double> times(
      Table<String, String, Double> left, Table<String, String, Double> right) {
    return ProductKernelsTest.product(left, right, Double::sum, (x, y) -> x * y);
  }

  /** Of the edges that are in a triangle. */
  private static Table<String, String, Double> supports(Table<String, String, Double> edges) {
    Table<String, String, Double> supports =
        ProductKernelsTest.product(edges, edges, Double::sum, (x, y) -> 1.0);
    supports.cellSet().removeIf(cell -> !edges.contains(cell.getRowKey(), cell.getColumnKey()));
    return supports;
  }
}
