package org.orthant.internal.bilinear.block;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.bilinear.form.FeasibleSet;
import org.orthant.internal.bilinear.form.FloatRow;
import org.orthant.internal.bilinear.form.VariableBlock;
import org.orthant.internal.bilinear.form.VariableBlock.Range;
import org.orthant.internal.exact.DenseSimplex;
import org.orthant.internal.polyhedra.WorkMeter;
import org.orthant.number.Rational;

/**
 * Lower bounds on linear costs over a bounded block, in doubles. Any multipliers y of the rows
 * {@code Ax >= b} give one: {@code y'b} plus the least of {@code (c - A'y)'x} over the variables'
 * ranges. The costs come from neighbouring vertices of the other side, so the last multipliers are
 * often good enough, and then no LP is solved.
 */
final class DualFloor {

  /** A row, and the most that the sizes of its terms and its side add up to. */
  private record Sized(FloatRow row, double size) {}

  private final double[] lower;
  private final double[] upper;
  private final double[] reach;
  private final List<Sized> rows = new ArrayList<>();
  private final DenseSimplex simplex;
  private final WorkMeter meter;

  /** {@code A'y}, and {@code y'b} less all that rounding can have added to the bound through y. */
  private final double[] combination;

  private double constant;

  /** Takes a finite range for each variable, and a point of the block. */
  DualFloor(VariableBlock block, List<Range> ranges, Rational[] point, SolveContext context) {
    meter = context.meter();
    int[] variables = block.variables().stream().toArray();
    lower = ranges.stream().mapToDouble(Range::low).toArray();
    upper = ranges.stream().mapToDouble(Range::high).toArray();
    reach = new double[variables.length];
    combination = new double[variables.length];
    double[] origin = Arrays.stream(point).mapToDouble(Rational::doubleValue).toArray();
    double[] below = new double[variables.length];
    double[] above = new double[variables.length];
    for (int k = 0; k < variables.length; k++) {
      reach[k] = Math.max(Math.abs(lower[k]), Math.abs(upper[k]));
      below[k] = Math.min(0, lower[k] - origin[k]);
      above[k] = Math.max(0, upper[k] - origin[k]);
    }
    simplex = new DenseSimplex(below, above, context.run());
    for (Constraint row : block.rows()) {
      addRow(FloatRow.of(row, variable -> Arrays.binarySearch(variables, variable)), origin);
    }
  }

  private void addRow(FloatRow row, double[] origin) {
    double size = Math.abs(row.side());
    for (int t = 0; t < row.columns().length; t++) {
      size += Math.abs(row.entries()[t]) * reach[row.columns()[t]];
    }
    rows.add(new Sized(row, size));
    meter.spend(100L * row.columns().length);
    double slack = row.equation() ? 0 : Math.max(0, row.most(origin, origin) - row.side());
    simplex.addRow(
        row.columns(), row.entries(), -slack, row.equation() ? 0 : Double.POSITIVE_INFINITY);
  }

  /** As {@link FeasibleSet#floor}. */
  double floor(double[] cost, double[] errors, double enough) {
    double known = bound(cost, errors);
    if (known > enough) {
      return known;
    }
    long before = simplex.work();
    simplex.minimize(cost, Double.NEGATIVE_INFINITY);
    meter.spend(simplex.work() - before);
    Arrays.fill(combination, 0);
    constant = 0;
    for (int i = 0; i < rows.size(); i++) {
      FloatRow row = rows.get(i).row;
      double multiplier = simplex.dual(i);
      if (multiplier > 0 || (multiplier < 0 && row.equation())) {
        constant +=
            multiplier * row.side()
                - FeasibleSet.ROUNDING * Math.abs(multiplier) * rows.get(i).size;
        for (int t = 0; t < row.columns().length; t++) {
          combination[row.columns()[t]] += multiplier * row.entries()[t];
        }
        meter.spend(row.columns().length);
      }
    }
    return bound(cost, errors);
  }

  private double bound(double[] cost, double[] errors) {
    double sum = constant;
    for (int k = 0; k < cost.length; k++) {
      double reduced = cost[k] - combination[k];
      double doubt = errors[k] + FeasibleSet.ROUNDING * Math.abs(cost[k]);
      sum += reduced * (reduced > 0 ? lower[k] : upper[k]) - doubt * reach[k];
    }
    meter.spend(4L * cost.length);
    return sum;
  }
}
