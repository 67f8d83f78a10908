package org.orthant.internal.certificate;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.orthant.internal.exact.Fractions;
import org.orthant.internal.format.json.Json;
import org.orthant.model.Columns;
import org.orthant.number.Rational;

/** Turns vectors into the JSON values of a certificate. */
final class Vectors {
  private Vectors() {}

  static Map<String, Object> exact(Fractions vector) {
    return exact(List.of(vector.numerators()), vector.denominator());
  }

  /** Long numbers are strings, because most JSON readers would round them. */
  static Map<String, Object> exact(List<BigInteger> numerators, BigInteger denominator) {
    return Json.object(
        "denominator", denominator.toString(),
        "numerators", numerators.stream().map(BigInteger::toString).toList());
  }

  static double[] toArray(Collection<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /**
   * Returns the number that a column's double stands for: a whole one, its bound, or its decimal.
   */
  static Rational value(Columns columns, int column, double value) {
    if (columns.isInteger(column)) {
      return Rational.ofBinary(Math.rint(value));
    }
    if (value == columns.lower().get(column) || value == columns.upper().get(column)) {
      return (value == columns.lower().get(column) ? columns.lower() : columns.upper())
          .exact(column);
    }
    return Rational.ofDecimal(value);
  }

  /**
   * Returns the number that a coordinate of a vertex stands for. Between the bounds that is the
   * first convergent of its continued fraction which rounds to it, so that a third is exact.
   */
  static Rational vertexValue(Columns columns, int column, double value) {
    if (value == columns.lower().get(column) || value == columns.upper().get(column)) {
      return value(columns, column, value);
    }
    Rational rest = Rational.ofBinary(value);
    Rational[] before = {Rational.ZERO, Rational.ONE};
    Rational[] last = {Rational.ONE, Rational.ZERO};
    while (true) {
      Rational whole = rest.floor();
      Rational[] next = {
        whole.multiply(last[0]).add(before[0]), whole.multiply(last[1]).add(before[1])
      };
      if (next[0].divide(next[1]).doubleValue() == value) {
        return next[0].divide(next[1]);
      }
      before = last;
      last = next;
      rest = rest.subtract(whole).reciprocal();
    }
  }

  /**
   * Returns a range of a point, in which the numbers that a double's digits cannot give are exact.
   */
  static List<Object> slice(Columns columns, double[] point, int start, int end) {
    List<Object> values = new ArrayList<>();
    for (int j = start; j < end; j++) {
      boolean atBound = point[j] == columns.lower().get(j) || point[j] == columns.upper().get(j);
      values.add(atBound || columns.isInteger(j) ? plain(value(columns, j, point[j])) : point[j]);
    }
    return values;
  }

  /** Returns a small whole number as a JSON number, and any other as it is. */
  static Object plain(Rational value) {
    return value.isInteger() && value.numerator().bitLength() < Integer.SIZE
        ? value.numerator()
        : value;
  }
}
