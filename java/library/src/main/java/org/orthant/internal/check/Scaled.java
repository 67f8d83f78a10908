package org.orthant.internal.check;

import java.math.BigInteger;
import java.util.Arrays;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.number.Rational;

/**
 * A vector of fractions with one common positive denominator. Adding its entries takes only integer
 * arithmetic, with no greatest common divisor to compute at each step.
 */
final class Scaled {
  final BigInteger[] numerators;
  final BigInteger denominator;

  Scaled(BigInteger[] numerators, BigInteger denominator) {
    this.numerators = numerators;
    this.denominator = denominator;
  }

  static Scaled of(Rational[] values) {
    BigInteger common = BigInteger.ONE;
    for (Rational value : values) {
      common = value.isInteger() ? common : multiple(common, value.denominator());
    }
    BigInteger[] numerators = new BigInteger[values.length];
    for (int k = 0; k < values.length; k++) {
      numerators[k] = values[k].numerator().multiply(common.divide(values[k].denominator()));
    }
    return new Scaled(numerators, common);
  }

  /** Returns the least common multiple of two positive numbers. */
  static BigInteger multiple(BigInteger first, BigInteger second) {
    return first.multiply(Rational.of(first, second).denominator());
  }

  /** Reads an array of numbers, or an object of {@code numerators} and a {@code denominator}. */
  static Scaled read(JsonValue json, long size) {
    if (json.isArray()) {
      return of(numbers(json, size));
    }
    Scaled top = of(numbers(json.get("numerators"), size));
    Rational bottom = json.get("denominator").asRational();
    if (!bottom.isInteger() || bottom.signum() <= 0) {
      throw json.get("denominator").error("expected a positive whole number");
    }
    return new Scaled(top.numerators, top.denominator.multiply(bottom.numerator()));
  }

  /** Reads an array of a known length. */
  static Rational[] numbers(JsonValue json, long size) {
    if (json.asList().size() != size) {
      throw json.error("expected " + size + " numbers but found " + json.asList().size());
    }
    return json.asRationals();
  }

  static BigInteger[] zeros(int size) {
    BigInteger[] zeros = new BigInteger[size];
    Arrays.fill(zeros, BigInteger.ZERO);
    return zeros;
  }

  Rational get(int index) {
    return Rational.of(numerators[index], denominator);
  }
}
