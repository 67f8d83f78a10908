package org.orthant.internal.check;

import org.jspecify.annotations.Nullable;
import org.orthant.model.Columns;
import org.orthant.model.Rows;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;

/** An interval of exact numbers. An end that is null is infinite. */
record Ends(@Nullable Rational low, @Nullable Rational high) {
  static final Ends ZERO = new Ends(Rational.ZERO, Rational.ZERO);

  /** A fraction is rounded to a multiple of this once its denominator has more bits than below. */
  private static final Rational GRAIN = Rational.ofBinary(0x1p-128);

  private static final int LONGEST_DENOMINATOR = 192;

  static Ends of(Columns columns, int column) {
    return new Ends(end(columns.lower(), column), end(columns.upper(), column));
  }

  static Ends of(Rows rows, int row) {
    return new Ends(end(rows.lower(), row), end(rows.upper(), row));
  }

  private static @Nullable Rational end(Numbers numbers, int index) {
    return numbers.isFinite(index) ? numbers.exact(index) : null;
  }

  /**
   * Returns a short fraction at or just above a number. Exact numbers would grow with each stage,
   * so bounds that are carried through many stages are rounded to their safe side.
   */
  static Rational above(Rational value) {
    return value.denominator().bitLength() <= LONGEST_DENOMINATOR
        ? value
        : value.divide(GRAIN).ceiling().multiply(GRAIN);
  }

  static Rational below(Rational value) {
    return above(value.negate()).negate();
  }

  Ends plus(Ends other) {
    return new Ends(
        low == null || other.low == null ? null : low.add(other.low),
        high == null || other.high == null ? null : high.add(other.high));
  }

  Ends times(Rational factor) {
    Rational first = low == null ? null : low.multiply(factor);
    Rational second = high == null ? null : high.multiply(factor);
    return factor.isZero()
        ? ZERO
        : factor.signum() > 0 ? new Ends(first, second) : new Ends(second, first);
  }

  /** Returns the interval with each infinite end replaced by another's. */
  Ends orElse(Ends other) {
    return new Ends(low == null ? other.low : low, high == null ? other.high : high);
  }

  /** Returns the part of the interval that is in another. Its ends cross if there is none. */
  Ends within(Ends other) {
    Ends finite = orElse(other);
    return new Ends(
        low == null || other.low == null ? finite.low : low.max(other.low),
        high == null || other.high == null ? finite.high : high.min(other.high));
  }

  /** Widens the interval until its ends are whole steps from an origin. */
  Ends widened(Rational origin, Rational step) {
    Rational size = step.abs();
    return new Ends(
        low == null ? null : low.subtract(origin).divide(size).floor().multiply(size).add(origin),
        high == null
            ? null
            : high.subtract(origin).divide(size).ceiling().multiply(size).add(origin));
  }

  /** Returns the directions in which one can go for ever without leaving the interval. */
  Ends cone() {
    return new Ends(low == null ? null : Rational.ZERO, high == null ? null : Rational.ZERO);
  }

  Rational nearest(Rational value) {
    Rational raised = low == null ? value : value.max(low);
    return high == null ? raised : raised.min(high);
  }

  /** Returns how far a value is beyond an end, or zero. */
  Rational excess(Rational value) {
    Rational excess = low != null && value.compareTo(low) < 0 ? low.subtract(value) : Rational.ZERO;
    return high != null && value.compareTo(high) > 0 ? excess.max(value.subtract(high)) : excess;
  }

  boolean holds(Rational value) {
    return excess(value).isZero();
  }
}
