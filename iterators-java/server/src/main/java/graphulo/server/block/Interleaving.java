package graphulo.server.block;

import static java.lang.Math.min;

import java.util.Arrays;
import java.util.List;

/**
 * Merges blocks row by row, and gives each place a column label of its own. That spares the union
 * of the columns, and a writer of cells then finds the labels in the order in which it needs them.
 *
 * <p>An entry is compared as one word: its column's bytes, their number, and its block.
 */
final class Interleaving {
  private static final int LONGEST_LABEL = Long.BYTES - 1;
  private static final int BLOCK_BITS = 3;
  private static final int MOST_BLOCKS = 1 << BLOCK_BITS;
  private static final long ROW_ENDED = Long.MAX_VALUE;

  private final Block[] blocks;
  private final int[] places;
  private final long[] words;
  private final int[] nextRows;
  private final int[] nextEntries;
  private final int[] rowEnds;
  private final long[] heads = new long[MOST_BLOCKS];
  private final LabelsBuilder columns;

  static boolean suits(List<Block> blocks) {
    return blocks.size() <= MOST_BLOCKS
        && blocks.stream().allMatch(block -> block.columns.longest() <= LONGEST_LABEL);
  }

  /** {@link #pattern} fills in each entry's place. */
  Interleaving(List<Block> blocks, int[] places) {
    this.blocks = blocks.toArray(Block[]::new);
    this.places = places;
    words = new long[places.length];
    nextRows = new int[blocks.size()];
    nextEntries = new int[blocks.size()];
    Arrays.fill(heads, ROW_ENDED);
    for (int block = 0, before = 0; block < blocks.size(); block++) {
      nextEntries[block] = before;
      spell(block, before);
      before += blocks.get(block).entries();
    }
    rowEnds = nextEntries.clone();
    columns = new LabelsBuilder(places.length, LONGEST_LABEL * places.length + 1);
  }

  private void spell(int block, int before) {
    Labels labels = blocks[block].columns;
    int[] indices = blocks[block].indices;
    for (int entry = blocks[block].entries() - 1; entry >= 0; entry--) {
      int column = indices[entry];
      long word = labels.prefixes[column] | (labels.length(column) << BLOCK_BITS) | block;
      words[before + entry] = word ^ Long.MIN_VALUE;
    }
  }

  Block pattern() {
    LabelsBuilder rows = new LabelsBuilder();
    int[] starts = new int[Arrays.stream(blocks).mapToInt(each -> each.rows.size()).sum() + 1];
    for (int block = withLeastRow(); block >= 0; block = withLeastRow()) {
      rows.add(blocks[block].rows, nextRows[block]);
      mergeRow(openRow(blocks[block].rows, nextRows[block]));
      starts[rows.size()] = columns.size();
    }
    int[] indices = new int[columns.size()];
    Arrays.setAll(indices, place -> place);
    return new Block(rows.build(), columns.build(), starts, indices, Values.ONES);
  }

  /** A block whose next row no other's comes before, or -1 at the end. */
  private int withLeastRow() {
    int least = -1;
    for (int block = 0; block < blocks.length; block++) {
      if (hasRow(block)
          && (least < 0 || compareRow(block, blocks[least].rows, nextRows[least]) < 0)) {
        least = block;
      }
    }
    return least;
  }

  /** Moves on to this row in each block that has it, and returns its number of entries in all. */
  private int openRow(Labels rows, int row) {
    int entries = 0;
    for (int block = 0; block < blocks.length; block++) {
      if (hasRow(block) && compareRow(block, rows, row) == 0) {
        int[] starts = blocks[block].starts;
        int own = nextRows[block]++;
        int length = starts[own + 1] - starts[own];
        heads[block] = words[nextEntries[block]];
        rowEnds[block] += length;
        entries += length;
      }
    }
    return entries;
  }

  private void mergeRow(int entries) {
    long previous = ROW_ENDED;
    for (int i = 0; i < entries; i++) {
      long least = leastHead();
      int block = (int) least & (MOST_BLOCKS - 1);
      int entry = nextEntries[block]++;
      heads[block] = entry + 1 < rowEnds[block] ? words[entry + 1] : ROW_ENDED;
      long label = least >> BLOCK_BITS;
      if (label != previous) {
        columns.addShort((least ^ Long.MIN_VALUE) & ~0xFFL, (int) label & LONGEST_LABEL);
        previous = label;
      }
      places[entry] = columns.size() - 1;
    }
  }

  /** Written out, since a loop would make each comparison wait for the last. */
  private long leastHead() {
    return min(
        min(min(heads[0], heads[1]), min(heads[2], heads[3])),
        min(min(heads[4], heads[5]), min(heads[6], heads[7])));
  }

  private boolean hasRow(int block) {
    return nextRows[block] < blocks[block].rows.size();
  }

  private int compareRow(int block, Labels rows, int row) {
    return blocks[block].rows.compare(nextRows[block], rows, row);
  }
}
