package graphulo.server.kernel.stream;

import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.LabelRange;
import graphulo.server.kernel.Resources;

/** Streams rows of a matrix in memory. The blocks share its columns, so they are matched once. */
public final class Slices {
  /** The slice at hand, the one read ahead, and their values as another type. */
  private static final int COPIES = 4;

  private final Block whole;
  private final Resources.Reservation reservation;
  private final int usualEntries;
  private final int end;
  private int taken;

  private Slices(Block whole, LabelRange rows, Resources resources) {
    this.whole = whole;
    reservation = resources.reserve();
    long affordable = 2 * resources.blockBytes() * whole.entries() / (whole.bytes() + 1);
    usualEntries = (int) Math.max(1, Math.min(resources.blockEntries(), affordable));
    taken = whole.starts[rows.from(whole.rows)];
    end = whole.starts[rows.to(whole.rows)];
  }

  public static BlockStream of(Block whole, LabelRange rows, Resources resources) {
    return new BlockStream(whole.values.type, new Slices(whole, rows, resources)::next);
  }

  private Block next() {
    if (taken >= end) {
      return null;
    }
    int from = taken;
    taken += Math.min(end - from, Reblock.entriesOfOneBlock(whole, from, usualEntries));
    Block slice = whole.sliceEntries(from, taken);
    reservation.atLeast(COPIES * slice.bytes());
    return slice;
  }
}
