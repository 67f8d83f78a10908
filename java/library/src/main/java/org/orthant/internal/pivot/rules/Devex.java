package org.orthant.internal.pivot.rules;

import java.util.Arrays;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.Simplex;

/**
 * Estimates the length of each edge by a weight that is updated from the pivot row alone, which is
 * cheaper than steepest edge. These are the reference weights of Harris, "Pivot Selection Methods
 * of the Devex LP Code".
 */
final class Devex {
  /** Weights only grow, so the reference framework starts anew once one passes this. */
  private static final double RESET = 1e12;

  private final Simplex simplex;
  private final double[] unit;
  private final double[] weights;
  private final double[] row;

  /** Measures each variable in the model's {@code unit}. */
  Devex(Simplex simplex, double[] unit) {
    this.simplex = simplex;
    this.unit = unit;
    weights = new double[unit.length];
    row = new double[unit.length];
    Arrays.fill(weights, 1);
  }

  double score(int v) {
    double gain = simplex.gain(v) / unit[v];
    return gain * gain / weights[v];
  }

  /** Updates the weights for a move that the simplex is about to make. */
  void beforePivot(Move move, double[] column) {
    if (move.isFlip()) {
      return;
    }
    int at = simplex.position[move.leaving()];
    simplex.row(at, row);
    double pivot = column[at] / unit[move.entering()];
    double weight = weights[move.entering()] / (pivot * pivot);
    for (int v = 0; v < row.length; v++) {
      if (row[v] != 0) {
        double entry = row[v] / unit[v];
        weights[v] = Math.max(weights[v], entry * entry * weight);
      }
    }
    double leavingUnit = unit[move.leaving()];
    weights[move.leaving()] = Math.max(1, weight / (leavingUnit * leavingUnit));
    if (weights[move.entering()] > RESET) {
      Arrays.fill(weights, 1);
    }
  }
}
