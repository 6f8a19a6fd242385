package graphulo.server.kernel.community;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * A level that is not stored: a node's row is those of its members in a finer level. If that one
 * streams, a sweep goes through it once for each panel, which is as many rows as fit in memory.
 */
final class GroupedLinks implements Links {
  private static final int STRETCH = 256;

  /** A level is stored only if that leaves no more than this share of the entries. */
  private static final double WORTH_HOLDING = 0.5;

  /** After one in this many of the entries, the size of the whole can be told. */
  private static final int SAMPLE = 16;

  private final Links finer;
  private final int[] nodeOf;
  private final Workspace workspace;
  private final int[] starts;
  private final int[] members;
  private final long[] lengths;
  private final int[] renamed = new int[STRETCH];
  private final long[] stretch = new long[STRETCH];
  private final Reader renaming = this::rename;

  private Reader reader;
  private long panelBytes;
  private HeldLinks panel;

  private GroupedLinks(Links finer, int[] nodeOf, int nodes, Workspace workspace) {
    this.finer = finer;
    this.nodeOf = nodeOf;
    this.workspace = workspace;
    starts = new int[nodes + 1];
    lengths = new long[nodes];
    for (int member = 0; member < nodeOf.length; member++) {
      starts[nodeOf[member]]++;
      lengths[nodeOf[member]] += finer.length(member);
    }
    for (int node = 1; node <= nodes; node++) {
      starts[node] += starts[node - 1];
    }
    members = new int[nodeOf.length];
    for (int member = nodeOf.length - 1; member >= 0; member--) {
      members[--starts[nodeOf[member]]] = member;
    }
  }

  /** The level whose nodes are these groups: stored, if it is small enough. */
  static Links of(Links level, int[] groups, int count, Workspace workspace) {
    if (!(level instanceof GroupedLinks)) {
      return new GroupedLinks(level, groups, count, workspace).heldIfSmall();
    }
    GroupedLinks grouped = (GroupedLinks) level;
    int[] nodeOf = Arrays.stream(grouped.nodeOf).map(node -> groups[node]).toArray();
    return new GroupedLinks(grouped.finer, nodeOf, count, workspace).heldIfSmall();
  }

  private Links heldIfSmall() {
    long spare =
        workspace.spareBytes - (finer instanceof HeldLinks ? ((HeldLinks) finer).bytes() : 0);
    panelBytes = finer.isResident() ? 0 : spare / 2;
    long entries = Arrays.stream(lengths).sum();
    double most =
        Math.min(
            (double) (spare - panelBytes),
            HeldLinks.BYTES_PER_ENTRY * WORTH_HOLDING * entries
                + HeldLinks.BYTES_PER_ROW * (double) nodes());
    HeldLinks held = new HeldLinks(nodes());
    BitSet wanted = everyone();
    long[] done = {0};
    sweep(
        wanted,
        node -> {
          workspace.count(this, node, null);
          held.set(node, workspace.tally);
          done[0] += lengths[node];
          if (held.bytes() > most * Math.min(1, 1.0 / SAMPLE + (double) done[0] / (entries + 1))) {
            wanted.clear();
          }
        });
    panelBytes = spare;
    return wanted.isEmpty() ? this : held;
  }

  @Override
  public int nodes() {
    return lengths.length;
  }

  @Override
  public long length(int node) {
    return lengths[node];
  }

  @Override
  public boolean isResident() {
    return finer.isResident();
  }

  @Override
  public void scan(int node, Reader given) {
    if (panel != null) {
      panel.scan(node, given);
      return;
    }
    reader = given;
    for (int at = starts[node]; at < starts[node + 1]; at++) {
      finer.scan(members[at], renaming);
    }
  }

  private void rename(int[] neighbours, long[] weights, int from, int to) {
    for (int first = from; first < to; first += STRETCH) {
      int count = Math.min(STRETCH, to - first);
      for (int i = 0; i < count; i++) {
        renamed[i] = nodeOf[neighbours[first + i]];
      }
      reader.read(renamed, weights == null ? null : stretch(weights, first, count), 0, count);
    }
  }

  private long[] stretch(long[] weights, int first, int count) {
    System.arraycopy(weights, first, stretch, 0, count);
    return stretch;
  }

  @Override
  public void sweep(BitSet wanted, IntConsumer job) {
    if (finer.isResident()) {
      Links.super.sweep(wanted, job);
      return;
    }
    for (int node = wanted.nextSetBit(0); node >= 0; ) {
      int stop = loadPanel(wanted, node);
      for (; node >= 0 && node < stop; node = wanted.nextSetBit(node + 1)) {
        job.accept(node);
      }
      panel = null;
    }
  }

  /** Returns the node before which it ends. */
  private int loadPanel(BitSet wanted, int first) {
    HeldLinks rows = new HeldLinks(nodes());
    BitSet needed = new BitSet(nodeOf.length);
    long bytes = 0;
    int last = first;
    for (int node = first; node >= 0; node = wanted.nextSetBit(node + 1)) {
      bytes += HeldLinks.BYTES_PER_ROW + workspace.bytesPerEntry * lengths[node];
      if (node > first && (bytes > panelBytes || isHuge(node) || isHuge(first))) {
        break;
      }
      IntStream.range(starts[node], starts[node + 1]).forEach(at -> needed.set(members[at]));
      last = node;
    }
    if (last == first) {
      addUp(first, rows);
    } else {
      copy(needed, rows);
    }
    panel = rows;
    return last + 1;
  }

  private boolean isHuge(int node) {
    return Long.BYTES * lengths[node] > workspace.graph.largestArray();
  }

  /** However long a row is, it has no more neighbours than there are nodes. */
  private void addUp(int node, HeldLinks rows) {
    workspace.tally.start(-1, nodeOf);
    for (int at = starts[node]; at < starts[node + 1]; at++) {
      workspace.check();
      finer.scan(members[at], workspace.tally);
    }
    rows.set(node, workspace.tally);
  }

  private void copy(BitSet needed, HeldLinks rows) {
    int[] filled = new int[nodes()];
    finer.sweep(
        needed,
        member -> {
          workspace.check();
          int node = nodeOf[member];
          if (rows.neighbours[node] == null) {
            rows.neighbours[node] = new int[(int) lengths[node]];
            rows.weights[node] = workspace.hasWeights ? new long[(int) lengths[node]] : null;
          }
          finer.scan(
              member,
              (neighbours, weights, from, to) -> {
                for (int entry = from, at = filled[node]; entry < to; entry++, at++) {
                  rows.neighbours[node][at] = nodeOf[neighbours[entry]];
                  if (workspace.hasWeights) {
                    rows.weights[node][at] = weights == null ? 1 : weights[entry];
                  }
                }
                filled[node] += to - from;
              });
        });
  }
}
