package org.orthant.internal.milp;

import java.util.function.IntToDoubleFunction;

/**
 * Chooses the integer to branch on. Among columns of narrow range it goes by pseudocosts: how much
 * the LP's optimum has risen, for each unit that the column was pushed down or up (Bénichou and
 * others, "Experiments in mixed-integer linear programming"). Wide columns come only after those,
 * and take turns, so that none can keep the search from the one that would end it.
 */
final class BranchingRule {
  /** Keeps a rise of zero on one side from hiding the other side's in the product. */
  private static final double LEAST_RISE = 1e-6;

  private final ExactMilp milp;

  /** By column, down and then up: the sum of the rises for each unit, and their number. */
  private final double[] rises;

  private final int[] counts;
  private final int[] turns;
  private double allRises;
  private long allCounts;

  BranchingRule(ExactMilp milp) {
    this.milp = milp;
    rises = new double[2 * milp.columnCount()];
    counts = new int[rises.length];
    turns = new int[milp.columnCount()];
  }

  /**
   * Notes that pushing a column up by a distance, or down by a negative one, raised the optimum.
   */
  void learn(int column, double distance, double rise) {
    if (Double.isFinite(rise) && distance != 0) {
      double rate = Math.max(0, rise) / Math.max(LEAST_RISE, Math.abs(distance));
      int place = 2 * column + (distance > 0 ? 1 : 0);
      rises[place] += rate;
      counts[place]++;
      allRises += rate;
      allCounts++;
    }
  }

  /** Returns a column whose fractional part is positive, or -1 if there is none. */
  int choose(Domain domain, IntToDoubleFunction fractionalPart) {
    int best = -1;
    double bestScore = Double.NEGATIVE_INFINITY;
    for (int j = milp.integer.nextSetBit(0); j >= 0; j = milp.integer.nextSetBit(j + 1)) {
      double part = fractionalPart.applyAsDouble(j);
      if (part > 0) {
        double score =
            domain.width(j) > Divisibility.WIDE
                ? -1.0 - turns[j] - (milp.isAuxiliary(j) ? 0 : 1.0 + turns[j])
                : expectedRise(2 * j, part) * expectedRise(2 * j + 1, 1 - part);
        best = score > bestScore ? j : best;
        bestScore = Math.max(bestScore, score);
      }
    }
    if (best >= 0) {
      turns[best]++;
    }
    return best;
  }

  private double expectedRise(int place, double distance) {
    double rate =
        counts[place] > 0 ? rises[place] / counts[place] : (1 + allRises) / (1 + allCounts);
    return Math.max(LEAST_RISE, rate * distance);
  }
}
