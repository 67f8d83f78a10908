package org.orthant.internal.qip.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.orthant.model.Rows;
import org.orthant.number.Rational;

/** One side of a model's row, as {@code sum of coefficient * column <= limit}. */
record ExactRow(int[] columns, Rational[] coefficients, Rational limit) {
  static List<ExactRow> sidesOf(Rows rows) {
    List<ExactRow> sides = new ArrayList<>();
    for (int i = 0; i < rows.count(); i++) {
      int[] columns = new int[rows.end(i) - rows.start(i)];
      Rational[] coefficients = new Rational[columns.length];
      for (int k = 0; k < columns.length; k++) {
        columns[k] = rows.column(rows.start(i) + k);
        coefficients[k] = rows.coefficients().exact(rows.start(i) + k);
      }
      if (rows.upper().isFinite(i)) {
        sides.add(new ExactRow(columns, coefficients, rows.upper().exact(i)));
      }
      if (rows.lower().isFinite(i)) {
        Rational[] negated = Arrays.copyOf(coefficients, columns.length);
        for (int k = 0; k < negated.length; k++) {
          negated[k] = negated[k].negate();
        }
        sides.add(new ExactRow(columns, negated, rows.lower().exact(i).negate()));
      }
      if (rows.lower().get(i) == Double.POSITIVE_INFINITY
          || rows.upper().get(i) == Double.NEGATIVE_INFINITY) {
        sides.add(new ExactRow(new int[0], new Rational[0], Rational.ONE.negate()));
      }
    }
    return sides;
  }

  int size() {
    return columns.length;
  }
}
