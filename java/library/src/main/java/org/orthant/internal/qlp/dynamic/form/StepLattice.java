package org.orthant.internal.qlp.dynamic.form;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;

/**
 * A group of universal columns that move in whole steps, with its rows as counts of those steps.
 *
 * <p>Integer columns do so by definition. Continuous columns under budgets can be confined to steps
 * at no loss. Measure each in steps of equal spending, let S be the running sum of their moves, and
 * draw r from [0, 1). Rounding move j to {@code floor(S(j) + r) - floor(S(j-1) + r)} looks only
 * back, keeps the mean of each move, and keeps every whole side on a run of consecutive columns. So
 * the mean over r of the answers to the rounded moves answers the true ones.
 *
 * @param exact whether every side was whole, so that none had to be rounded
 */
public record StepLattice(List<Axis> axes, List<CountingRow> rows, boolean exact) {
  /** Counts and sides beyond this size are as good as infinite, and their sums fit in a long. */
  private static final long HUGE = 1L << 60;

  /** No column has more steps, and no row a larger weight. */
  private static final long LARGEST_FACTOR = 1 << 20;

  /**
   * A column that takes the values {@code origin + step n} for n from 0 to {@code steps}.
   *
   * @param group the first column of its lattice
   */
  public record Axis(int column, int group, Rational origin, Rational step, long steps) {
    public double value(long count) {
      return origin.add(step.multiply(Rational.of(count))).doubleValue();
    }

    /** Returns how many steps a value is from the origin, which need not be a whole number. */
    public double count(double value) {
      return (value - origin.doubleValue()) / step.doubleValue();
    }
  }

  /** The row {@code lower <= sum of weights times counts <= upper}. Its columns ascend. */
  record CountingRow(List<Axis> axes, long[] weights, long lower, long upper) {}

  /** Returns the lattice of bounded integer columns, or null if they are not all such. */
  static @Nullable StepLattice ofIntegers(Model model, int[] group, List<Integer> rows) {
    Columns columns = model.columns();
    List<Axis> axes = new ArrayList<>();
    for (int j : group) {
      if (!columns.isInteger(j) || !columns.lower().isFinite(j) || !columns.upper().isFinite(j)) {
        return null;
      }
      Rational origin = columns.lower().exact(j).ceiling();
      Rational range = columns.upper().exact(j).floor().subtract(origin);
      // Without rows, the two ends are enough.
      boolean ends = rows.isEmpty() && range.signum() > 0;
      axes.add(new Axis(j, group[0], origin, ends ? range : Rational.ONE, ends ? 1 : whole(range)));
    }
    return count(model.universalRows(), rows, group, axes, false, true);
  }

  /**
   * Returns the lattice of continuous columns, or null unless each row adds up the spending on a
   * run of consecutive ones.
   *
   * @param fineness how many steps make the greatest common divisor of the columns' ranges, or
   *     {@link MoveGrid#EXACT} for the longest step that makes every side whole too
   */
  static @Nullable StepLattice ofBudgets(
      Model model, int[] group, List<Integer> rows, int fineness, boolean outer) {
    Columns columns = model.columns();
    Rows all = model.universalRows();
    Rational[] prices = prices(all, rows, group);
    if (prices == null) {
      return null;
    }
    Rational[] origins = new Rational[group.length];
    Rational ranges = Rational.ZERO;
    for (int k = 0; k < group.length; k++) {
      int j = group[k];
      Numbers cheap = prices[k].signum() > 0 ? columns.lower() : columns.upper();
      if (!cheap.isFinite(j)) {
        return null;
      }
      origins[k] = cheap.exact(j);
      Rational range = range(columns, j);
      ranges = range == null ? ranges : gcd(ranges, range.multiply(prices[k]));
    }
    Rational sides = ranges;
    Rational[] caps = new Rational[group.length];
    for (int row : rows) {
      int first = Arrays.binarySearch(group, all.column(all.start(row)));
      int end = first + all.end(row) - all.start(row);
      Rational factor = all.coefficients().exact(all.start(row)).divide(prices[first]);
      Rational base = Rational.ZERO;
      for (int k = first; k < end; k++) {
        base = base.add(prices[k].multiply(origins[k]));
      }
      for (Numbers side : List.of(all.lower(), all.upper())) {
        if (side.isFinite(row)) {
          Rational budget = side.exact(row).divide(factor).subtract(base);
          sides = gcd(sides, budget);
          for (int k = first; k < end && (side == all.upper()) == (factor.signum() > 0); k++) {
            caps[k] = caps[k] == null ? budget : caps[k].min(budget);
          }
        }
      }
    }
    Rational unit =
        fineness == MoveGrid.EXACT || ranges.isZero()
            ? sides.isZero() ? Rational.ONE : sides
            : ranges.divide(Rational.of(fineness));
    List<Axis> axes = new ArrayList<>();
    for (int k = 0; k < group.length; k++) {
      Rational step = unit.divide(prices[k]);
      Rational range = range(columns, group[k]);
      long steps = range == null ? HUGE : whole(range.divide(step.abs()));
      steps = caps[k] == null ? steps : Math.min(steps, whole(caps[k].divide(unit).ceiling()));
      axes.add(new Axis(group[k], group[0], origins[k], step, steps));
    }
    return count(all, rows, group, axes, outer, sides.divide(unit).isInteger());
  }

