package graphulo.server.kernel.stream;

import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.Overlay;
import graphulo.server.block.Place;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import graphulo.server.kernel.entry.ElementWise;
import graphulo.server.operator.Monoid;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The union of any number of streams, in one pass. */
public final class Merge {
  private Merge() {}

  /** The streams have the given type. The monoid settles an entry that several have. */
  public static BlockStream of(
      List<BlockStream> streams,
      ValueType type,
      Monoid monoid,
      Function<List<Block>, Overlay> overlay) {
    if (streams.size() == 1) {
      return streams.get(0);
    }
    Cursor[] cursors = streams.stream().map(Cursor::new).toArray(Cursor[]::new);
    return new BlockStream(
        type,
        () -> {
          Place bound = Cursor.commonEnd(cursors);
          if (bound == null) {
            return null;
          }
          List<Block> slices = new ArrayList<>();
          for (Cursor cursor : cursors) {
            slices.add(cursor.takeThrough(bound));
          }
          slices.removeIf(Block::isEmpty);
          return slices.size() == 1
              ? slices.get(0)
              : merge(slices, overlay.apply(slices), type, monoid);
        });
  }

  private static Block merge(List<Block> slices, Overlay overlay, ValueType type, Monoid monoid) {
    Block pattern = overlay.pattern();
    int[] places = overlay.places;
    if (slices.stream().allMatch(slice -> slice.values.isOnes())
        && (pattern.entries() == places.length || ElementWise.keepsOne(monoid))) {
      return pattern;
    }
    Values values = overlay.values(type);
    long[] words = values.words(places.length);
    long[] totals = new long[pattern.entries()];
    boolean[] taken = new boolean[totals.length];
    int repeats = 0;
    // A place's first value stands as it is. The others gather at the front, for the monoid.
    for (int entry = 0; entry < places.length; entry++) {
      int place = places[entry];
      if (taken[place]) {
        places[repeats] = place;
        words[repeats++] = words[entry];
      } else {
        taken[place] = true;
        totals[place] = words[entry];
      }
    }
    monoid.scatter(type, totals, places, words, repeats);
    return pattern.with(values.with(totals));
  }
}
