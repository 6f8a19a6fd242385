package graphulo.server.index;

import graphulo.server.block.Block;
import graphulo.server.block.Values;
import java.util.Arrays;

/** The pattern of one block, in ids. A long row goes on in the next piece. */
public final class Piece {
  /** Those that have entries, ascending. */
  final int[] rows;

  final int[] lengths;
  final int[] columns;

  Piece(int[] rows, int[] lengths, int[] columns) {
    this.rows = rows;
    this.lengths = lengths;
    this.columns = columns;
  }

  /** Takes the ids of the block's row labels and column labels. */
  public static Piece of(Block block, int[] rowIds, int[] columnIds) {
    int[] lengths = new int[rowIds.length];
    Arrays.setAll(lengths, row -> block.starts[row + 1] - block.starts[row]);
    int[] columns = new int[block.entries()];
    for (int entry = 0; entry < columns.length; entry++) {
      columns[entry] = columnIds[block.indices[entry]];
    }
    return new Piece(rowIds, lengths, columns);
  }

  Block toBlock(Dictionary dictionary, Values values) {
    int[] starts = new int[rows.length + 1];
    for (int row = 0; row < rows.length; row++) {
      starts[row + 1] = starts[row] + lengths[row];
    }
    DistinctIds used = new DistinctIds(columns);
    return new Block(
        dictionary.labelsOf(rows), dictionary.labelsOf(used.ids), starts, used.positions, values);
  }
}
