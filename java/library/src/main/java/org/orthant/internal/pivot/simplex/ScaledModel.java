package org.orthant.internal.pivot.simplex;

import java.util.Arrays;
import org.orthant.internal.linear.SparseMatrix;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Numbers;

/**
 * A model as a {@link Problem} whose numbers are near 1, so that one set of tolerances fits every
 * model. The factors are powers of two, and scaling changes neither the legal pivots nor any digit.
 */
public final class ScaledModel {
  private static final int PASSES = 2;

  /** How far the least gain, seen in the model's units, may be from {@link Tolerance#GAIN}. */
  private static final double GAIN_SPREAD = 8;

  /** The least gain of a column is at most this share of its cost. */
  private static final double COST_SHARE = 0.01;

  /** Keeps the product of any two factors and a model's number finite. */
  private static final int MAX_EXPONENT = 200;

  public final Model model;
  public final Problem problem;

  /** A variable's value in the model is its scaled value times this. */
  public final double[] unit;

  /** The same for the objective, apart from its sense and constant. */
  public final double costUnit;

  public ScaledModel(Model model) {
    this.model = model;
    int n = model.columns().count();
    SparseMatrix rows = rowsOf(model.rows());
    unit = balance(rows, n);
    for (int i = 0; i < rows.count(); i++) {
      scaleRow(rows, i, 1 / unit[n + i]);
    }
    double[] lower = join(model.columns().lower().toArray(), model.rows().lower().toArray());
    double[] upper = join(model.columns().upper().toArray(), model.rows().upper().toArray());
    double[] cost = Arrays.copyOf(model.columns().cost().toArray(), unit.length);
    for (int v = 0; v < unit.length; v++) {
      lower[v] /= unit[v];
      upper[v] /= unit[v];
    }
    double valueUnit = commonUnit(join(lower, upper));
    double plainCostUnit = commonUnit(cost);
    for (int v = 0; v < unit.length; v++) {
      lower[v] /= valueUnit;
      upper[v] /= valueUnit;
      unit[v] *= valueUnit;
      cost[v] *= model.sense().sign() * unit[v];
    }
    costUnit = commonUnit(cost);
    double[] leastGain = new double[unit.length];
    for (int v = 0; v < unit.length; v++) {
      cost[v] /= costUnit;
      leastGain[v] = leastGain(Math.min(1, plainCostUnit) * unit[v] / costUnit);
    }
    respectSmallCosts(rows, cost, leastGain);
    problem = new Problem(rows, lower, upper, cost, leastGain);
  }

  /** Returns the model's objective for a scaled one. */
  public double objective(double scaled) {
    return model.sense().sign() * scaled * costUnit + model.constant().doubleValue();
  }

  /** Returns whether a basis has this objective in the model, as nearly as rounding can tell. */
  boolean attains(Simplex basis, double objective) {
    return isNear(objective(basis.objective()), basis, objective);
  }

  /** Returns the same of a value that is the objective of a basis of this LP or of its dual. */
  public boolean isNear(double value, Simplex basis, double objective) {
    double terms = 0;
    for (int v = 0; v < basis.values.length; v++) {
      terms += Math.abs(basis.lp.cost[v] * basis.values[v]) * costUnit;
    }
    return Math.abs(value - objective)
        <= Tolerance.SAME_OBJECTIVE * Math.max(1, Math.abs(objective)) + Tolerance.ZERO * terms;
  }

  /** Returns a scaled gain or reduced cost per unit of the model's variable. */
  public double perUnit(int v, double scaled) {
    return scaled * costUnit / unit[v];
  }

  /**
   * Returns by how much each variable must pass a bound for the dual simplex method to call it
   * violated. These are the least gains of the dual LP, so they too follow the model's units, and a
   * bound far below the others is still meant.
   */
  public double[] leastViolations() {
    double[] bounds = join(problem.lower, problem.upper);
    Arrays.setAll(bounds, k -> bounds[k] * unit[k % unit.length]);
    double plainUnit = Math.min(1, commonUnit(bounds));
    double[] least = new double[unit.length];
    double smallest = Double.POSITIVE_INFINITY;
    for (int v = 0; v < least.length; v++) {
      least[v] = leastGain(plainUnit / unit[v]);
      for (double bound : new double[] {problem.lower[v], problem.upper[v]}) {
        smallest = bound == 0 ? smallest : Math.min(smallest, Math.abs(bound));
      }
    }
    double cap = Math.max(Tolerance.ZERO, smallest * COST_SHARE);
    Arrays.setAll(least, v -> Math.min(least[v], cap));
    return least;
  }

