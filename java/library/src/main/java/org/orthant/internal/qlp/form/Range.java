package org.orthant.internal.qlp.form;

/**
 * A row with two sides, as presolve and scaling rewrite it. The bound of {@code terms} is unused.
 */
final class Range {
  Row terms;
  double lower;
  double upper;

  Range(Row terms, double lower, double upper) {
    this.terms = terms;
    this.lower = lower;
    this.upper = upper;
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
