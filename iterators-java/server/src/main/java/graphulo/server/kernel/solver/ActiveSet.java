package graphulo.server.kernel.solver;

import java.util.Arrays;

/**
 * Minimises x'Gx / 2 - b'x over x >= 0 by Lawson and Hanson's method, for one small G with a unit
 * diagonal and many b. The Cholesky factor grows with the set of positive unknowns, so a sparse
 * answer is cheap, and an unknown that depends on the others is passed over. A round takes on all
 * the unknowns with a steep slope, and not only the steepest.
 */
final class ActiveSet {
  /** What counts as zero, of the largest of b for a slope, and of 1 for a squared pivot. */
  private static final double NEGLIGIBLE = 1e-12;

  /** Of the steepest slope. */
  private static final double STEEP = 0.05;

  private static final int ROUNDS_PER_UNKNOWN = 10;

  private final double[][] gram;
  private final int size;

  /** The positive unknowns, in the order of the factor's rows. */
  private final int[] chosen;

  private int count;
  private final boolean[] isCandidate;

  /** Lower triangular, with the reciprocals of the pivots on its diagonal. */
  private final double[][] factor;

  private final double[] halfSolved;
  private final double[] unconstrained;
  private final double[] slope;

  ActiveSet(double[][] gram) {
    this.gram = gram;
    size = gram.length;
    chosen = new int[size];
    isCandidate = new boolean[size];
    factor = new double[size][size];
    halfSolved = new double[size];
    unconstrained = new double[size];
    slope = new double[size];
  }

  void solve(double[] b, double[] x) {
    Arrays.fill(x, 0);
    Arrays.fill(isCandidate, true);
    System.arraycopy(b, 0, slope, 0, size);
    count = 0;
    double negligible = 0;
    for (int round = 0; round < ROUNDS_PER_UNKNOWN * size; round++) {
      int steepest = steepest(negligible);
      if (steepest < 0) {
        return;
      }
      negligible = round == 0 ? NEGLIGIBLE * slope[steepest] : negligible;
      if (chooseSteep(steepest, Math.max(negligible, STEEP * slope[steepest]), b)) {
        descend(b, x);
        updateSlope(b, x);
      } else {
        // Only rounding, or its dependence on the chosen, keeps it out, and would do so for ever.
        isCandidate[steepest] = false;
      }
    }
  }

  private int steepest(double above) {
    int best = -1;
    double most = above;
    for (int unknown = 0; unknown < size; unknown++) {
      if (slope[unknown] > most && isCandidate[unknown]) {
        most = slope[unknown];
        best = unknown;
      }
    }
    return best;
  }

  /** Keeps those that come out positive together. Returns whether there are any. */
  private boolean chooseSteep(int steepest, double above, double[] b) {
    int first = count;
    choose(steepest, b);
    for (int unknown = 0; unknown < size; unknown++) {
      if (slope[unknown] > above && isCandidate[unknown] && unknown != steepest) {
        choose(unknown, b);
      }
    }
    while (count > first) {
      substituteBack();
      int sound = first;
      while (sound < count && unconstrained[sound] > 0) {
        sound++;
      }
      int tried = count;
      if (sound == tried) {
        break;
      }
      count = sound;
      for (int i = sound + 1; i < tried; i++) {
        if (unconstrained[i] > 0) {
          choose(chosen[i], b);
        }
      }
    }
    for (int i = first; i < count; i++) {
      isCandidate[chosen[i]] = false;
    }
    return count > first;
  }

  /** Adds a row to the factor, unless that would make it singular. */
  private boolean choose(int unknown, double[] b) {
    double[] row = factor[count];
    double[] products = gram[unknown];
    double pivot = products[unknown];
    double rest = b[unknown];
    for (int i = 0; i < count; i++) {
      double[] above = factor[i];
      double entry = products[chosen[i]];
      for (int j = 0; j < i; j++) {
        entry -= row[j] * above[j];
      }
      entry *= above[i];
      row[i] = entry;
      pivot -= entry * entry;
      rest -= entry * halfSolved[i];
    }
    if (!(pivot > NEGLIGIBLE)) {
      return false;
    }
    row[count] = 1 / Math.sqrt(pivot);
    halfSolved[count] = rest * row[count];
    chosen[count++] = unknown;
    return true;
  }

  /** Moves x to the optimum of the chosen unknowns, dropping those that reach zero on the way. */
  private void descend(double[] b, double[] x) {
    while (true) {
      double step = 1;
      int blocking = -1;
      for (int i = 0; i < count; i++) {
        double now = x[chosen[i]];
        if (unconstrained[i] < 0 && now / (now - unconstrained[i]) <= step) {
          step = now / (now - unconstrained[i]);
          blocking = chosen[i];
        }
      }
      for (int i = 0; i < count; i++) {
        x[chosen[i]] += step * (unconstrained[i] - x[chosen[i]]);
      }
      if (blocking < 0) {
        return;
      }
      x[blocking] = 0;
      int before = count;
      count = 0;
      for (int i = 0; i < before; i++) {
        int unknown = chosen[i];
        if (!(x[unknown] > 0 && choose(unknown, b))) {
          x[unknown] = 0;
          isCandidate[unknown] = true;
        }
      }
      substituteBack();
    }
  }

  private void substituteBack() {
    System.arraycopy(halfSolved, 0, unconstrained, 0, count);
    for (int i = count - 1; i >= 0; i--) {
      double[] row = factor[i];
      double value = unconstrained[i] * row[i];
      unconstrained[i] = value;
      for (int j = 0; j < i; j++) {
        unconstrained[j] -= row[j] * value;
      }
    }
  }

  private void updateSlope(double[] b, double[] x) {
    System.arraycopy(b, 0, slope, 0, size);
    for (int i = 0; i < count; i++) {
      double[] products = gram[chosen[i]];
      double value = x[chosen[i]];
      for (int unknown = 0; unknown < size; unknown++) {
        slope[unknown] -= value * products[unknown];
      }
    }
  }
}
