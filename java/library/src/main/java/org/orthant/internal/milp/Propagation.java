package org.orthant.internal.milp;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;

/**
 * Narrows bounds by single rows, exactly. In {@code a x + rest <= b}, the term {@code a x} is at
 * most {@code b} less the least value of the rest. A narrower bound wakes the column's other rows.
 */
final class Propagation {
  /**
   * Two rows can push each other's bounds for ever, so each row gets this many visits on average.
   */
  private static final int VISITS_PER_ROW = 6;

  /** A continuous column's bound moves only if that cuts off this share of its range. */
  private static final double LEAST_GAIN = 0.05;

  /** A larger bound than this says nothing useful, and might not fit in a model. */
  private static final double LARGEST_BOUND = 1e15;

  /** A derived bound is rounded outwards to this many digits, so that fractions do not grow. */
  private static final int DIGITS = 9;

  private final ExactMilp milp;
  private final Run run;
  private final int[][] rowsByColumn;
  private final Deque<Integer> queue = new ArrayDeque<>();
  private final BitSet queued = new BitSet();

  Propagation(ExactMilp milp, Run run) {
    this.milp = milp;
    this.run = run;
    rowsByColumn = milp.rowsByColumn();
  }

  /** Narrows a domain by all rows, and returns false if it holds no solution. */
  boolean narrow(Domain domain) {
    for (int j = 0; j < milp.columnCount(); j++) {
      if (domain.isEmpty(j)) {
        return false;
      }
    }
    for (int i = 0; i < milp.rows.size(); i++) {
      wake(i);
    }
    return drain(domain);
  }

  /** Does the same for a domain in which only one column has changed since it was narrowed. */
  boolean narrowAfter(int column, Domain domain) {
    wakeRowsOf(column);
    return drain(domain) && !domain.isEmpty(column);
  }

  private boolean drain(Domain domain) {
    boolean feasible = true;
    long visits = (long) VISITS_PER_ROW * milp.rows.size();
    while (feasible && !queue.isEmpty() && visits-- > 0 && !run.stopped()) {
      int i = queue.remove();
      MilpRow row = milp.rows.get(i);
      feasible = !row.isInForce(domain) || (apply(row, 1, domain) && apply(row, -1, domain));
      queued.clear(i);
    }
    queue.clear();
    queued.clear();
    return feasible;
  }

  private boolean apply(MilpRow row, int direction, Domain domain) {
    Rational side = row.side(direction);
    if (side == null) {
      return true;
    }
    MilpRow.Reach away = row.reach(-direction, domain);
    if (away.infinite() == 0 && direction * away.finite().compareTo(side) > 0) {
      return false;
    }
    for (int k = 0; k < row.size() && away.infinite() <= 1; k++) {
      int j = row.columns[k];
      Rational a = row.coefficients[k];
      Rational rest =
          a.isZero() || domain.isFixed(j) ? null : away.without(row.reachOf(k, -direction, domain));
      if (rest != null) {
        int end = direction * a.signum();
        Rational bound = milp.inwards(j, end, side.subtract(rest).divide(a));
        if (isWorthwhile(j, end, bound, domain) && domain.narrow(j, end, shortened(bound, end))) {
          wakeRowsOf(j);
          if (domain.isEmpty(j)) {
            return false;
          }
        }
      }
    }
    return true;
  }

  private boolean isWorthwhile(int column, int direction, Rational bound, Domain domain) {
    double gain = direction * (domain.approximate(column, direction) - bound.doubleValue());
    double width = domain.width(column);
    return milp.integer.get(column)
        || gain
            >= LEAST_GAIN * (Double.isFinite(width) ? width : 1 + Math.abs(bound.doubleValue()));
  }

  /** Returns a bound with few digits that is no tighter, or null if it is too large to keep. */
  static @Nullable Rational shortened(Rational bound, int direction) {
    if (Math.abs(bound.doubleValue()) > LARGEST_BOUND) {
      return null;
    }
    if (bound.denominator().bitLength() <= Integer.SIZE) {
      return bound;
    }
    RoundingMode outwards = direction > 0 ? RoundingMode.CEILING : RoundingMode.FLOOR;
    return Rational.of(
        new BigDecimal(bound.numerator())
            .divide(new BigDecimal(bound.denominator()), new MathContext(DIGITS, outwards)));
  }

  private void wakeRowsOf(int column) {
    for (int row : rowsByColumn[column]) {
      wake(row);
    }
  }

  private void wake(int row) {
    if (!queued.get(row)) {
      queued.set(row);
      queue.add(row);
    }
  }
}
