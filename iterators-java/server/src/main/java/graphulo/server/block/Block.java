package graphulo.server.block;

import java.util.Arrays;

/**
 * Rows of a sparse matrix in CSR form, with their own labels. Never changed once built.
 *
 * <p>No row is empty, and columns ascend within a row. The arrays may be longer than their
 * contents, and {@link #columns} may list labels that no entry uses, so that blocks can share it.
 */
public final class Block {
  public final Labels rows;
  public final Labels columns;

  /** Row r's entries lie from {@code starts[r]} to before {@code starts[r + 1]}. */
  public final int[] starts;

  /** Each entry's position in {@link #columns}. */
  public final int[] indices;

  public final Values values;

  public Block(Labels rows, Labels columns, int[] starts, int[] indices, Values values) {
    this.rows = rows;
    this.columns = columns;
    this.starts = starts;
    this.indices = indices;
    this.values = values;
  }

  public static Block empty(ValueType type) {
    Values none = new Values(type, new long[0], Labels.NONE);
    return new Block(Labels.NONE, Labels.NONE, new int[1], new int[0], none);
  }

  /** A vector: one value for each label, in the unnamed column. */
  public static Block vector(Labels labels, Values values) {
    int[] starts = new int[labels.size() + 1];
    Arrays.setAll(starts, i -> i);
    return new Block(labels, Labels.UNNAMED, starts, new int[labels.size()], values);
  }

  public int entries() {
    return starts[rows.size()];
  }

  public boolean isEmpty() {
    return rows.size() == 0;
  }

  /** Whether every row has every column, so that the values are a plain array, row by row. */
  public boolean isDense() {
    return entries() == (long) rows.size() * columns.size();
  }

  /** A block whose every row has every column. */
  public static Block dense(Labels rows, Labels columns, Values values) {
    int width = columns.size();
    int[] starts = new int[rows.size() + 1];
    int[] indices = new int[rows.size() * width];
    for (int row = 1; row < starts.length; row++) {
      starts[row] = row * width;
    }
    for (int entry = 0; width > 1 && entry < indices.length; entry += width) {
      for (int column = 0; column < width; column++) {
        indices[entry + column] = column;
      }
    }
    return new Block(rows, columns, starts, indices, values);
  }

  public byte[] firstRow() {
    return rows.get(0);
  }

  public byte[] lastRow() {
    return rows.get(rows.size() - 1);
  }

  public Place first() {
    return new Place(firstRow(), columns.get(indices[0]));
  }

  public Place last() {
    return new Place(lastRow(), columns.get(indices[entries() - 1]));
  }

  /** How many entries stand at or before a place. */
  public int entriesThrough(Place place) {
    int row = Labels.of(place.row).positionsIn(rows)[0];
    if (row < 0 || place.column == null) {
      return starts[row < 0 ? ~row : row + 1];
    }
    int column = Labels.of(place.column).positionsIn(columns)[0];
    int firstAfter = column < 0 ? ~column : column + 1;
    int entry = Arrays.binarySearch(indices, starts[row], starts[row + 1], firstAfter);
    return entry < 0 ? ~entry : entry;
  }

  /** The position in {@link #rows} of one entry. */
  public int rowOf(int entry) {
    int row = Arrays.binarySearch(starts, 0, rows.size(), entry);
    return row < 0 ? ~row - 1 : row;
  }

  /** About the heap that this block would take if it shared nothing. */
  public long bytes() {
    long usedColumns = Math.min(entries(), columns.size());
    return rows.bytes()
        + columns.bytes() * usedColumns / Math.max(1, columns.size())
        + (long) Integer.BYTES * (rows.size() + entries())
        + values.bytes(entries());
  }

  /** Each entry's position in {@link #rows}. */
  public int[] rowIndices() {
    int[] rowIndices = new int[entries()];
    for (int row = 0; row < rows.size(); row++) {
      Arrays.fill(rowIndices, starts[row], starts[row + 1], row);
    }
    return rowIndices;
  }

  public Block with(Values replacement) {
    return new Block(rows, columns, starts, indices, replacement);
  }

  public Block pattern() {
    return with(Values.ONES);
  }

  /** Of a vector: a 1 in each row, in the column that its value spells. */
  public Block oneHot() {
    LabelsBuilder spelled = new LabelsBuilder();
    for (int entry = 0; entry < entries(); entry++) {
      long word = values.get(entry);
      byte[] text =
          values.type == ValueType.TEXT
              ? values.texts.get((int) word)
              : NumberText.format(values.type, word);
      spelled.add(text, 0, text.length);
    }
    LabelOrder.Sorted sorted = LabelOrder.of(spelled.build());
    return new Block(rows, sorted.labels, starts, sorted.positions, Values.ONES);
  }

  public Block as(ValueType type) {
    return type == values.type ? this : with(values.as(type, entries()));
  }

  public Block slice(int fromRow, int toRow) {
    return sliceEntries(starts[fromRow], starts[toRow]);
  }

  public Block sliceEntries(int from, int to) {
    if (from == 0 && to == entries()) {
      return this;
    }
    int fromRow = rowOf(from);
    int toRow = from == to ? fromRow : rowOf(to - 1) + 1;
    int[] shifted = new int[toRow - fromRow + 1];
    Arrays.setAll(shifted, row -> Math.min(to, Math.max(from, starts[fromRow + row])) - from);
    return new Block(
        rows.range(fromRow, toRow),
        columns,
        shifted,
        Arrays.copyOfRange(indices, from, to),
        values.slice(from, to));
  }

  public Block slice(LabelRange range) {
    int from = range.from(rows);
    return slice(from, Math.max(from, range.to(rows)));
  }

  /** The same entries, without the labels and texts that none of them uses. */
  public Block compact() {
    int entries = entries();
    Values compactValues = values.compact(entries);
    if (isDense() && !isEmpty()) {
      return with(compactValues);
    }
    UsedLabels used = new UsedLabels(columns, indices, entries);
    if (used.isAll()) {
      return with(compactValues);
    }
    return new Block(rows, used.labels(), starts, used.renumbered(), compactValues);
  }
}
