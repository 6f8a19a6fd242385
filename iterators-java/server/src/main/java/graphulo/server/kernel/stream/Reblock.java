package graphulo.server.kernel.stream;

import graphulo.server.block.Block;
import graphulo.server.block.BlockAssembler;
import graphulo.server.block.BlockStream;
import graphulo.server.block.Place;
import graphulo.server.kernel.Resources;

/** Makes blocks fit to store: compact, with large ones cut up and small neighbours joined. */
public final class Reblock {
  private final BlockStream source;
  private final Resources resources;
  private final Resources.Reservation reservation;

  private Block beingCut;
  private int cutEntries;
  private Block putBack;

  private Reblock(BlockStream source, Resources resources) {
    this.source = source;
    this.resources = resources;
    reservation = resources.reserve();
  }

  public static BlockStream of(BlockStream source, Resources resources) {
    return new BlockStream(source.type(), new Reblock(source, resources)::next);
  }

  private Block next() {
    Block first = putBack != null ? putBack : cut();
    putBack = null;
    if (first == null || !isSmall(first.entries(), first.bytes())) {
      return first;
    }
    BlockAssembler joined = null;
    Place last = first.last();
    Block block;
    while ((joined == null || isSmall(joined.entries(), joined.bytes()))
        && (block = cut()) != null) {
      if (!last.isBefore(block.first()) || !isSmall(block.entries(), block.bytes())) {
        putBack = block;
        break;
      }
      if (joined == null) {
        joined = new BlockAssembler(source.type());
        joined.add(first);
      }
      joined.add(block);
      last = block.last();
    }
    return joined == null ? first : joined.build();
  }

  private boolean isSmall(int entries, long bytes) {
    return entries < resources.blockEntries() / 2 && bytes < resources.blockBytes();
  }

  private Block cut() {
    if (beingCut == null || cutEntries == beingCut.entries()) {
      beingCut = source.next();
      cutEntries = 0;
    }
    if (beingCut == null) {
      return null;
    }
    for (int entries = entriesOfOneBlock(beingCut, cutEntries, resources.blockEntries());
        ;
        entries /= 2) {
      Block slice = beingCut.sliceEntries(cutEntries, cutEntries + entries);
      // Compacted, encoded, and copied twice on its way into a mutation.
      reservation.atLeast(4 * slice.bytes());
      Block block = slice.compact();
      if (entries == 1 || block.bytes() <= 4 * resources.blockBytes()) {
        cutEntries += entries;
        return block;
      }
    }
  }

  /** Up to the end of a row, if one is near. */
  static int entriesOfOneBlock(Block whole, int from, int usual) {
    if (whole.entries() - from <= 2 * usual) {
      return whole.entries() - from;
    }
    int toRowEnd = whole.starts[whole.rowOf(from + usual - 1) + 1] - from;
    return toRowEnd <= 2 * usual ? toRowEnd : usual;
  }
}
