package graphulo.server.kernel.community;

import graphulo.server.kernel.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The methods of Louvain (Blondel et al., 2008) and Leiden (Traag et al., 2019). The answer follows
 * from the graph and the seed, whatever the tiles and the memory.
 */
public final class Communities {
  private static final int BYTES_PER_VERTEX = 88;
  private static final int MORE_IF_DIRECTED = 24;

  /** A graph with a fraction of these entries is searched that many times, and the best is kept. */
  private static final long ENTRIES_FOR_ONE_TRY = 400_000;

  private static final int MOST_TRIES = 8;

  /** An iteration that raises the modularity by no more than this share is the last. */
  private static final double LEAST_GAIN = 2e-3;

  private static final double LEAST_GAIN_IF_SMALL = 1e-5;

  private final Workspace workspace;
  private final Level first;
  private final double resolution;
  private final SplittableRandom random;

  /** For each level of the last iteration, the node of the next that each of its nodes is in. */
  private List<int[]> levels = List.of();

  public Communities(
      Graph graph, boolean withValues, boolean isDirected, double resolution, long seed) {
    graph.reservePerVertex(BYTES_PER_VERTEX + (graph.isSymmetric() ? 0 : MORE_IF_DIRECTED));
    this.resolution = resolution;
    random = new SplittableRandom(seed);
    workspace = new Workspace(graph, withValues);
    VertexLinks links = new VertexLinks(graph, withValues, isDirected);
    first = new Level(links, links.strengths, resolution, workspace);
  }

  /**
   * Takes each vertex's community so far, or null; and the number of iterations, or 0 to go on
   * while they gain enough.
   */
  public void search(int[] start, boolean refines, long iterations) {
    long tries = Math.min(MOST_TRIES, ENTRIES_FOR_ONE_TRY / workspace.graph.entries());
    double leastGain = tries > 0 ? LEAST_GAIN_IF_SMALL : LEAST_GAIN;
    double best = improve(start, refines, iterations, leastGain);
    for (; tries > 1 && start == null && iterations == 0; tries--) {
      List<int[]> before = levels;
      double modularity = improve(null, refines, 0, leastGain);
      levels = modularity > best ? levels : before;
      best = Math.max(best, modularity);
    }
  }

  private double improve(int[] start, boolean refines, long iterations, double leastGain) {
    double modularity = iterate(start == null ? after(0) : firstOfEach(start), refines);
    for (long done = 1; done != iterations; done++) {
      double before = modularity;
      modularity = iterate(after(levels()), refines);
      if (iterations == 0 && !(modularity - before > leastGain * Math.abs(before))) {
        break;
      }
    }
    return modularity;
  }

  /** Returns the modularity. */
  private double iterate(int[] start, boolean refines) {
    levels = new ArrayList<>();
    Level level = first;
    int[] communities = start;
    while (true) {
      level.move(communities, random.nextLong());
      int[] groups = refines ? level.refine(communities, random.nextLong()) : communities.clone();
      int count = renumber(groups);
      if (count == level.nodes()) {
        return level.modularity();
      }
      levels.add(groups);
      int[] above = new int[count];
      for (int node = 0; node < groups.length; node++) {
        above[groups[node]] = communities[node];
      }
      communities = firstOfEach(above);
      Links links = GroupedLinks.of(level.links, groups, count, workspace);
      level = new Level(links, level.strengths.of(groups, count), resolution, workspace);
    }
  }

  /** Numbers the groups from 0, in place, and returns how many there are. */
  private static int renumber(int[] groups) {
    int[] numbers = new int[groups.length];
    int count = 0;
    for (int group : groups) {
      if (numbers[group] == 0) {
        numbers[group] = ++count;
      }
    }
    Arrays.setAll(groups, node -> numbers[groups[node]] - 1);
    return count;
  }

  /** For each member, the first that is in the same group. */
  private static int[] firstOfEach(int[] groups) {
    int[] firsts = new int[Arrays.stream(groups).max().orElse(0) + 1];
    for (int member = groups.length - 1; member >= 0; member--) {
      firsts[groups[member]] = member;
    }
    return Arrays.stream(groups).map(group -> firsts[group]).toArray();
  }

  /** For each vertex, the first of its group after this many levels. */
  public int[] after(int count) {
    int[] groups = IntStream.range(0, first.nodes()).toArray();
    for (int[] level : levels.subList(0, count)) {
      Arrays.setAll(groups, vertex -> level[groups[vertex]]);
    }
    return firstOfEach(groups);
  }

  public int levels() {
    return levels.size();
  }
}
