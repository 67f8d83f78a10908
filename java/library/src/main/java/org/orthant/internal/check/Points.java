package org.orthant.internal.check;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Condition;
import org.orthant.model.Model;
import org.orthant.model.Product;
import org.orthant.model.Rows;
import org.orthant.model.UncertainCoefficient;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;

/**
 * Verifies in exact arithmetic that a point or a ray satisfies a model. The objectives that it
 * returns are those of the minimisation, without the model's constant.
 */
final class Points {
  final List<Linear> rows;
  final Linear costs;
  private final Model model;
  private final Columns columns;
  private final List<Linear> indicatorRows;
  private final Ledger ledger;
  private final Run run;

  Points(Model model, Ledger ledger, Run run) {
    this.model = model;
    this.ledger = ledger;
    this.run = run;
    columns = model.columns();
    rows = Linear.rows(model.rows());
    indicatorRows = Linear.rows(model.indicatorRows());
    costs = Linear.costs(model);
  }

  /** Returns the objective of a point, which must be feasible. Whole numbers get no tolerance. */
  Rational value(Scaled point) {
    for (int j = 0; j < columns.count(); j++) {
      BigInteger top = point.numerators[j];
      if (columns.isInteger(j) && top.mod(point.denominator).signum() != 0) {
        throw new Rejection(columns.name(j) + " is not a whole number");
      }
      if (!columns.isSemicontinuous(j) || top.signum() != 0) {
        ledger.allowWithin(
            top, point.denominator, columns.lower(), columns.upper(), j, columns.name(j));
      }
    }
    Map<Integer, Rational> products = new HashMap<>();
    for (UncertainCoefficient term : model.uncertainCoefficients()) {
      Rational value = point.get(term.universal()).multiply(point.get(term.existential()));
      products.merge(term.row(), value.multiply(term.factor()), Rational::add);
    }
    for (int i = 0; i < rows.size(); i++) {
      requireRow(model.rows(), rows.get(i), products.getOrDefault(i, Rational.ZERO), i, point);
    }
    for (int i = 0; i < indicatorRows.size(); i++) {
      Condition condition = model.conditions().get(i);
      if ((point.numerators[condition.column()].signum() != 0) == condition.value()) {
        requireRow(model.indicatorRows(), indicatorRows.get(i), Rational.ZERO, i, point);
      }
    }
    return objective(point);
  }

  private void requireRow(Rows system, Linear row, Rational products, int index, Scaled point) {
    run.throwIfStopped();
    BigInteger bottom = row.denominator.multiply(point.denominator);
    ledger.allowWithin(
        row.dot(point.numerators)
            .multiply(products.denominator())
            .add(products.numerator().multiply(bottom)),
        bottom.multiply(products.denominator()),
        system.lower(),
        system.upper(),
        index,
        "row " + system.name(index));
  }

  private Rational objective(Scaled point) {
    Rational sum =
        Rational.of(costs.dot(point.numerators), costs.denominator.multiply(point.denominator));
    for (Product product : model.products()) {
      Rational term = product.coefficient().multiply(Rational.of(model.sense().sign()));
      for (int j : product.columns()) {
        term = term.multiply(point.get(j));
      }
      sum = sum.add(term);
    }
    return sum;
  }

  /**
   * Requires a direction that lowers the objective, leaves the adversary's columns alone and meets
   * no bound, with no tolerance. Some multiple of it is whole, so it serves integer columns too.
   */
  void requireRay(Scaled ray) {
    if (!Checker.hasOnlyPlainRows(model) || !model.products().isEmpty()) {
      throw new Rejection("a ray proves nothing for a model of this kind");
    }
    for (int j = 0; j < columns.count(); j++) {
      int sign = ray.numerators[j].signum();
      if (meets(sign, columns.lower(), columns.upper(), j)
          || (sign != 0 && columns.isUniversal(j))) {
        throw new Rejection("the ray cannot move " + columns.name(j) + " for ever");
      }
    }
    for (int i = 0; i < rows.size(); i++) {
      run.throwIfStopped();
      if (meets(
          rows.get(i).dot(ray.numerators).signum(),
          model.rows().lower(),
          model.rows().upper(),
          i)) {
        throw new Rejection("the ray leaves row " + model.rows().name(i));
      }
    }
    if (costs.dot(ray.numerators).signum() >= 0) {
      throw new Rejection("the ray does not improve the objective");
    }
  }

  private static boolean meets(int sign, Numbers lower, Numbers upper, int index) {
    return sign != 0 && (sign > 0 ? upper : lower).isFinite(index);
  }
}
