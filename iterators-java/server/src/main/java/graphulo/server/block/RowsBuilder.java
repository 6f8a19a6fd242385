package graphulo.server.block;

import java.util.Arrays;

/** The rows of a block whose entries the caller writes. Rows without entries are left out. */
public final class RowsBuilder {
  private final LabelsBuilder labels = new LabelsBuilder();
  private int[] starts = new int[16];

  /** Ends a row, given how many entries the block has so far. */
  public void end(Labels source, int index, int entries) {
    if (entries > starts[labels.size()]) {
      labels.add(source, index);
      mark(entries);
    }
  }

  void end(byte[] label, int entries) {
    if (entries > starts[labels.size()]) {
      labels.add(label, 0, label.length);
      mark(entries);
    }
  }

  /** Ends all of a block's rows. Its first continues the last so far, if they have one label. */
  void endAll(Block block) {
    if (block.isEmpty()) {
      return;
    }
    int entries = starts[labels.size()];
    byte[] first = block.firstRow();
    if (labels.size() > 0 && labels.holds(labels.size() - 1, first, 0, first.length)) {
      labels.removeLast();
    }
    int before = labels.size();
    labels.addAll(block.rows);
    if (labels.size() >= starts.length) {
      starts = Arrays.copyOf(starts, Math.max(labels.size() + 1, starts.length * 2));
    }
    for (int row = 1; row <= block.rows.size(); row++) {
      starts[before + row] = entries + block.starts[row];
    }
  }

  private void mark(int entries) {
    if (labels.size() == starts.length) {
      starts = Arrays.copyOf(starts, starts.length * 2);
    }
    starts[labels.size()] = entries;
  }

  public long bytes() {
    return labels.bytes() + (long) Integer.BYTES * labels.size();
  }

  public Block build(Labels columns, int[] indices, Values values) {
    return new Block(labels.build(), columns, starts, indices, values);
  }
}
