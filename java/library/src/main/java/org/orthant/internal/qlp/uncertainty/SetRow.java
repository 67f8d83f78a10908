package org.orthant.internal.qlp.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.number.Rational;

/**
 * One side of a universal row, as {@code sum of coefficient * coordinate <= limit}. With the bounds
 * of a cell it is a continuous knapsack, whose optimum a greedy pass finds.
 */
final class SetRow {
  final int[] coordinates;
  final Rational[] coefficients;
  final Rational limit;

  /** The number of the model's row. The two sides of a row share it. */
  final int origin;

  private final double[] roundedCoefficients;
  private final double roundedLimit;

  SetRow(int[] coordinates, Rational[] coefficients, Rational limit, int origin) {
    this.coordinates = coordinates;
    this.coefficients = coefficients;
    this.limit = limit;
    this.origin = origin;
    roundedCoefficients = Arrays.stream(coefficients).mapToDouble(Rational::doubleValue).toArray();
    roundedLimit = limit.doubleValue();
  }

  /** Returns the limit less the terms, in the variables that stand for the coordinates. */
  Polynomial slack(IntFunction<Polynomial> variables) {
    Polynomial.Sum sum = new Polynomial.Sum().add(Polynomial.of(limit));
    for (int e = 0; e < coordinates.length; e++) {
      sum.add(variables.apply(coordinates[e]).times(coefficients[e].negate()));
    }
    return sum.build();
  }

  Rational slackAt(IntFunction<Rational> point) {
    Rational slack = limit;
    for (int e = 0; e < coordinates.length; e++) {
      Rational value = point.apply(coordinates[e]);
      slack = value.isZero() ? slack : slack.subtract(coefficients[e].multiply(value));
    }
    return slack;
  }

  /** Returns the end of an entry's range at which its term is least. */
  Rational easiest(int entry, Cell cell) {
    int k = coordinates[entry];
    return coefficients[entry].signum() > 0 ? cell.lower(k) : cell.upper(k);
  }

  Rational greatestSlack(Cell cell) {
    Rational slack = limit;
    for (int e = 0; e < coordinates.length; e++) {
      Rational value = easiest(e, cell);
      slack = value.isZero() ? slack : slack.subtract(coefficients[e].multiply(value));
    }
    return slack;
  }

  /** Narrows a cell to what this row allows, or returns false if it allows nothing. */
  boolean narrow(Cell cell, IntPredicate isInteger) {
    Rational slack = greatestSlack(cell);
    if (slack.signum() < 0) {
      return false;
    }
    for (int e = 0; e < coordinates.length; e++) {
      int k = coordinates[e];
      if (!cell.isFixed(k) && step(e, cell).compareTo(slack) > 0) {
        Rational end = easiest(e, cell).add(slack.divide(coefficients[e]));
        if (coefficients[e].signum() > 0) {
          cell.set(k, cell.lower(k), isInteger.test(k) ? end.floor() : end);
        } else {
          cell.set(k, isInteger.test(k) ? end.ceiling() : end, cell.upper(k));
        }
      }
    }
    return true;
  }

  /** Returns how much of the row an entry takes when it crosses its whole range. */
  Rational step(int entry, Cell cell) {
    return coefficients[entry].abs().multiply(cell.width(coordinates[entry]));
  }

  /** Returns the step that all entries have, as in a budget over shares, or else null. */
  @Nullable Rational commonStep(Cell cell) {
    Rational common = null;
    for (int e = 0; e < coordinates.length; e++) {
      if (common != null && !common.equals(step(e, cell))) {
        return null;
      }
      common = step(e, cell);
    }
    return common == null || common.isZero() ? null : common;
  }

  /**
   * Moves a point that maximises the slopes over a cell into this row, at the least loss. Returns
   * false if no point of the cell is in the row.
   */
  boolean retreat(Rational[] point, Rational[] slopes, Cell cell) {
    Rational slack = slackAt(k -> point[k]);
    if (slack.signum() >= 0) {
      return true;
    }
    Rational[] losses = new Rational[coordinates.length];
    double[] roundedLosses = new double[losses.length];
    List<Integer> order = new ArrayList<>();
    for (int e = 0; e < losses.length; e++) {
      if (!point[coordinates[e]].equals(easiest(e, cell))) {
        losses[e] = slopes[coordinates[e]].divide(coefficients[e]);
        roundedLosses[e] = losses[e].doubleValue();
        order.add(e);
      }
    }
    order.sort(
        Comparator.<Integer>comparingDouble(e -> roundedLosses[e]).thenComparing(e -> losses[e]));
    for (int e : order) {
      slack = slack.add(step(e, cell));
      point[coordinates[e]] = easiest(e, cell);
      if (slack.signum() >= 0) {
        point[coordinates[e]] = point[coordinates[e]].add(slack.divide(coefficients[e]));
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the best price of this row in the knapsack of some finite slopes over a box, in
   * doubles.
   */
  double price(double[] slopes, double[] lower, double[] upper) {
    double slack = roundedLimit;
    double[] gains = new double[coordinates.length];
    double[] steps = new double[coordinates.length];
    int count = 0;
    for (int e = 0; e < coordinates.length; e++) {
      int k = coordinates[e];
      double a = roundedCoefficients[e];
      slack -= a * (a > 0 ? lower[k] : upper[k]);
      if (upper[k] > lower[k] && slopes[k] * a > 0) {
        gains[count] = slopes[k] / a;
        steps[count++] = Math.abs(a) * (upper[k] - lower[k]);
      }
    }
    while (count > 0) {
      int best = 0;
      for (int e = 1; e < count; e++) {
        best = gains[e] > gains[best] ? e : best;
      }
      slack -= steps[best];
      if (slack <= 0) {
        return gains[best];
      }
      gains[best] = gains[--count];
      steps[best] = steps[count];
    }
    return 0;
  }

  /**
   * Returns by how much this row lowers the maximum of some slopes over a box, at least. Any price
   * gives a valid amount by weak duality, and an allowance is made for rounding.
   */
  double relief(double[] slopes, double[] lower, double[] upper) {
    double price = price(slopes, lower, upper);
    double slack = roundedLimit;
    double slackSize = Math.abs(slack);
    double kept = 0;
    for (int e = 0; e < coordinates.length && price > 0; e++) {
      int k = coordinates[e];
      double a = roundedCoefficients[e];
      double term = a * (a > 0 ? lower[k] : upper[k]);
      slack -= term;
      slackSize += Math.abs(term);
      if (upper[k] > lower[k] && slopes[k] * a > 0) {
        kept += Math.min(slopes[k] / a, price) * Math.abs(a) * (upper[k] - lower[k]);
      }
    }
    return kept - price * slack - UncertaintySet.ROUNDING * (kept + price * slackSize);
  }
}
