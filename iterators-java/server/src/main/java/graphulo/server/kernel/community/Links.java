package graphulo.server.kernel.community;

import java.util.BitSet;
import java.util.function.IntConsumer;

/**
 * An undirected graph of nodes, each of which stands for some vertices. Weights are integers, so
 * that their sums are the same in any order. A row may name a neighbour twice, or its own node.
 */
interface Links {
  /** Takes a stretch of a row. The weights are null if all are 1. */
  interface Reader {
    void read(int[] neighbours, long[] weights, int from, int to);
  }

  int nodes();

  /** How many entries the row has. */
  long length(int node);

  void scan(int node, Reader reader);

  /** Whether any row can be scanned at any time. If not, only that of a sweep's node is quick. */
  boolean isResident();

  /** Runs the job for the wanted nodes, in ascending order. To stop, it clears them. */
  default void sweep(BitSet wanted, IntConsumer job) {
    for (int node = wanted.nextSetBit(0); node >= 0; node = wanted.nextSetBit(node + 1)) {
      job.accept(node);
    }
  }

  default BitSet everyone() {
    BitSet all = new BitSet(nodes());
    all.set(0, nodes());
    return all;
  }
}
