package org.orthant.internal.qip.benders;

import org.orthant.internal.quantified.Inequality;

/**
 * An inequality {@code sum <= limit} over the variables of a {@link Game}, in ascending order. It
 * is exact if it came from a whole row.
 */
record Row(int[] variables, double[] coefficients, double limit) {
  /** Renumbers an inequality whose column -1 stands for the threshold. */
  static Row of(Inequality row) {
    return new Row(
        row.terms().stream().mapToInt(term -> Game.variable(term.column())).toArray(),
        row.terms().stream().mapToDouble(term -> term.coefficient().doubleValue()).toArray(),
        row.limit().doubleValue());
  }

  /** Returns the limit less the integer terms. A point has 0 for each continuous variable. */
  double room(long[] point) {
    double room = limit;
    for (int k = 0; k < variables.length; k++) {
      room -= coefficients[k] * (double) point[variables[k]];
    }
    return room;
  }

  Row withLimit(double other) {
    return new Row(variables, coefficients, other);
  }
}
