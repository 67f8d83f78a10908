package org.orthant.internal.pivot.simplex;

import java.util.Arrays;
import org.orthant.internal.run.Run;

/**
 * The squared length of each edge, by the recurrence of Goldfarb and Reid, "A Practicable
 * Steepest-Edge Simplex Algorithm". Measuring every edge costs more than a short solve, so all
 * count as 1 for the first few pivots.
 */
final class EdgeWeights {
  private static final int UNMEASURED_PIVOTS = 12;

  private final Simplex simplex;
  private final Run run;
  private final double[] weights;
  private final double[] row;
  private final double[] products;
  private long pivots;

  EdgeWeights(Simplex simplex, Run run) {
    this.simplex = simplex;
    this.run = run;
    weights = new double[simplex.states.length];
    row = new double[weights.length];
    products = new double[weights.length];
    Arrays.fill(weights, 1);
  }

  double score(int v) {
    return simplex.gain(v) * simplex.gain(v) / weights[v];
  }

  /** Updates the weights for a move that the simplex is about to make. */
  void beforePivot(Move move, double[] column) {
    if (++pivots == UNMEASURED_PIVOTS) {
      measure();
    }
    if (pivots < UNMEASURED_PIVOTS || move.isFlip()) {
      return;
    }
    int at = simplex.position[move.leaving()];
    simplex.row(at, row);
    simplex.combineRows(column, products);
    double weight = weight(column);
    for (int v = 0; v < row.length; v++) {
      if (row[v] != 0) {
        double ratio = row[v] / column[at];
        double updated = weights[v] - 2 * ratio * products[v] + ratio * ratio * weight;
        weights[v] = Math.max(updated, 1 + ratio * ratio);
      }
    }
    weights[move.leaving()] = weight / (column[at] * column[at]);
  }

  /** Computes the weights afresh. */
  void measure() {
    double[] column = new double[simplex.lp.m];
    for (int v = 0; v < weights.length && !run.stopped(); v++) {
      if (simplex.states[v] != State.BASIC && !simplex.lp.isFixed(v)) {
        simplex.column(v, column);
        weights[v] = weight(column);
      }
    }
  }

  private static double weight(double[] column) {
    double sum = 1;
    for (double entry : column) {
      sum += entry * entry;
    }
    return sum;
  }
}
