package graphulo.server.kernel.stream;

import graphulo.server.block.Block;
import graphulo.server.block.BlockAssembler;
import graphulo.server.block.BlockStream;
import graphulo.server.block.Labels;
import graphulo.server.kernel.Resources;
import graphulo.server.kernel.entry.Select;

/**
 * Joins the pieces of rows that span blocks. Such a row keeps only the columns that matter, so it
 * is never longer than a set of labels that is in memory already.
 */
public final class WholeRows {
  private final BlockStream source;
  private final Lookahead blocks;
  private final Labels wanted;
  private final Resources.Reservation reservation;

  /** What is left of the latest block, or null. */
  private Block rest;

  private WholeRows(BlockStream source, Labels wanted, Resources resources) {
    this.source = source;
    this.wanted = wanted;
    blocks = new Lookahead(source);
    reservation = resources.reserve();
  }

  public static BlockStream of(BlockStream source, Labels wantedColumns, Resources resources) {
    return new BlockStream(source.type(), new WholeRows(source, wantedColumns, resources)::next);
  }

  /** For a kernel that needs every column, and takes only thin matrices. */
  public static BlockStream of(BlockStream source, Resources resources) {
    return of(source, null, resources);
  }

  private Block next() {
    Block block = rest != null ? rest : blocks.next();
    rest = null;
    if (block == null || !blocks.rowGoesOn()) {
      return block;
    }
    if (block.rows.size() > 1) {
      return rowsBefore(block, block.rows.size() - 1);
    }
    BlockAssembler row = new BlockAssembler(source.type());
    add(block, row);
    while (rest == null && blocks.rowGoesOn()) {
      add(rowsBefore(blocks.next(), 1), row);
    }
    return row.build();
  }

  private Block rowsBefore(Block block, int end) {
    rest = end < block.rows.size() ? block.slice(end, block.rows.size()) : null;
    return block.slice(0, end);
  }

  private void add(Block wholePiece, BlockAssembler row) {
    Block piece = wholePiece.compact();
    if (wanted == null) {
      row.add(piece);
    } else {
      int[] positions = piece.columns.positionsIn(wanted);
      row.add(Select.where(piece, entry -> positions[piece.indices[entry]] >= 0).compact());
    }
    reservation.atLeast(2 * row.bytes());
  }
}
