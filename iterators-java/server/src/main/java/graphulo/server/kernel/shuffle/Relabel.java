package graphulo.server.kernel.shuffle;

import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.EntrySorter;
import graphulo.server.block.Labels;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import graphulo.server.kernel.Resources;
import graphulo.server.operator.LabelExpression;
import graphulo.server.operator.Monoid;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Moves entries to other rows and columns. */
public final class Relabel {
  private final BlockStream source;
  private final LabelExpression newRow;
  private final LabelExpression newColumn;

  private Block block;
  private int row;
  private int entry;

  private Relabel(BlockStream source, LabelExpression newRow, LabelExpression newColumn) {
    this.source = source;
    this.newRow = newRow;
    this.newColumn = newColumn;
  }

  /** Sorted runs. The monoid settles entries that land in one place, within a run. */
  public static BlockStream of(
      BlockStream source,
      LabelExpression newRow,
      LabelExpression newColumn,
      Monoid combine,
      Resources resources) {
    Relabel relabel = new Relabel(source, newRow, newColumn);
    return SortedRuns.of(
        combine.type(source.type(), source.type()), relabel::addOne, combine, resources);
  }

  /** A vector as a matrix's diagonal. */
  public static BlockStream diagonal(BlockStream vector) {
    return vector.map(
        vector.type(),
        block -> {
          int[] indices = IntStream.range(0, block.rows.size()).toArray();
          return new Block(block.rows, block.rows, block.starts, indices, block.values);
        });
  }

  /** A vector as a matrix's one column. */
  public static BlockStream column(BlockStream vector, byte[] name) {
    Labels columns = Labels.of(name);
    return vector.map(
        vector.type(),
        block -> new Block(block.rows, columns, block.starts, block.indices, block.values));
  }

  /** Each entry with its column's label as its value. */
  public static BlockStream columnAsValue(BlockStream source) {
    return source.map(
        ValueType.TEXT,
        block -> {
          long[] words = Arrays.stream(block.indices, 0, block.entries()).asLongStream().toArray();
          return block.with(new Values(ValueType.TEXT, words, block.columns));
        });
  }

  private boolean addOne(EntrySorter sorter) {
    if (block == null || entry == block.entries()) {
      block = source.next();
      row = 0;
      entry = 0;
    }
    if (block == null) {
      return false;
    }
    row += entry == block.starts[row + 1] ? 1 : 0;
    byte[] rowLabel = block.rows.get(row);
    byte[] columnLabel = block.columns.get(block.indices[entry]);
    sorter.add(
        newRow.of(rowLabel, columnLabel),
        newColumn.of(rowLabel, columnLabel),
        block.values,
        entry++);
    return true;
  }
}
