package org.orthant.internal.qlp.uncertainty;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.number.Rational;

/**
 * A part of the uncertainty set that moves in whole steps, with its rows as counts of those steps.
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
  /** The fineness that asks for the lattice on which every side is whole. */
  public static final int EXACT = 0;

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

  /** The row {@code sum of weights times counts <= limit}. Its columns ascend. */
  public record CountingRow(List<Axis> axes, long[] weights, long limit) {}

  /**
   * Returns the lattice of a part that has only integers, or only continuous coordinates under
   * budgets, or else null.
   *
   * @param fineness how many steps make the greatest common divisor of the continuous ranges, or
   *     {@link #EXACT} for the longest step that makes every side whole too
   * @param outer whether a budget that is not whole is rounded in the adversary's favour
   */
  public static @Nullable StepLattice of(
      UncertaintySet set, SetPart part, int fineness, boolean outer) {
    if (Arrays.stream(part.members).allMatch(set::isInteger)) {
      return ofIntegers(set, part);
    }
    Rational[] prices = Arrays.stream(part.members).anyMatch(set::isInteger) ? null : prices(part);
    return prices == null ? null : ofBudgets(set, part, prices, fineness, outer);
  }

  private static @Nullable StepLattice ofIntegers(UncertaintySet set, SetPart part) {
    Cell box = set.box();
    int group = set.column(part.members[0]);
    List<Axis> axes = new ArrayList<>();
    for (int k : part.members) {
      axes.add(new Axis(set.column(k), group, box.lower(k), Rational.ONE, whole(box.width(k))));
    }
    return count(part, axes, false, true);
  }

  /** Returns what a unit of each member spends, if all rows are runs that agree on it. */
  private static Rational @Nullable [] prices(SetPart part) {
    Rational[] prices = new Rational[part.members.length];
    List<SetRow> byStart = new ArrayList<>(part.rows);
    byStart.sort(Comparator.comparingInt(row -> row.coordinates[0]));
    for (SetRow row : byStart) {
      int first = part.place(row.coordinates[0]);
      Rational factor =
          prices[first] == null ? Rational.ONE : row.coefficients[0].divide(prices[first]);
      for (int e = 0, m = first; e < row.coordinates.length; e++, m++) {
        Rational price = row.coefficients[e].divide(factor);
        if (row.coordinates[e] != part.members[m]
            || (prices[m] != null && !prices[m].equals(price))) {
          return null;
        }
        prices[m] = price;
      }
    }
    return prices;
  }

  private static @Nullable StepLattice ofBudgets(
      UncertaintySet set, SetPart part, Rational[] prices, int fineness, boolean outer) {
    Cell box = set.box();
    Rational[] origins = new Rational[prices.length];
    Rational[] mostSpent = new Rational[prices.length];
    Rational ranges = Rational.ZERO;
    for (int m = 0; m < prices.length; m++) {
      int k = part.members[m];
      origins[m] = prices[m].signum() > 0 ? box.lower(k) : box.upper(k);
      mostSpent[m] = box.width(k).multiply(prices[m].abs());
      ranges = gcd(ranges, mostSpent[m]);
    }
    Rational sides = ranges;
    for (SetRow row : part.rows) {
      int first = part.place(row.coordinates[0]);
      Rational factor = row.coefficients[0].divide(prices[first]);
      Rational budget = row.slackAt(k -> origins[part.place(k)]).divide(factor);
      sides = gcd(sides, budget);
      for (int m = first; factor.signum() > 0 && m < first + row.coordinates.length; m++) {
        mostSpent[m] = mostSpent[m].min(budget);
      }
    }
    Rational unit = fineness == EXACT ? sides : ranges.divide(Rational.of(fineness));
    int group = set.column(part.members[0]);
    List<Axis> axes = new ArrayList<>();
    for (int m = 0; m < prices.length; m++) {
      long steps = whole(mostSpent[m].divide(unit).ceiling());
      axes.add(
          new Axis(set.column(part.members[m]), group, origins[m], unit.divide(prices[m]), steps));
    }
    return count(part, axes, outer, sides.divide(unit).isInteger());
  }

  /** Restates the rows in counts of steps, with weights that have no common factor. */
  private static @Nullable StepLattice count(
      SetPart part, List<Axis> axes, boolean outer, boolean exact) {
    if (axes.stream().anyMatch(axis -> axis.steps() > LARGEST_FACTOR)) {
      return null;
    }
    List<CountingRow> counting = new ArrayList<>();
    for (SetRow row : part.rows) {
      List<Axis> members =
          Arrays.stream(row.coordinates).mapToObj(k -> axes.get(part.place(k))).toList();
      Rational[] perStep = new Rational[members.size()];
      Arrays.setAll(perStep, e -> row.coefficients[e].multiply(members.get(e).step()));
      Rational unit = Arrays.stream(perStep).reduce(Rational.ZERO, StepLattice::gcd);
      long[] weights = Arrays.stream(perStep).mapToLong(cost -> whole(cost.divide(unit))).toArray();
      if (Arrays.stream(weights).anyMatch(weight -> Math.abs(weight) > LARGEST_FACTOR)) {
        return null;
      }
      Rational limit = row.slackAt(k -> axes.get(part.place(k)).origin()).divide(unit);
      counting.add(
          new CountingRow(members, weights, whole(outer ? limit.ceiling() : limit.floor())));
    }
    return new StepLattice(axes, counting, exact);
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
