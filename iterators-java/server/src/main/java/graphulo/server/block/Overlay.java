package graphulo.server.block;

import static java.util.stream.Collectors.toCollection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * The places that any of some blocks has, and where each of their entries lands among them. Entries
 * are counted through the blocks in order.
 */
public final class Overlay {
  /** For each entry, its place. */
  public final int[] places;

  private final List<Block> blocks;
  private final Block pattern;

  private Overlay(List<Block> blocks, boolean interleaved) {
    this.blocks = blocks;
    places = new int[blocks.stream().mapToInt(Block::entries).sum()];
    pattern = interleaved ? new Interleaving(blocks, places).pattern() : withSharedColumns();
  }

  /** The cost does not depend on the number of blocks. */
  public static Overlay of(List<Block> blocks) {
    List<Block> compact = blocks.stream().map(Block::compact).collect(toCollection(ArrayList::new));
    compact.sort((left, right) -> left.columns.compare(0, right.columns, 0));
    return new Overlay(compact, false);
  }

  /**
   * For a reader that only takes the entries in turn: the pattern's columns may be neither sorted
   * nor distinct.
   */
  public static Overlay forCells(List<Block> blocks) {
    boolean isText = blocks.get(0).values.type == ValueType.TEXT;
    return !isText && Interleaving.suits(blocks) ? new Overlay(blocks, true) : of(blocks);
  }

  private Block withSharedColumns() {
    LabelOrder.Sorted rows = union(block -> block.rows);
    LabelOrder.Sorted columns = union(block -> block.columns);
    return areSideBySide(columns) ? joinRows(rows, columns.labels) : sortEntries(rows, columns);
  }

  /**
   * Whether each block's columns come after those of the one before, as a transpose leaves them.
   */
  private static boolean areSideBySide(LabelOrder.Sorted columns) {
    for (int i = 0; i < columns.positions.length; i++) {
      if (columns.positions[i] != i) {
        return false;
      }
    }
    return true;
  }

  private Block joinRows(LabelOrder.Sorted rows, Labels columns) {
    int[] starts = new int[rows.labels.size() + 1];
    int piece = 0;
    for (Block block : blocks) {
      for (int row = 0; row < block.rows.size(); row++) {
        starts[rows.positions[piece++] + 1] += block.starts[row + 1] - block.starts[row];
      }
    }
    for (int row = 1; row < starts.length; row++) {
      starts[row] += starts[row - 1];
    }
    int[] next = starts.clone();
    int[] indices = new int[places.length];
    int entry = 0;
    int columnsBefore = 0;
    piece = 0;
    for (Block block : blocks) {
      for (int row = 0; row < block.rows.size(); row++, piece++) {
        int place = next[rows.positions[piece]];
        for (int i = block.starts[row]; i < block.starts[row + 1]; i++) {
          indices[place] = columnsBefore + block.indices[i];
          places[entry++] = place++;
        }
        next[rows.positions[piece]] = place;
      }
      columnsBefore += block.columns.size();
    }
    return new Block(rows.labels, columns, starts, indices, Values.ONES);
  }

  private Block sortEntries(LabelOrder.Sorted rows, LabelOrder.Sorted columns) {
    int entries = places.length;
    int[] rowOf = new int[entries];
    int[] columnOf = new int[entries];
    int entry = 0;
    int rowsBefore = 0;
    int columnsBefore = 0;
    for (Block block : blocks) {
      for (int row = 0; row < block.rows.size(); row++) {
        int position = rows.positions[rowsBefore + row];
        Arrays.fill(rowOf, entry + block.starts[row], entry + block.starts[row + 1], position);
      }
      for (int i = 0; i < block.entries(); i++) {
        columnOf[entry++] = columns.positions[columnsBefore + block.indices[i]];
      }
      rowsBefore += block.rows.size();
      columnsBefore += block.columns.size();
    }
    int[] byColumn = sortStably(null, columnOf, columns.labels.size());
    int[] order = sortStably(byColumn, rowOf, rows.labels.size());

    int[] starts = new int[rows.labels.size() + 1];
    int[] indices = new int[entries];
    for (int i = 0, count = 0, row = -1; i < entries; i++) {
      int next = order[i];
      if (rowOf[next] != row || columnOf[next] != indices[count - 1]) {
        row = rowOf[next];
        indices[count++] = columnOf[next];
        starts[row + 1] = count;
      }
      places[next] = count - 1;
    }
    return new Block(rows.labels, columns.labels, starts, indices, Values.ONES);
  }

  public Block pattern() {
    return pattern;
  }

  /** Every entry's value, with texts as positions in one list. */
  public Values values(ValueType type) {
    long[] words = new long[places.length];
    LabelOrder.Sorted texts = union(block -> block.values.texts);
    int entry = 0;
    int textsBefore = 0;
    for (Block block : blocks) {
      block.values.copy(0, words, entry, block.entries());
      for (int i = entry; type == ValueType.TEXT && i < entry + block.entries(); i++) {
        words[i] = texts.positions[textsBefore + (int) words[i]];
      }
      entry += block.entries();
      textsBefore += block.values.texts.size();
    }
    return new Values(type, words, texts.labels);
  }

  private LabelOrder.Sorted union(Function<Block, Labels> labelsOf) {
    return LabelOrder.of(Labels.concat(blocks.stream().map(labelsOf).toArray(Labels[]::new)));
  }

  /** A counting sort of the entries, taken in the given order or, if that is null, in their own. */
  private static int[] sortStably(int[] order, int[] keys, int distinct) {
    int[] next = new int[distinct + 1];
    for (int key : keys) {
      next[key + 1]++;
    }
    for (int key = 1; key < distinct; key++) {
      next[key] += next[key - 1];
    }
    int[] sorted = new int[keys.length];
    for (int i = 0; i < keys.length; i++) {
      int entry = order == null ? i : order[i];
      sorted[next[keys[entry]]++] = entry;
    }
    return sorted;
  }
}
