package graphulo.server.kernel.community;

import graphulo.server.kernel.entry.RandomValues;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The nodes of one level, and the two ways in which they are put into groups. */
final class Level {
  /** A pass that adds less than this to the modularity is the last. */
  private static final double LEAST_GAIN = 2e-5;

  /** A pass over all nodes is this many sweeps, which varies the order yet lets tiles stream. */
  private static final int PHASES = 4;

  final Links links;
  final Strengths strengths;

  private final Workspace workspace;
  private final Tally tally;

  /** The resolution over the total weight. */
  private final double penalty;

  /** What the gain of a move is, if it adds 1 to the modularity. */
  private final double unit;

  Level(Links links, Strengths strengths, double resolution, Workspace workspace) {
    this.links = links;
    this.strengths = strengths;
    this.workspace = workspace;
    tally = workspace.tally;
    double total = (double) Math.max(1, strengths.total());
    penalty = resolution / total;
    unit = total * strengths.sides() / 2;
  }

  int nodes() {
    return links.nodes();
  }

  /** Moves nodes to their best communities, in place. Those are numbered below {@link #nodes}. */
  void move(int[] communities, long salt) {
    Moves moves = new Moves(communities, salt);
    double mean = (double) Math.max(1, strengths.total()) / nodes();
    // Hubs go first, so that the others gather round them.
    inPhases(node -> mean / (mean + strengths.out[node] * (0.5 + draw(salt, node))), moves::visit);
    while (!moves.due.isEmpty() && moves.gain > LEAST_GAIN * unit) {
      moves.gain = 0;
      links.sweep((BitSet) moves.due.clone(), moves::visit);
    }
  }

  /** Takes when each node's turn is, from 0 to 1. */
  private void inPhases(IntToDoubleFunction turn, IntConsumer job) {
    BitSet[] phases = new BitSet[PHASES];
    Arrays.setAll(phases, phase -> new BitSet(nodes()));
    for (int node = 0; node < nodes(); node++) {
      phases[Math.min(PHASES - 1, (int) (PHASES * turn.applyAsDouble(node)))].set(node);
    }
    for (BitSet phase : phases) {
      links.sweep(phase, job);
    }
  }

  private static double draw(long salt, int number) {
    return RandomValues.ofEntry(salt, (long) number << Integer.SIZE);
  }

  private final class Moves implements Links.Reader {
    final int[] communities;
    final long salt;
    final Strengths totals;
    final int[] sizes = new int[nodes()];
    final int[] unused = new int[nodes()];

    /** By how much a node's community is better than any other, less what has changed since. */
    final float[] leads = new float[nodes()];

    final BitSet due = new BitSet(nodes());
    int unusedCount;
    double gain;
    int left;
    int joined;

    Moves(int[] communities, long salt) {
      this.communities = communities;
      this.salt = salt;
      totals = strengths.of(communities, nodes());
      Arrays.stream(communities).forEach(community -> sizes[community]++);
      for (int community = 0; community < sizes.length; community++) {
        if (sizes[community] == 0) {
          unused[unusedCount++] = community;
        }
      }
    }

    void visit(int node) {
      due.clear(node);
      workspace.count(links, node, communities);
      int own = communities[node];
      totals.add(own, strengths, node, -1);
      double staying = worth(totals, own, node);
      int best = own;
      double most = staying;
      double second = 0;
      if (staying < 0 && sizes[own] > 1) {
        best = unused[unusedCount - 1];
        most = 0;
      }
      for (int i = 0; i < tally.size; i++) {
        int other = tally.met[i];
        if (other == own || (double) tally.sums[other] < second) {
          continue;
        }
        double worth = worth(totals, other, node);
        if (worth > most || (worth == most && best != own && winsTie(salt + node, other, best))) {
          second = most;
          best = other;
          most = worth;
        } else {
          second = Math.max(second, worth);
        }
      }
      totals.add(best, strengths, node, 1);
      leads[node] = (float) (most - second);
      if (best != own) {
        gain += most - staying;
        transfer(node, own, best);
      }
    }

    void transfer(int node, int from, int to) {
      unusedCount -= sizes[to]++ == 0 ? 1 : 0;
      if (--sizes[from] == 0) {
        unused[unusedCount++] = from;
      }
      communities[node] = to;
      left = from;
      joined = to;
      links.scan(node, this);
    }

    /** Tells the mover's neighbours. */
    @Override
    public void read(int[] neighbours, long[] weights, int from, int to) {
      for (int entry = from; entry < to; entry++) {
        int neighbour = neighbours[entry];
        int theirs = communities[neighbour];
        if (theirs != joined) {
          long weight = weights == null ? 1 : weights[entry];
          if ((leads[neighbour] -= (float) (theirs == left ? 2 * weight : weight)) < 0) {
            due.set(neighbour);
          }
        }
      }
    }
  }

  /** Of adding the node whose row is in the tally to a group that lacks it. */
  private double worth(Strengths totals, int group, int node) {
    return (double) tally.sums[group] - penalty * totals.product(group, strengths, node);
  }

  private static boolean winsTie(long salt, int one, int other) {
    return draw(salt, one) < draw(salt, other);
  }

  /**
   * Cuts the communities into connected parts: each node that is still alone joins the best part
   * next to it, if that is a gain. A part has the number of the node that it grew from.
   */
  int[] refine(int[] communities, long salt) {
    int[] parts = IntStream.range(0, nodes()).toArray();
    Strengths totals = strengths.of(parts, nodes());
    BitSet hasCompany = new BitSet(nodes());
    inPhases(
        node -> draw(salt, node),
        node -> {
          if (hasCompany.get(node)) {
            return;
          }
          workspace.count(links, node, parts);
          int best = node;
          double most = 0;
          for (int i = 0; i < tally.size; i++) {
            int part = tally.met[i];
            if (communities[part] == communities[node]) {
              double worth = worth(totals, part, node);
              if (worth > most
                  || (worth == most && (best == node || winsTie(salt + node, part, best)))) {
                best = part;
                most = worth;
              }
            }
          }
          if (best != node) {
            parts[node] = best;
            totals.add(best, strengths, node, 1);
            hasCompany.set(best);
          }
        });
    return parts;
  }

  /** Of the division in which each node is a community. */
  double modularity() {
    double[] lost = {0};
    links.sweep(
        links.everyone(),
        node -> {
          workspace.count(links, node, null);
          long leaving = 0;
          for (int i = 0; i < tally.size; i++) {
            leaving += tally.sums[tally.met[i]];
          }
          lost[0] += (double) leaving + penalty * strengths.product(node, strengths, node);
        });
    return 1 - lost[0] / (2 * unit);
  }
}
