package graphulo.server.kernel.solver;

import graphulo.server.Failure;
import graphulo.server.block.Block;
import graphulo.server.block.BlockAssembler;
import graphulo.server.block.BlockStream;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import graphulo.server.kernel.Resources;
import java.util.Arrays;

/**
 * Truss numbers of a graph in memory. Takes away the edge in the fewest triangles, and tells just
 * the edges that shared them (Wang and Cheng, 2012), where a multiply would count them all again.
 */
public final class TrussPeeling {
  /** Besides the graph and its parts: the arrays below, and the result's values. */
  private static final int BYTES_PER_ENTRY = 22;

  private static final int EDGES_PER_CHECK = 256;

  /** A row this many times as long as the other is searched, and not walked. */
  private static final int SEARCH_RATIO = 16;

  private final Block graph;

  /** For each entry, its edge. Both directions share one. */
  private final int[] edgeOf;

  // For each edge.
  private final int[] lowEnds;
  private final int[] highEnds;
  private final int[] supports;
  private final int[] ranks;

  /** The edges by support, and where each support starts among them. */
  private final int[] order;

  private final int[] firstRanks;

  /** Takes a symmetric matrix without a diagonal, in which each edge has its support. */
  public static BlockStream of(BlockStream supports, Resources resources) {
    Resources.Reservation reservation = resources.reserve();
    return new BlockStream(
        ValueType.INT64,
        () -> {
          BlockAssembler whole = new BlockAssembler(ValueType.INT64);
          for (Block block = supports.next(); block != null; block = supports.next()) {
            whole.add(block);
            reservation.atLeast(2 * whole.bytes() + (long) BYTES_PER_ENTRY * whole.entries());
            if (whole.largestArray() > resources.largestArray()) {
              throw new Failure(Failure.Kind.OUT_OF_MEMORY, "the graph is too large to hold whole");
            }
          }
          return whole.entries() == 0
              ? null
              : new TrussPeeling(whole.build().compact()).peel(resources);
        });
  }

  private TrussPeeling(Block graph) {
    require(graph.rows.sameAs(graph.columns) && graph.values.type == ValueType.INT64);
    this.graph = graph;
    int edges = graph.entries() / 2;
    edgeOf = new int[graph.entries()];
    lowEnds = new int[edges];
    highEnds = new int[edges];
    supports = new int[edges];
    ranks = new int[edges];
    order = new int[edges];
    firstRanks = new int[graph.rows.size() + 1];
    numberEdges();
    sortBySupport();
  }

  private void numberEdges() {
    int[] unmatched = Arrays.copyOf(graph.starts, graph.rows.size());
    int edge = 0;
    for (int low = 0; low < unmatched.length; low++) {
      for (int entry = unmatched[low]; entry < graph.starts[low + 1]; entry++, edge++) {
        int high = graph.indices[entry];
        int mirror = unmatched[high]++;
        long support = graph.values.get(entry);
        require(high > low && mirror < graph.starts[high + 1] && graph.indices[mirror] == low);
        require(support >= 0 && support < graph.rows.size());
        edgeOf[entry] = edge;
        edgeOf[mirror] = edge;
        lowEnds[edge] = low;
        highEnds[edge] = high;
        supports[edge] = (int) support;
      }
    }
  }

  private void sortBySupport() {
    for (int support : supports) {
      firstRanks[support + 1]++;
    }
    for (int support = 1; support < firstRanks.length; support++) {
      firstRanks[support] += firstRanks[support - 1];
    }
    int[] next = firstRanks.clone();
    for (int edge = 0; edge < supports.length; edge++) {
      place(edge, next[supports[edge]]++);
    }
  }

  private Block peel(Resources resources) {
    for (int rank = 0; rank < order.length; rank++) {
      if (rank % EDGES_PER_CHECK == 0) {
        resources.reached(graph.rows.get((int) ((long) rank * graph.rows.size() / order.length)));
      }
      int low = lowEnds[order[rank]];
      int high = highEnds[order[rank]];
      boolean lowIsShorter = length(low) <= length(high);
      breakTriangles(rank, lowIsShorter ? low : high, lowIsShorter ? high : low);
    }
    long[] numbers = new long[edgeOf.length];
    Arrays.setAll(numbers, entry -> supports[edgeOf[entry]] + 2L);
    return graph.with(Values.numbers(ValueType.INT64, numbers));
  }

  private void breakTriangles(int rank, int shorter, int longer) {
    int level = supports[order[rank]];
    int[] neighbours = graph.indices;
    boolean searches = length(longer) / SEARCH_RATIO > length(shorter);
    int other = graph.starts[longer];
    int end = graph.starts[longer + 1];
    // A support is never below the number of triangles that are left.
    int unseen = level;
    for (int entry = graph.starts[shorter];
        entry < graph.starts[shorter + 1] && unseen > 0;
        entry++) {
      if (ranks[edgeOf[entry]] <= rank) {
        continue;
      }
      int third = neighbours[entry];
      if (searches) {
        int found = Arrays.binarySearch(neighbours, other, end, third);
        other = found < 0 ? ~found : found;
      }
      while (other < end && neighbours[other] < third) {
        other++;
      }
      if (other < end && neighbours[other] == third && ranks[edgeOf[other]] > rank) {
        weaken(edgeOf[entry], level);
        weaken(edgeOf[other], level);
        unseen--;
      }
    }
  }

  /** Moves an edge to the front of those with its support, which is the end of the next lower. */
  private void weaken(int edge, int level) {
    if (supports[edge] > level) {
      int front = firstRanks[supports[edge]--]++;
      place(order[front], ranks[edge]);
      place(edge, front);
    }
  }

  private void place(int edge, int rank) {
    order[rank] = edge;
    ranks[edge] = rank;
  }

  private int length(int row) {
    return graph.starts[row + 1] - graph.starts[row];
  }

  private static void require(boolean sound) {
    if (!sound) {
      throw new Failure(Failure.Kind.INVALID, "peeling takes the supports of an undirected graph");
    }
  }
}
