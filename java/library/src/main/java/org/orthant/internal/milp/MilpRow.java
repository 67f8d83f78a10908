package org.orthant.internal.milp;

import org.jspecify.annotations.Nullable;
import org.orthant.internal.exact.ExactLp;
import org.orthant.model.Condition;
import org.orthant.model.Rows;
import org.orthant.number.Rational;

/**
 * A row {@code lower <= a x <= upper} of an {@link ExactMilp}, which may be rewritten in place. As
 * in a {@link Domain}, a null side is infinite and a direction is 1 for the upper side.
 */
final class MilpRow {
  final String name;
  final int[] columns;
  final Rational[] coefficients;

  /** What switches an indicator row on. An ordinary row has none. */
  final @Nullable Condition condition;

  @Nullable Rational lower;
  @Nullable Rational upper;

  /**
   * How far a row's activity can go in one direction.
   *
   * @param finite the sum of the terms that are bounded in that direction
   * @param infinite the number of the other terms
   */
  record Reach(Rational finite, int infinite) {
    /** Returns the reach of all terms but one, whose own is given. Null is infinite. */
    @Nullable Rational without(@Nullable Rational term) {
      if (infinite > (term == null ? 1 : 0)) {
        return null;
      }
      return term == null ? finite : finite.subtract(term);
    }
  }

  MilpRow(String name, int[] columns, Rational[] coefficients, @Nullable Condition condition) {
    this.name = name;
    this.columns = columns;
    this.coefficients = coefficients;
    this.condition = condition;
  }

  static MilpRow of(Rows rows, int i, @Nullable Condition condition) {
    int size = rows.end(i) - rows.start(i);
    MilpRow row = new MilpRow(rows.name(i), new int[size], new Rational[size], condition);
    for (int k = 0; k < size; k++) {
      row.columns[k] = rows.column(rows.start(i) + k);
      row.coefficients[k] = rows.coefficients().exact(rows.start(i) + k);
    }
    row.lower = ExactLp.bound(rows.lower(), i);
    row.upper = ExactLp.bound(rows.upper(), i);
    return row;
  }

  int size() {
    return columns.length;
  }

  @Nullable Rational side(int direction) {
    return direction > 0 ? upper : lower;
  }

  void setSide(int direction, @Nullable Rational value) {
    if (direction > 0) {
      upper = value;
    } else {
      lower = value;
    }
  }

  /** Returns whether the row binds throughout a domain. */
  boolean isInForce(Domain domain) {
    return condition == null
        || (domain.isFixed(condition.column())
            && (domain.approximate(condition.column(), 1) > 0) == condition.value());
  }

  /** Returns how far one term can go in a direction, or null if it has no bound there. */
  @Nullable Rational reachOf(int term, int direction, Domain domain) {
    Rational a = coefficients[term];
    Rational bound = a.isZero() ? a : domain.bound(columns[term], direction * a.signum());
    return bound == null ? null : a.multiply(bound);
  }

  Reach reach(int direction, Domain domain) {
    Rational finite = Rational.ZERO;
    int infinite = 0;
    for (int k = 0; k < columns.length; k++) {
      Rational term = reachOf(k, direction, domain);
      if (term == null) {
        infinite++;
      } else {
        finite = finite.add(term);
      }
    }
    return new Reach(finite, infinite);
  }

  boolean holdsAt(Rational[] point) {
    Rational sum = Rational.ZERO;
    for (int k = 0; k < columns.length; k++) {
      sum = sum.add(coefficients[k].multiply(point[columns[k]]));
    }
    return (lower == null || lower.compareTo(sum) <= 0)
        && (upper == null || upper.compareTo(sum) >= 0);
  }
}
