package graphulo.server.kernel.stream;

import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.ValueType;
import graphulo.server.kernel.Resources;
import java.util.function.BinaryOperator;

/** Runs a function of whole rows over a stream in which a row may span blocks. */
public final class RowWise {
  private final Lookahead blocks;
  private final BinaryOperator<Block> function;
  private final Block nothing;
  private final Resources.Reservation reservation;
  private Block unfinished;

  private RowWise(
      BlockStream source, ValueType type, BinaryOperator<Block> function, Resources resources) {
    blocks = new Lookahead(source);
    this.function = function;
    nothing = Block.empty(type);
    reservation = resources.reserve();
    unfinished = nothing;
  }

  /**
   * The function takes its own result for the start of a row, which is empty unless the block goes
   * on with that row, and then the block. Its result has all of the block's rows.
   */
  public static BlockStream of(
      BlockStream source, ValueType type, BinaryOperator<Block> function, Resources resources) {
    return new BlockStream(type, new RowWise(source, type, function, resources)::next);
  }

  private Block next() {
    Block block = blocks.next();
    if (block == null) {
      return null;
    }
    reservation.atLeast(4 * unfinished.bytes());
    Block result = function.apply(unfinished, block);
    int finished = result.rows.size() - (blocks.rowGoesOn() ? 1 : 0);
    unfinished = blocks.rowGoesOn() ? result.slice(finished, finished + 1).compact() : nothing;
    return result.slice(0, finished);
  }
}
