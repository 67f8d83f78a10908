package org.orthant.internal.qlp.form;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/**
 * A row with two sides, as presolve and scaling rewrite it. Changes to single coefficients are
 * gathered and merged when the whole row is next needed, so that removing many columns from one
 * long row takes time in proportion to its length, and not to the square of it.
 */
final class Range {
  /** The place of this row among all that presolve began with. */
  final int number;

  double lower;
  double upper;
  private Row terms;
  private final TreeMap<Integer, Double> changes = new TreeMap<>();

  Range(int number, Row terms, double lower, double upper) {
    this.number = number;
    this.terms = terms;
    this.lower = lower;
    this.upper = upper;
  }

  /** Returns the terms, as a row whose own side is unused. */
  Row terms() {
    if (!changes.isEmpty()) {
      int[] variables = new int[terms.size() + changes.size()];
      double[] coefficients = new double[variables.length];
      int count = 0;
      int k = 0;
      for (Map.Entry<Integer, Double> change : changes.entrySet()) {
        for (; k < terms.size() && terms.variables()[k] <= change.getKey(); k++) {
          variables[count] = terms.variables()[k];
          coefficients[count] = terms.coefficients()[k];
          count += variables[count] == change.getKey() ? 0 : 1;
        }
        variables[count] = change.getKey();
        coefficients[count] = change.getValue();
        count += change.getValue() == 0 ? 0 : 1;
      }
      int rest = terms.size() - k;
      System.arraycopy(terms.variables(), k, variables, count, rest);
      System.arraycopy(terms.coefficients(), k, coefficients, count, rest);
      setTerms(
          new Row(
              Arrays.copyOf(variables, count + rest),
              Arrays.copyOf(coefficients, count + rest),
              0));
    }
    return terms;
  }

  void setTerms(Row newTerms) {
    terms = newTerms;
    changes.clear();
  }

  double coefficientOf(int variable) {
    Double changed = changes.get(variable);
    return changed != null ? changed : terms.coefficientOf(variable);
  }

  void setCoefficient(int variable, double coefficient) {
    changes.put(variable, coefficient);
  }

  /** Moves a constant term to the sides. */
  void subtract(double constant) {
    lower = Row.sum(lower, -constant);
    upper = Row.sum(upper, -constant);
  }

  /** Returns whether neither side is left. */
  boolean isVoid() {
    return lower == Double.NEGATIVE_INFINITY && upper == Double.POSITIVE_INFINITY;
  }
}
