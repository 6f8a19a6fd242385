package graphulo.server.kernel;

import com.google.common.base.Splitter;
import com.google.common.collect.Table;
import com.google.common.collect.TreeBasedTable;
import graphulo.server.Matrices;
import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.ValueType;
import java.util.List;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;

/** Seeded matrices as plain tables, cut into blocks at random, even in the middle of a row. */
final class Sample implements Resources {
  private static final List<String> LABELS =
      List.of("a", "b", "c", "d", "e", "f", "a-long-label-1", "a-long-label-2", "é");

  final Random random;
  private final int blockEntries;

  Sample(long seed) {
    random = new Random(seed);
    blockEntries = 1 + random.nextInt(20);
  }

  static Table<String, String, Double> empty() {
    return TreeBasedTable.create();
  }

  /** Of small integers, zeros among them. */
  Table<String, String, Double> matrix() {
    Table<String, String, Double> matrix = empty();
    double density = random.nextDouble();
    for (String row : LABELS) {
      for (String column : LABELS) {
        if (random.nextDouble() < density) {
          matrix.put(row, column, random.nextInt(9) - 3.0);
        }
      }
    }
    return matrix;
  }

  static Block whole(Table<String, String, Double> matrix) {
    return Matrices.block(
        matrix.cellSet().stream()
            .map(
                cell ->
                    cell.getRowKey()
                        + " "
                        + cell.getColumnKey()
                        + " "
                        + cell.getValue().longValue())
            .toArray(String[]::new));
  }

  BlockStream stream(Table<String, String, Double> matrix) {
    Block whole = whole(matrix);
    int[] done = {0};
    Supplier<Block> pieces =
        () -> {
          int from = done[0];
          done[0] = Math.min(whole.entries(), from + 1 + random.nextInt(15));
          return from == done[0] ? null : whole.sliceEntries(from, done[0]).compact();
        };
    return new BlockStream(ValueType.INT64, pieces);
  }

  /** Of a stream that gives each place once. */
  static Table<String, String, Double> collect(BlockStream blocks) {
    return collect(
        blocks,
        (one, other) -> {
          throw new AssertionError("a place came twice");
        });
  }

  static Table<String, String, Double> collect(BlockStream blocks, BinaryOperator<Double> merge) {
    Table<String, String, Double> matrix = empty();
    for (Block block = blocks.next(); block != null; block = blocks.next()) {
      for (String entry : Matrices.entries(block)) {
        List<String> parts = Splitter.on(' ').splitToList(entry);
        add(matrix, parts.get(0), parts.get(1), Double.parseDouble(parts.get(2)), merge);
      }
    }
    return matrix;
  }

  static void add(
      Table<String, String, Double> matrix,
      String row,
      String column,
      double value,
      BinaryOperator<Double> merge) {
    Double old = matrix.get(row, column);
    // Adding 0 turns -0.0, which integers lack, into 0.0.
    matrix.put(row, column, (old == null ? value : merge.apply(old, value)) + 0.0);
  }

  @Override
  public int blockEntries() {
    return blockEntries;
  }

  @Override
  public long blockBytes() {
    return 64L * blockEntries;
  }

  @Override
  public Reservation reserve() {
    return bytes -> {};
  }

  @Override
  public long largestArray() {
    return 1 << 24;
  }

  @Override
  public void reached(byte[] row) {}

  @Override
  public void multiplied(long products) {}
}
