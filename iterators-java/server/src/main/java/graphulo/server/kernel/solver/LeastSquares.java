package graphulo.server.kernel.solver;

import static graphulo.server.block.ValueType.bits;
import static graphulo.server.block.ValueType.real;

import graphulo.server.Failure;
import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.Labels;
import graphulo.server.block.RowsBuilder;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import graphulo.server.kernel.Resources;
import graphulo.server.kernel.stream.WholeRows;
import java.util.Arrays;

/** Non-negative least squares for each row of a stream, given the normal equations' matrix. */
public final class LeastSquares {
  private static final int MOST_UNKNOWNS = 1024;
  private static final long WORK_PER_CHECK = 1 << 24;

  private final BlockStream source;
  private final Labels unknowns;
  private final int size;
  private final Resources resources;
  private final ActiveSet solver;

  /** What gives the matrix a unit diagonal; zero for an unknown that has no effect. */
  private final double[] scales;

  private Block block = Block.empty(ValueType.FLOAT64);
  private int[] positions;
  private int row;

  private LeastSquares(BlockStream rows, Block gram, Resources resources) {
    unknowns = gram.rows;
    size = unknowns.size();
    if (size > MOST_UNKNOWNS) {
      throw new Failure(
          Failure.Kind.INVALID, "nnls takes up to 1,024 unknowns, and was given " + size);
    }
    resources.reserve().atLeast(24L * size * size);
    this.resources = resources;
    source = WholeRows.of(rows.as(ValueType.FLOAT64), unknowns, resources);
    double[][] matrix = new double[size][size];
    Block reals = gram.as(ValueType.FLOAT64);
    int[] columns = gram.columns.positionsIn(unknowns);
    scales = new double[size];
    for (int i = 0; i < size; i++) {
      spread(reals, i, columns, matrix[i]);
      scales[i] = matrix[i][i] > 0 ? 1 / Math.sqrt(matrix[i][i]) : 0;
    }
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        matrix[i][j] *= scales[i] * scales[j];
      }
    }
    solver = new ActiveSet(matrix);
  }

  /** For each row b, the positive entries of the x >= 0 that minimises x'Gx / 2 - b'x. */
  public static BlockStream of(BlockStream rows, Block gram, Resources resources) {
    return new BlockStream(ValueType.FLOAT64, new LeastSquares(rows, gram, resources)::next);
  }

  private Block next() {
    if (row == block.rows.size()) {
      block = source.next();
      if (block == null) {
        return null;
      }
      positions = block.columns.positionsIn(unknowns);
      row = 0;
    }
    int capacity = (int) Math.min((long) size * block.rows.size(), resources.blockEntries() + size);
    int[] indices = new int[capacity];
    long[] words = new long[capacity];
    double[] b = new double[size];
    double[] x = new double[size];
    RowsBuilder rows = new RowsBuilder();
    long work = 0;
    for (int entries = 0; row < block.rows.size() && entries + size <= capacity; row++) {
      work += (long) size * size * size;
      if (work > WORK_PER_CHECK) {
        resources.reached(block.rows.get(row));
        work = 0;
      }
      spread(block, row, positions, b);
      for (int i = 0; i < size; i++) {
        b[i] *= scales[i];
      }
      solver.solve(b, x);
      for (int i = 0; i < size; i++) {
        indices[entries] = i;
        words[entries] = bits(x[i] * scales[i]);
        entries += x[i] > 0 ? 1 : 0;
      }
      rows.end(block.rows, row, entries);
    }
    return rows.build(unknowns, indices, Values.numbers(ValueType.FLOAT64, words));
  }

  private static void spread(Block block, int row, int[] positions, double[] target) {
    Arrays.fill(target, 0);
    for (int entry = block.starts[row]; entry < block.starts[row + 1]; entry++) {
      if (positions[block.indices[entry]] >= 0) {
        target[positions[block.indices[entry]]] = real(block.values.get(entry));
      }
    }
  }
}
