package graphulo.server.kernel.shuffle;

import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.Overlay;
import graphulo.server.block.Place;
import graphulo.server.block.ValueType;
import graphulo.server.kernel.Resources;
import graphulo.server.kernel.stream.Merge;
import graphulo.server.operator.Monoid;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/** Makes longer runs of blocks that each ascend, but may overlap, a bufferful at a time. */
public final class Gather {
  private static final int COPIES = 4;
  private static final int MOST_MERGED = 32;

  private final BlockStream source;
  private final Monoid combine;
  private final Resources resources;
  private final Resources.Reservation reservation;
  private BlockStream merged = BlockStream.empty(ValueType.INT64);

  private Gather(BlockStream source, Monoid combine, Resources resources) {
    this.source = source;
    this.combine = combine;
    this.resources = resources;
    reservation = resources.reserve();
  }

  /** A block may be of a wider type than the stream, as a table's are. */
  public static BlockStream of(BlockStream source, Monoid combine, Resources resources) {
    return new BlockStream(source.type(), new Gather(source, combine, resources)::next);
  }

  private Block next() {
    Block block = merged.next();
    if (block == null) {
      merged = mergeNext();
      block = merged.next();
    }
    return block;
  }

  private BlockStream mergeNext() {
    List<Queue<Block>> runs = new ArrayList<>();
    ValueType type = source.type();
    Place last = null;
    Block block;
    for (long bytes = 0;
        bytes < Transpose.BUFFER_BLOCKS * resources.blockBytes()
            && runs.size() < MOST_MERGED
            && (block = source.next()) != null; ) {
      bytes += block.bytes();
      reservation.atLeast(COPIES * bytes);
      if (last == null || !last.isBefore(block.first())) {
        runs.add(new ArrayDeque<>());
      }
      runs.get(runs.size() - 1).add(block);
      last = block.last();
      type = type.common(block.values.type);
    }
    ValueType widest = type;
    List<BlockStream> streams = new ArrayList<>();
    runs.forEach(
        run ->
            streams.add(new BlockStream(widest, run::poll).map(widest, each -> each.as(widest))));
    return streams.isEmpty()
        ? BlockStream.empty(type)
        : Merge.of(streams, type, combine, Overlay::of);
  }
}
