package org.orthant.internal.linear;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.orthant.model.Model;
import org.orthant.model.Rows;

/**
 * A lower bound on an LP that holds however inaccurate its solver was (Neumaier and Shcherbina,
 * "Safe bounds in linear and mixed-integer linear programming").
 *
 * <p>Take any multipliers y. Let b be the lower side of each row whose multiplier is positive, and
 * the upper side of each other row. Every solution x then has
 *
 * <pre>{@code c'x >= y'b + (c - A'y)'x}</pre>
 *
 * <p>This class holds the function on the right, and {@link #least} minimises it over a box, with
 * an allowance for rounding. Poor multipliers make the bound weak, but not wrong. The function does
 * not depend on the box, so it can be kept as a Benders cut. With no costs and Farkas multipliers,
 * a positive bound proves that the box holds no solution.
 *
 * <p>One step is not rigorous. A slope that faces an infinite bound would make every bound minus
 * infinity, so it counts as zero if it is no larger than the errors of the multipliers explain.
 */
public final class DualBound {
  /** A slope that is this share of the terms that cancelled in it may stand for zero. */
  private static final double CANCELLATION = 1e-11;

  private final double[] slopes;

  /** For each slope, the sum of the absolute values of its terms. */
  private final double[] slopeSizes;

  private double constant;
  private double constantSize;
  private int rowCount;

  /** The columns whose slope is so small that rounding may have turned its sign, once known. */
  private @Nullable BitSet unsure;

  /** Starts with the costs of a minimisation and no rows. */
  public DualBound(double[] costs) {
    slopes = costs.clone();
    slopeSizes = new double[costs.length];
    for (int j = 0; j < costs.length; j++) {
      slopeSizes[j] = Math.abs(costs[j]);
    }
  }

  /** Bounds a model's linear objective without its constant, negated if it is maximised. */
  public static DualBound ofDuals(Model model, double[] duals) {
    double[] costs = new double[model.columns().count()];
    for (int j = 0; j < costs.length; j++) {
      costs[j] = model.sense().sign() * model.columns().cost().get(j);
    }
    return new DualBound(costs).addRows(model.rows(), duals);
  }

  /** Returns a bound that is positive only on boxes in which a model's rows have no solution. */
  public static DualBound ofFarkas(Model model, double[] multipliers) {
    return new DualBound(new double[model.columns().count()]).addRows(model.rows(), multipliers);
  }

  private DualBound addRows(Rows rows, double[] multipliers) {
    for (int i = 0; i < rows.count(); i++) {
      if (addSide(multipliers[i], rows.lower().get(i), rows.upper().get(i))) {
        for (int k = rows.start(i); k < rows.end(i); k++) {
          subtract(rows.column(k), multipliers[i] * rows.coefficients().get(k));
        }
      }
    }
    return this;
  }

  /** Adds a multiple of a row. It is left out if the side that the multiplier needs is infinite. */
  public void addRow(
      double multiplier, int[] columns, double[] entries, double lower, double upper) {
    if (addSide(multiplier, lower, upper)) {
      for (int k = 0; k < columns.length; k++) {
        subtract(columns[k], multiplier * entries[k]);
      }
    }
  }

  /** Returns whether the row takes part. */
  private boolean addSide(double multiplier, double lower, double upper) {
    double term = multiplier * (multiplier > 0 ? lower : upper);
    if (multiplier == 0 || !Double.isFinite(term)) {
      return false;
    }
    constant += term;
    constantSize += Math.abs(term);
    rowCount++;
    unsure = null;
    return true;
  }

  private void subtract(int column, double term) {
    slopes[column] -= term;
    slopeSizes[column] += Math.abs(term);
  }

  /** Returns a number that no solution within a box falls below. It may be minus infinity. */
  public double least(double[] lower, double[] upper) {
    return least(lower, upper, 0);
  }

  /** Does the same without the step that is not rigorous, and so is minus infinity more often. */
  public double provedLeast(double[] lower, double[] upper) {
    for (int j = 0; j < slopes.length; j++) {
      boolean eitherSign = unsure().get(j);
      if (((eitherSign || slopes[j] > 0) && Double.isInfinite(lower[j]))
          || ((eitherSign || slopes[j] < 0) && Double.isInfinite(upper[j]))) {
        return Double.NEGATIVE_INFINITY;
      }
    }
    return least(lower, upper);
  }

  /** A cut is evaluated on many boxes, so it finds these columns only once. */
  private BitSet unsure() {
    if (unsure == null) {
      unsure = new BitSet();
      double rounding = rounding();
      for (int j = 0; j < slopes.length; j++) {
        if (Math.abs(slopes[j]) < rounding * slopeSizes[j]) {
          unsure.set(j);
        }
      }
    }
    return unsure;
  }

  /** No term passes through more roundings than this, the reading of its decimals included. */
  private double rounding() {
    return (rowCount + slopes.length + 4) * Math.ulp(1.0);
  }

  /**
   * Does the same as {@link #least(double[], double[])} for a caller that knows how small a true
   * slope can be.
   *
   * @param negligible a slope of at most this size counts as zero against an infinite bound
   */
  public double least(double[] lower, double[] upper, double negligible) {
    assert lower.length == slopes.length && upper.length == slopes.length;
    double sum = constant;
    double size = constantSize + sizeOfOtherEnds(lower, upper);
    for (int j = 0; j < slopes.length; j++) {
      double slope = slopes[j];
      double end = slope > 0 ? lower[j] : upper[j];
      if (Double.isFinite(end)) {
        sum += slope * end;
        size += slopeSizes[j] * Math.abs(end);
      } else if (!(Math.abs(slope) <= Math.max(negligible, CANCELLATION * slopeSizes[j]))) {
        return Double.NEGATIVE_INFINITY;
      }
    }

    return Double.isFinite(size) ? sum - rounding() * size : Double.NEGATIVE_INFINITY;
  }

  /** An unsure slope may have the other sign, and then the other end is the worse one. */
  private double sizeOfOtherEnds(double[] lower, double[] upper) {
    double size = 0;
    BitSet columns = unsure();
    for (int j = columns.nextSetBit(0); j >= 0; j = columns.nextSetBit(j + 1)) {
      double other = slopes[j] > 0 ? upper[j] : lower[j];
      size += Double.isFinite(other) ? slopeSizes[j] * Math.abs(other) : 0;
    }
    return size;
  }
}
