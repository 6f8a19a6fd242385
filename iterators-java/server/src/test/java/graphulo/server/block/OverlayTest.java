package graphulo.server.block;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Either way of merging puts every entry at its own row and column, in Accumulo's order. */
final class OverlayTest {
  private static final byte[] BYTES = {0, 1, -1};

  @Property(seed = "1", tries = 400)
  void entriesLandOnTheirPlaces(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 9) int count,
      @ForAll @IntRange(min = 2, max = 9) int longest) {
    Random random = new Random(seed);
    List<byte[]> labels = Stream.generate(() -> label(random, longest)).limit(9).collect(toList());
    List<Block> blocks =
        Stream.generate(() -> block(random, labels)).limit(count).collect(toList());
    List<String> given = blocks.stream().flatMap(each -> places(each).stream()).collect(toList());

    for (Overlay overlay : List.of(Overlay.of(blocks), Overlay.forCells(blocks))) {
      List<String> merged = places(overlay.pattern());
      assertEquals(new ArrayList<>(new TreeSet<>(given)), merged);
      Values values = overlay.values(ValueType.INT64);
      assertEquals(given.size(), overlay.places.length);
      for (int entry = 0; entry < given.size(); entry++) {
        assertEquals(merged.get(overlay.places[entry]).hashCode(), values.get(entry));
      }
    }
  }

  /** Often one byte over and over, so that labels differ in nothing but their length. */
  private static byte[] label(Random random, int longest) {
    byte[] label = new byte[random.nextInt(longest + 1)];
    Arrays.fill(label, BYTES[random.nextInt(BYTES.length)]);
    if (label.length > 0 && random.nextBoolean()) {
      label[random.nextInt(label.length)] = BYTES[random.nextInt(BYTES.length)];
    }
    return label;
  }

  /** Each value tells its place. */
  private static Block block(Random random, List<byte[]> labels) {
    EntrySorter sorter = new EntrySorter(ValueType.INT64);
    for (int left = random.nextInt(40); left >= 0; left--) {
      byte[] row = labels.get(random.nextInt(labels.size()));
      byte[] column = labels.get(random.nextInt(labels.size()));
      long[] value = {place(row, column).hashCode()};
      sorter.add(row, column, Values.numbers(ValueType.INT64, value), 0);
    }
    return sorter.build((type, first, second) -> Math.max(first, second));
  }

  private static List<String> places(Block block) {
    List<String> places = new ArrayList<>();
    int[] rows = block.rowIndices();
    for (int entry = 0; entry < block.entries(); entry++) {
      places.add(place(block.rows.get(rows[entry]), block.columns.get(block.indices[entry])));
    }
    return places;
  }

  /** A text that sorts as the key does. */
  private static String place(byte[] row, byte[] column) {
    return hex(row) + " " + hex(column);
  }

  private static String hex(byte[] label) {
    StringBuilder text = new StringBuilder();
    for (byte each : label) {
      text.append(String.format("%02x", each));
    }
    return text.toString();
  }
}
