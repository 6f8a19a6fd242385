package graphulo.server.block;

import java.util.ArrayList;
import java.util.List;

/** Joins ascending blocks into one. Building takes twice {@link #bytes} for a moment. */
public final class BlockAssembler {
  private final RowsBuilder rows = new RowsBuilder();
  private final LabelInterner columns = new LabelInterner();
  private final LabelInterner texts = new LabelInterner();
  private final List<Part> parts = new ArrayList<>();
  private ValueType type;
  private boolean allOnes = true;
  private int entries;

  /** A block's entries, with its columns and texts as numbers from the interners. */
  private static final class Part {
    final int[] columns;
    final Values values;

    Part(int[] columns, Values values) {
      this.columns = columns;
      this.values = values;
    }
  }

  /** Starts from the given type, and widens it to suit the blocks. */
  public BlockAssembler(ValueType type) {
    this.type = type;
  }

  public int entries() {
    return entries;
  }

  public long bytes() {
    long perEntry = Integer.BYTES + (allOnes ? 0L : Long.BYTES);
    return rows.bytes() + columns.bytes() + texts.bytes() + perEntry * entries;
  }

  /** At least the bytes of the largest array that it holds or will build. */
  public long largestArray() {
    long ofEntries = (long) (allOnes ? Integer.BYTES : Long.BYTES) * entries;
    return Math.max(Math.max(ofEntries, rows.bytes()), Math.max(columns.bytes(), texts.bytes()));
  }

  public void add(Block whole) {
    Block block = whole.columns.size() > whole.entries() ? whole.compact() : whole;
    int count = block.entries();
    rows.endAll(block);
    int[] numbers = columns.internAll(block.columns);
    int[] renumbered = new int[count];
    for (int i = 0; i < count; i++) {
      renumbered[i] = numbers[block.indices[i]];
    }
    parts.add(new Part(renumbered, internTexts(block.values, count)));
    entries = Math.addExact(entries, count);
    type = type.common(block.values.type);
    allOnes &= block.values.isOnes();
  }

  private Values internTexts(Values values, int count) {
    if (values.type != ValueType.TEXT) {
      return values;
    }
    int[] numbers = texts.internAll(values.texts);
    long[] words = new long[count];
    for (int i = 0; i < count; i++) {
      words[i] = numbers[(int) values.get(i)];
    }
    return new Values(ValueType.TEXT, words, Labels.NONE);
  }

  public Block build() {
    LabelOrder.Sorted sorted = columns.sorted();
    int[] indices = new int[entries];
    int at = 0;
    for (Part part : parts) {
      for (int number : part.columns) {
        indices[at++] = sorted.positions[number];
      }
    }
    Values values = allOnes && type == ValueType.INT64 ? Values.ONES : joinValues();
    return rows.build(sorted.labels, indices, values);
  }

  private Values joinValues() {
    long[] words = new long[entries];
    int at = 0;
    for (Part part : parts) {
      int count = part.columns.length;
      Values values = part.values.type == type ? part.values : part.values.as(type, count);
      values.copy(0, words, at, count);
      at += count;
    }
    return type == ValueType.TEXT ? texts.asValues(words, entries) : Values.numbers(type, words);
  }
}
