package org.orthant.internal.bilinear.form;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.exact.Fractions;
import org.orthant.internal.polyhedra.WorkMeter;
import org.orthant.number.Rational;

/**
 * A point as integers over one denominator. The coordinates of a vertex have long, similar
 * denominators, and evaluating at it this way saves a greatest common divisor for every term.
 */
public final class WholePoint {
  private final Map<Integer, Rational> numerators = new HashMap<>();
  private final Rational denominator;
  private final long termCost;
  private final WorkMeter meter;

  /** A variable that the point lacks is zero. */
  public WholePoint(Map<Integer, Rational> point, WorkMeter meter) {
    List<Integer> variables = List.copyOf(point.keySet());
    Fractions whole = Fractions.of(variables.stream().map(point::get).toList());
    int bits = whole.denominator().bitLength();
    meter.spend((50L + bits) * point.size());
    for (int k = 0; k < variables.size(); k++) {
      numerators.put(variables.get(k), Rational.of(whole.numerator(k)));
    }
    this.denominator = Rational.of(whole.denominator());
    this.termCost = 100L + bits;
    this.meter = meter;
  }

  public Rational valueOf(Polynomial form) {
    Rational sum = Rational.ZERO;
    int term = 0;
    for (int degree = form.degree(); degree >= 0; degree--) {
      Rational whole = Rational.ZERO;
      for (; term < form.size() && form.monomial(term).degree() == degree; term++) {
        meter.spend(termCost);
        Monomial monomial = form.monomial(term);
        Rational product = form.coefficient(term);
        for (int k = 0; k < degree; k++) {
          product = product.multiply(numerators.getOrDefault(monomial.factor(k), Rational.ZERO));
        }
        whole = whole.add(product);
      }
      sum = degree > 0 ? sum.add(whole).divide(denominator) : sum.add(whole);
    }
    return sum;
  }
}
