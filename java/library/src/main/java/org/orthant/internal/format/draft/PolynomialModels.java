package org.orthant.internal.format.draft;

import java.math.BigInteger;
import java.util.stream.IntStream;
import org.orthant.internal.algebra.Constraint.Relation;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Product;
import org.orthant.model.RowsBuilder;
import org.orthant.number.Rational;

/** Puts polynomials, whose variables are column numbers, into a model. */
public final class PolynomialModels {
  private static final int MODEST_DIGITS = 3;

  private PolynomialModels() {}

  /** Sets the costs, products and constant of a model that has none yet. */
  public static void setObjective(IndexedBuilder model, Polynomial objective) {
    for (int t = 0; t < objective.size(); t++) {
      Monomial term = objective.monomial(t);
      Rational value = objective.coefficient(t);
      switch (term.degree()) {
        case 0 -> model.setConstant(value);
        case 1 -> model.setCost(term.factor(0), value);
        default ->
            model.addProduct(
                new Product(
                    value, IntStream.range(0, term.degree()).mapToObj(term::factor).toList()));
      }
    }
  }

  /** Divides a form of large whole coefficients by a power of ten, which any file holds exactly. */
  public static Polynomial modest(Polynomial form) {
    int digits = 0;
    for (int t = 0; t < form.size() && form.monomial(t).degree() > 0; t++) {
      digits = Math.max(digits, form.coefficient(t).numerator().abs().toString().length());
    }
    return digits <= MODEST_DIGITS
        ? form
        : form.times(Rational.of(BigInteger.ONE, BigInteger.TEN.pow(digits - 1)));
  }

  /** Adds the row that compares a linear form with zero. A strict inequality gives its closure. */
  public static void addRow(RowsBuilder rows, String name, Polynomial form, Relation relation) {
    Rational side = form.constant().negate();
    int row = rows.add(name, side, relation == Relation.EQUAL ? side : Double.POSITIVE_INFINITY);
    for (int t = 0; t < form.size() && form.monomial(t).degree() > 0; t++) {
      rows.addEntry(row, form.monomial(t).factor(0), form.coefficient(t));
    }
  }
}
