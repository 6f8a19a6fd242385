package graphulo.server.kernel.community;

import java.util.Arrays;

/** The weight that leaves and that enters each of some nodes, or groups of nodes. */
final class Strengths {
  final long[] out;

  /** The same array as the other, for a symmetric matrix. */
  final long[] in;

  Strengths(int count, boolean isSymmetric) {
    out = new long[count];
    in = isSymmetric ? out : new long[count];
  }

  /** The sums over each group's members. */
  Strengths of(int[] groups, int count) {
    Strengths sums = new Strengths(count, in == out);
    for (int member = 0; member < out.length; member++) {
      sums.add(groups[member], this, member, 1);
    }
    return sums;
  }

  void add(int group, Strengths nodes, int node, int sign) {
    out[group] += sign * nodes.out[node];
    if (in != out) {
      in[group] += sign * nodes.in[node];
    }
  }

  /** The total weight times that which chance would put on the links from a node to a group. */
  double product(int group, Strengths nodes, int node) {
    double entering = (double) nodes.out[node] * (double) in[group];
    return in == out ? entering : entering + (double) nodes.in[node] * (double) out[group];
  }

  long total() {
    return Arrays.stream(out).sum();
  }

  /** How many times the links have each entry of the matrix. */
  int sides() {
    return in == out ? 1 : 2;
  }
}
