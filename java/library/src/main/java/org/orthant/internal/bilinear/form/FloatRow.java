package org.orthant.internal.bilinear.form;

import java.math.BigInteger;
import java.util.function.IntUnaryOperator;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.number.Rational;

/**
 * A constraint rounded to doubles: {@code entries . x >= side}, or the same as an equation. The
 * integers of an exact constraint may be huge, so it is first scaled by a power of two.
 */
public record FloatRow(int[] columns, double[] entries, double side, boolean equation) {
  public static FloatRow of(Constraint linear, IntUnaryOperator columnOf) {
    Polynomial form = linear.form().times(scale(linear.form()));
    int[] columns = new int[form.constant().isZero() ? form.size() : form.size() - 1];
    double[] entries = new double[columns.length];
    for (int t = 0; t < columns.length; t++) {
      columns[t] = columnOf.applyAsInt(form.monomial(t).factor(0));
      entries[t] = form.coefficient(t).doubleValue();
    }
    return new FloatRow(columns, entries, -form.constant().doubleValue(), linear.isEquation());
  }

  /** Returns the power of two that brings a form's largest coefficient to between 1 and 4. */
  public static Rational scale(Polynomial form) {
    Rational largest = Rational.ZERO;
    for (int t = 0; t < form.size() && form.monomial(t).degree() > 0; t++) {
      largest = largest.max(form.coefficient(t).abs());
    }
    int bits = largest.numerator().bitLength() - largest.denominator().bitLength() - 1;
    Rational power = Rational.of(BigInteger.ONE.shiftLeft(Math.abs(bits)));
    return bits < 0 ? power : power.reciprocal();
  }

  public double upper() {
    return equation ? side : Double.POSITIVE_INFINITY;
  }

  /** Returns the greatest activity over a box. With its corners swapped, that is the least. */
  public double most(double[] low, double[] high) {
    double sum = 0;
    for (int t = 0; t < columns.length; t++) {
      sum += entries[t] == 0 ? 0 : entries[t] * (entries[t] > 0 ? high : low)[columns[t]];
    }
    return sum;
  }

  public void addTo(LinearProgram program) {
    for (int t = 0; t < columns.length; t++) {
      program.addEntry(columns[t], entries[t]);
    }
    program.endRow(side, upper());
  }
}
