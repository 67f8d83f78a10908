package org.orthant.model;

import java.math.BigDecimal;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Refuses NaN, infinite and huge numbers where a model cannot hold them, so that they never reach
 * native code.
 */
final class Ranges {
  private Ranges() {}

  static void requireCoefficient(double value) {
    if (!(Math.abs(value) < Model.INFINITY)) {
      throw new InputException(
          "the coefficient " + value + " is not a number below 1e20 in size; rescale the model");
    }
  }

  static void requireBounds(Number lower, Number upper) {
    requireBound(lower, -1);
    requireBound(upper, 1);
  }

  /** Stores a lower bound if {@code side} is -1 and an upper bound if it is 1. */
  static void setBound(PackedNumbers bounds, int index, Number value, int side) {
    requireBound(value, side);
    if (side * value.doubleValue() >= Model.INFINITY) {
      bounds.set(index, side * Double.POSITIVE_INFINITY);
    } else {
      bounds.set(index, value);
    }
  }

  private static void requireBound(Number value, int side) {
    if (!(side * value.doubleValue() > -Model.INFINITY)) {
      throw new InputException(
          (side < 0 ? "a lower" : "an upper") + " bound cannot be " + value.doubleValue());
    }
  }

  static void requireCoefficient(Number value) {
    double rounded = value.doubleValue();
    requireCoefficient(rounded);
    if (rounded == 0 && !isZero(value)) {
      throw new InputException("a coefficient is too small for a double; rescale the model");
    }
  }

  private static boolean isZero(Number value) {
    if (value instanceof Rational fraction) {
      return fraction.isZero();
    }
    return !(value instanceof BigDecimal decimal) || decimal.signum() == 0;
  }
}
