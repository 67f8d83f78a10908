package org.orthant.internal.exact;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.orthant.internal.number.Euclid;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;

/**
 * A vector of fractions over one positive denominator. The entries of a basic solution share most
 * of theirs, and in this form computing with them takes no greatest common divisors.
 */
public final class Fractions {
  private final BigInteger[] numerators;
  private final BigInteger denominator;

  /** Takes over the array. */
  Fractions(BigInteger[] numerators, BigInteger denominator) {
    this.numerators = numerators;
    this.denominator = denominator;
  }

  /** Returns the values over their least common denominator. */
  public static Fractions of(List<Rational> values) {
    BigInteger common = BigInteger.ONE;
    for (Rational value : values) {
      common = value.isInteger() ? common : Euclid.lcm(common, value.denominator());
    }
    BigInteger[] numerators = zeros(values.size());
    for (int k = 0; k < numerators.length; k++) {
      Rational value = values.get(k);
      if (!value.isZero()) {
        numerators[k] = value.numerator().multiply(common.divide(value.denominator()));
      }
    }
    return new Fractions(numerators, common);
  }

  public static BigInteger[] zeros(int size) {
    BigInteger[] zeros = new BigInteger[size];
    Arrays.fill(zeros, BigInteger.ZERO);
    return zeros;
  }

  /** Returns the largest absolute value of an entry, or 1 if that is more. */
  public static BigInteger largest(BigInteger[] vector) {
    BigInteger largest = BigInteger.ONE;
    for (BigInteger entry : vector) {
      largest = largest.max(entry.abs());
    }
    return largest;
  }

  public int size() {
    return numerators.length;
  }

  public BigInteger numerator(int index) {
    return numerators[index];
  }

  /** Returns a fresh array. */
  public BigInteger[] numerators() {
    return numerators.clone();
  }

  public BigInteger denominator() {
    return denominator;
  }

  public int signum(int index) {
    return numerators[index].signum();
  }

  public Rational get(int index) {
    return signum(index) == 0 ? Rational.ZERO : Rational.of(numerators[index], denominator);
  }

  /** Returns the entries in lowest terms, which for long ones takes time. */
  public List<Rational> toList(Run run) {
    List<Rational> values = new ArrayList<>();
    for (int k = 0; k < size(); k++) {
      run.throwIfStopped();
      values.add(get(k));
    }
    return values;
  }

  /** Returns the entries to within a few units in the last place. */
  public double[] toDoubles() {
    return Arrays.stream(numerators).mapToDouble(top -> quotient(top, denominator)).toArray();
  }

  /** Returns {@code entry - value}, times the denominators of both. */
  BigInteger excess(int index, Rational value) {
    return value.isZero()
        ? numerators[index]
        : numerators[index]
            .multiply(value.denominator())
            .subtract(value.numerator().multiply(denominator));
  }

  /** Returns the leading entries. */
  Fractions head(int size) {
    return new Fractions(Arrays.copyOf(numerators, size), denominator);
  }

  /** Divides numbers that may each be beyond the range of a double. */
  public static double quotient(BigInteger top, BigInteger bottom) {
    int topShift = Math.max(0, top.bitLength() - Long.SIZE);
    int bottomShift = Math.max(0, bottom.bitLength() - Long.SIZE);
    return Math.scalb(
        top.shiftRight(topShift).doubleValue() / bottom.shiftRight(bottomShift).doubleValue(),
        topShift - bottomShift);
  }
}