  /**
   * A path should also look optimal to whoever checks it in the model's units, in which a gain of 1
   * is {@code scaledOne} here. So the tolerance follows those units as far as rounding allows.
   */
  private static double leastGain(double scaledOne) {
    double near = Math.min(scaledOne * GAIN_SPREAD, Math.max(1, scaledOne / GAIN_SPREAD));
    return Tolerance.GAIN * Math.min(GAIN_SPREAD, Math.max(Tolerance.ZERO / Tolerance.GAIN, near));
  }

  /** A cost far below the others is still meant, so it must pass for its column and its rows. */
  private static void respectSmallCosts(SparseMatrix rows, double[] cost, double[] leastGain) {
    int n = cost.length - rows.count();
    double[] cap = new double[n];
    boolean any = false;
    for (int j = 0; j < n; j++) {
      cap[j] = cost[j] == 0 ? Double.POSITIVE_INFINITY : Math.abs(cost[j]) * COST_SHARE;
      any |= cap[j] < Tolerance.GAIN;
      leastGain[j] = Math.min(leastGain[j], Math.max(Tolerance.ZERO / 100, cap[j]));
    }
    for (int i = 0; i < rows.count() && any; i++) {
      for (int k = rows.start[i]; k < rows.start[i + 1]; k++) {
        leastGain[n + i] = Math.min(leastGain[n + i], Math.max(Tolerance.ZERO, cap[rows.index[k]]));
      }
    }
  }

  private static SparseMatrix rowsOf(Rows rows) {
    SparseMatrix lines = new SparseMatrix(rows.count(), rows.coefficients().size());
    for (int i = 0; i < rows.count(); i++) {
      copyRow(rows, i, lines);
    }
    return lines;
  }

  private static void copyRow(Rows rows, int i, SparseMatrix lines) {
    Numbers values = rows.coefficients();
    for (int k = rows.start(i), end = rows.end(i); k < end; k++) {
      lines.add(rows.column(k), values.get(k));
    }
    lines.endLine();
  }

  private void scaleRow(SparseMatrix rows, int i, double factor) {
    for (int k = rows.start[i], end = rows.start[i + 1]; k < end; k++) {
      rows.value[k] *= unit[rows.index[k]] * factor;
    }
  }

  /** Returns units that bring the geometric mean of each row and each column near to 1. */
  private static double[] balance(SparseMatrix rows, int n) {
    int[] exponents = new int[n + rows.count()];
    for (int pass = 0; pass < PASSES; pass++) {
      long[] sums = new long[n];
      int[] counts = new int[n];
      for (int i = 0; i < rows.count(); i++) {
        exponents[n + i] = balanceRow(rows, i, exponents, sums, counts);
      }
      for (int j = 0; j < n; j++) {
        exponents[j] = -mean(sums[j], counts[j]);
      }
    }
    double[] units = new double[exponents.length];
    for (int v = 0; v < units.length; v++) {
      units[v] = Math.scalb(1.0, exponents[v]);
    }
    return units;
  }

  /** Returns a row's mean exponent, and adds what is left of each exponent to its column's sum. */
  private static int balanceRow(
      SparseMatrix rows, int i, int[] exponents, long[] sums, int[] counts) {
    int end = rows.start[i + 1];
    long sum = 0;
    for (int k = rows.start[i]; k < end; k++) {
      sum += Math.getExponent(rows.value[k]) + exponents[rows.index[k]];
    }
    int mean = mean(sum, rows.length(i));
    for (int k = rows.start[i]; k < end; k++) {
      sums[rows.index[k]] += Math.getExponent(rows.value[k]) - mean;
      counts[rows.index[k]]++;
    }
    return mean;
  }

  private static int mean(long sum, int count) {
    return count == 0 ? 0 : limited((int) Math.round((double) sum / count));
  }

  private static int limited(int exponent) {
    return Math.max(-MAX_EXPONENT, Math.min(MAX_EXPONENT, exponent));
  }

  /** Returns 1, unless the finite nonzero numbers are all large or all small. */
  private static double commonUnit(double[] numbers) {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (double number : numbers) {
      if (number != 0 && Double.isFinite(number)) {
        least = Math.min(least, Math.abs(number));
        most = Math.max(most, Math.abs(number));
      }
    }
    double nearest = most == 0 ? 1 : Math.max(least, Math.min(most, 1));
    return Math.scalb(1.0, limited(Math.getExponent(nearest)));
  }

  private static double[] join(double[] first, double[] second) {
    double[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }
}