  /** Returns what a unit of each column spends, if all rows are runs that agree on it. */
  private static Rational @Nullable [] prices(Rows all, List<Integer> rows, int[] group) {
    Rational[] prices = new Rational[group.length];
    List<Integer> byStart = new ArrayList<>(rows);
    byStart.sort((a, b) -> Integer.compare(all.column(all.start(a)), all.column(all.start(b))));
    for (int row : byStart) {
      int start = all.start(row);
      int first = Arrays.binarySearch(group, all.column(start));
      Rational leading = all.coefficients().exact(start);
      Rational factor =
          prices[first] == null ? Rational.of(leading.signum()) : leading.divide(prices[first]);
      if (prices[first] == null && !all.upper().isFinite(row) == (leading.signum() > 0)) {
        factor = factor.negate(); // The first row's finite side is taken to be a budget.
      }
      for (int entry = start, k = first; entry < all.end(row); entry++, k++) {
        Rational price = all.coefficients().exact(entry).divide(factor);
        if (all.column(entry) != group[k] || (prices[k] != null && !prices[k].equals(price))) {
          return null;
        }
        prices[k] = price;
      }
    }
    return prices;
  }

  /** Restates the rows in counts of steps, with weights that have no common factor. */
  private static @Nullable StepLattice count(
      Rows all, List<Integer> rows, int[] group, List<Axis> axes, boolean outer, boolean exact) {
    if (axes.stream().anyMatch(axis -> Math.abs(axis.steps()) > LARGEST_FACTOR)) {
      return null;
    }
    List<CountingRow> counting = new ArrayList<>();
    for (int row : rows) {
      List<Axis> members = new ArrayList<>();
      List<Rational> perStep = new ArrayList<>();
      Rational base = Rational.ZERO;
      Rational unit = Rational.ZERO;
      for (int entry = all.start(row); entry < all.end(row); entry++) {
        Axis axis = axes.get(Arrays.binarySearch(group, all.column(entry)));
        members.add(axis);
        perStep.add(all.coefficients().exact(entry).multiply(axis.step()));
        base = base.add(all.coefficients().exact(entry).multiply(axis.origin()));
        unit = gcd(unit, perStep.get(perStep.size() - 1));
      }
      long[] weights = new long[members.size()];
      for (int k = 0; k < weights.length; k++) {
        weights[k] = whole(perStep.get(k).divide(unit));
        if (Math.abs(weights[k]) > LARGEST_FACTOR) {
          return null;
        }
      }
      long lower = -HUGE;
      long upper = HUGE;
      if (all.lower().isFinite(row)) {
        Rational side = all.lower().exact(row).subtract(base).divide(unit);
        lower = whole(outer ? side.floor() : side.ceiling());
      }
      if (all.upper().isFinite(row)) {
        Rational side = all.upper().exact(row).subtract(base).divide(unit);
        upper = whole(outer ? side.ceiling() : side.floor());
      }
      counting.add(new CountingRow(members, weights, lower, upper));
    }
    return new StepLattice(axes, counting, exact);
  }

  private static @Nullable Rational range(Columns columns, int j) {
    return columns.lower().isFinite(j) && columns.upper().isFinite(j)
        ? columns.upper().exact(j).subtract(columns.lower().exact(j))
        : null;
  }

  private static long whole(Rational number) {
    return number.max(Rational.of(-HUGE)).min(Rational.of(HUGE)).longValue();
  }

  /** Returns the largest positive number of which both are whole multiples. */
  private static Rational gcd(Rational a, Rational b) {
    BigInteger numerator =
        a.numerator().multiply(b.denominator()).gcd(b.numerator().multiply(a.denominator()));
    return Rational.of(numerator, a.denominator().multiply(b.denominator()));
  }
}
