package org.orthant.internal.qlp.program;

import org.orthant.number.Rational;

/** Reads a double as the simple fraction that it was probably rounded from. */
public final class Simplest {
  private static final double LARGEST_DENOMINATOR = 1e5;
  private static final double LARGEST_NUMERATOR = 1e15;

  private Simplest() {}

  /**
   * Returns the first convergent of a number's continued fraction that is within a share of it, or
   * its decimal if no convergent with a small denominator is.
   */
  public static Rational near(double value, double share) {
    double top = 1;
    double bottom = 0;
    double earlierTop = 0;
    double earlierBottom = 1;
    for (double rest = value; ; rest = 1 / (rest - Math.rint(rest))) {
      double nextTop = Math.rint(rest) * top + earlierTop;
      double nextBottom = Math.rint(rest) * bottom + earlierBottom;
      if (!(Math.abs(nextBottom) <= LARGEST_DENOMINATOR
          && Math.abs(nextTop) <= LARGEST_NUMERATOR)) {
        return Rational.ofDecimal(value);
      }
      if (Math.abs(nextTop / nextBottom - value) <= share * Math.abs(value)) {
        return Rational.of((long) nextTop, (long) nextBottom);
      }
      earlierTop = top;
      earlierBottom = bottom;
      top = nextTop;
      bottom = nextBottom;
    }
  }
}
