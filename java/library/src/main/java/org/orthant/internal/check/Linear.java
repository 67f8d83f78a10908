package org.orthant.internal.check;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Rational;

/** A row or the objective as a linear function, with whole coefficients over one denominator. */
final class Linear {
  final int[] columns;
  final BigInteger[] numerators;
  final BigInteger denominator;

  private Linear(int[] columns, Rational[] coefficients) {
    Scaled whole = Scaled.of(coefficients);
    this.columns = columns;
    this.numerators = whole.numerators;
    this.denominator = whole.denominator;
  }

  static List<Linear> rows(Rows rows) {
    return IntStream.range(0, rows.count()).mapToObj(i -> row(rows, i)).toList();
  }

  private static Linear row(Rows rows, int row) {
    int[] entries = IntStream.range(rows.start(row), rows.end(row)).toArray();
    return new Linear(
        Arrays.stream(entries).map(rows::column).toArray(),
        Arrays.stream(entries).mapToObj(rows.coefficients()::exact).toArray(Rational[]::new));
  }

  static Linear of(Map<Integer, Rational> form) {
    return new Linear(
        form.keySet().stream().mapToInt(Integer::intValue).toArray(),
        form.values().toArray(Rational[]::new));
  }

  /** Returns the costs, negated if the model maximises. The whole package minimises. */
  static Linear costs(Model model) {
    Rational sign = Rational.of(model.sense().sign());
    Rational[] costs = new Rational[model.columns().count()];
    Arrays.setAll(costs, j -> model.columns().cost().exact(j).multiply(sign));
    return new Linear(IntStream.range(0, costs.length).toArray(), costs);
  }

  Rational at(Scaled point) {
    return Rational.of(dot(point.numerators), denominator.multiply(point.denominator));
  }

  /** Returns the value at a point, times the denominators of both. */
  BigInteger dot(BigInteger[] point) {
    BigInteger sum = BigInteger.ZERO;
    for (int k = 0; k < columns.length; k++) {
      if (point[columns[k]].signum() != 0) {
        sum = sum.add(numerators[k].multiply(point[columns[k]]));
      }
    }
    return sum;
  }

  /** Adds a multiple of the numerators to a vector. */
  void addTo(BigInteger[] vector, BigInteger factor) {
    for (int k = 0; k < columns.length && factor.signum() != 0; k++) {
      vector[columns[k]] = vector[columns[k]].add(numerators[k].multiply(factor));
    }
  }
}
