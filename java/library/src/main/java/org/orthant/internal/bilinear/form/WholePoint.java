package org.orthant.internal.bilinear.form;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.Map;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.number.Euclid;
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
  private final WorkMeter effort;

  /** A variable that the point lacks is zero. */
  public WholePoint(Map<Integer, Rational> point, WorkMeter effort) {
    BigInteger common = BigInteger.ONE;
    for (Rational value : point.values()) {
      effort.spend(50L + common.bitLength());
      common = Euclid.lcm(common, value.denominator());
    }
    for (Map.Entry<Integer, Rational> entry : point.entrySet()) {
      Rational value = entry.getValue();
      numerators.put(
          entry.getKey(),
          Rational.of(value.numerator().multiply(common.divide(value.denominator()))));
    }
    this.denominator = Rational.of(common);
    this.termCost = 100L + common.bitLength();
    this.effort = effort;
  }

  public Rational valueOf(Polynomial form) {
    Rational sum = Rational.ZERO;
    int term = 0;
    for (int degree = form.degree(); degree >= 0; degree--) {
      Rational whole = Rational.ZERO;
      for (; term < form.size() && form.monomial(term).degree() == degree; term++) {
        effort.spend(termCost);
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
