package org.orthant.internal.milp;

import org.jspecify.annotations.Nullable;
import org.orthant.number.Rational;

/**
 * Exact bounds on the columns of an {@link ExactMilp}. A null bound is infinite. A direction is 1
 * for the upper bound and -1 for the lower, so that one piece of code serves both.
 */
final class Domain {
  private final @Nullable Rational[] lower;
  private final @Nullable Rational[] upper;

  Domain(int columnCount) {
    this(new Rational[columnCount], new Rational[columnCount]);
  }

  private Domain(@Nullable Rational[] lower, @Nullable Rational[] upper) {
    this.lower = lower;
    this.upper = upper;
  }

  /** Returns a copy with room for this many columns, of which the new ones are free. */
  Domain copy(int columnCount) {
    Domain copy = new Domain(columnCount);
    System.arraycopy(lower, 0, copy.lower, 0, lower.length);
    System.arraycopy(upper, 0, copy.upper, 0, upper.length);
    return copy;
  }

  Domain copy() {
    return copy(lower.length);
  }

  @Nullable Rational lower(int column) {
    return lower[column];
  }

  @Nullable Rational upper(int column) {
    return upper[column];
  }

  @Nullable Rational bound(int column, int direction) {
    return direction > 0 ? upper[column] : lower[column];
  }

  /** Returns the nearest double to a bound, which may be infinite. */
  double approximate(int column, int direction) {
    Rational bound = bound(column, direction);
    return bound == null ? direction * Double.POSITIVE_INFINITY : bound.doubleValue();
  }

  double width(int column) {
    return approximate(column, 1) - approximate(column, -1);
  }

  /** Moves a bound inwards to a value, and returns false if it was there or beyond already. */
  boolean narrow(int column, int direction, @Nullable Rational value) {
    Rational old = bound(column, direction);
    if (value == null || (old != null && direction * value.compareTo(old) >= 0)) {
      return false;
    }
    (direction > 0 ? upper : lower)[column] = value;
    return true;
  }

  void fix(int column, Rational value) {
    narrow(column, -1, value);
    narrow(column, 1, value);
  }

  boolean isFixed(int column) {
    Rational least = lower[column];
    return least != null && least.equals(upper[column]);
  }

  boolean isEmpty(int column) {
    Rational least = lower[column];
    Rational most = upper[column];
    return least != null && most != null && least.compareTo(most) > 0;
  }
}
