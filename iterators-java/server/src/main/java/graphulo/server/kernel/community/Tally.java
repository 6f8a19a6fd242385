package graphulo.server.kernel.community;

/** Adds up the weight from one node to each group of its neighbours. */
final class Tally implements Links.Reader {
  static final int BYTES_PER_GROUP = Long.BYTES + Integer.BYTES;

  final long[] sums;

  /** The groups whose sums are not 0. */
  final int[] met;

  int size;

  /** How many it has looked at, in all rows. */
  long entries;

  private int[] groups;
  private int leftOut;

  Tally(int mostGroups) {
    sums = new long[mostGroups];
    met = new int[mostGroups + 1];
  }

  /** Forgets the last row. With null for the groups, each node is its own. */
  void start(int node, int[] groupOfNode) {
    for (int i = 0; i < size; i++) {
      sums[met[i]] = 0;
    }
    size = 0;
    groups = groupOfNode;
    leftOut = node;
  }

  void count(Links links, int node, int[] groupOfNode) {
    start(node, groupOfNode);
    links.scan(node, this);
  }

  @Override
  public void read(int[] neighbours, long[] weights, int from, int to) {
    int distinct = size;
    for (int entry = from; entry < to; entry++) {
      int neighbour = neighbours[entry];
      if (neighbour != leftOut) {
        int group = groups == null ? neighbour : groups[neighbour];
        long weight = weights == null ? 1 : weights[entry];
        long before = sums[group];
        met[distinct] = group;
        distinct += (int) (((before - 1) & -weight) >>> 63);
        sums[group] = before + weight;
      }
    }
    size = distinct;
    entries += to - from;
  }
}
