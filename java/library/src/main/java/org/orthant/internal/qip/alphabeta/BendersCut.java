package org.orthant.internal.qip.alphabeta;

import org.orthant.model.Model;
import org.orthant.model.Rows;

/**
 * A Benders cut: the rows, weighted by an LP's multipliers, as one linear function of the columns.
 * It bounds the objective from below, or with Farkas multipliers is positive only where the rows
 * fail. Any multipliers give a valid cut, so the LP's own errors cannot prune a good move (Neumaier
 * and Shcherbina, "Safe bounds in linear and mixed-integer linear programming").
 */
final class BendersCut {
  /** The rounding error that is allowed for, relative to the terms that went into a sum. */
  private static final double ROUNDING = 1e-12;

  /** A slope this small, relative to its terms, counts as zero against an infinite bound. */
  private static final double NOISE = 1e-9;

  final boolean provesInfeasibility;

  private final double[] slope;
  private final double[] slopeSize;
  private double constant;
  private double constantSize;

  BendersCut(Model model, double[] multipliers, boolean provesInfeasibility) {
    this.provesInfeasibility = provesInfeasibility;
    slope = new double[model.columns().count()];
    slopeSize = new double[slope.length];
    for (int j = 0; j < slope.length && !provesInfeasibility; j++) {
      slope[j] = model.sense().sign() * model.columns().cost().get(j);
      slopeSize[j] = Math.abs(slope[j]);
    }
    Rows rows = model.rows();
    for (int i = 0; i < rows.count(); i++) {
      double side = (multipliers[i] > 0 ? rows.lower() : rows.upper()).get(i);
      if (multipliers[i] != 0 && Double.isFinite(side)) {
        constant += multipliers[i] * side;
        constantSize += Math.abs(multipliers[i] * side);
        for (int k = rows.start(i); k < rows.end(i); k++) {
          double term = multipliers[i] * rows.coefficients().get(k);
          slope[rows.column(k)] -= term;
          slopeSize[rows.column(k)] += Math.abs(term);
        }
      }
    }
  }

  /** Returns a number that the function does not fall below within some bounds. */
  double least(double[] lower, double[] upper) {
    double sum = constant;
    double size = constantSize;
    for (int j = 0; j < slope.length; j++) {
      double end = slope[j] > 0 ? lower[j] : upper[j];
      if (Double.isFinite(end)) {
        sum += slope[j] * end;
        size += slopeSize[j] * Math.abs(end);
      } else if (Math.abs(slope[j]) > NOISE * slopeSize[j]) {
        return Double.NEGATIVE_INFINITY;
      }
    }
    return sum - ROUNDING * size;
  }
}
