package org.orthant.internal.qip.play;

import java.util.ArrayList;
import java.util.List;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.qip.play.TreeStrategy.Guarantee;
import org.orthant.internal.quantified.Inequality;
import org.orthant.internal.quantified.Inequality.Term;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Holds the plays of a stored strategy to the model, since the file may have been edited. Each
 * value must be one that its column allows, no row may be out of its owner's reach, and a finished
 * play must keep the strategy's guarantee.
 */
final class PlayCheck {
  /** How far values from an LP may miss, relative to the largest continuous term of a sum. */
  private static final double TOLERANCE = 1e-6;

  private final Model model;
  private final Columns columns;
  private final Guarantee guarantee;
  private final JsonValue source;
  private final List<Inequality> rows;
  private final List<Inequality> universalRows;

  PlayCheck(Model model, Guarantee guarantee, JsonValue source) {
    this.model = model;
    this.guarantee = guarantee;
    this.source = source;
    columns = model.columns();
    rows = Inequality.of(model.rows());
    universalRows = Inequality.of(model.universalRows());
  }

  /** Checks the values of the first columns, which end where the adversary is to move. */
  void require(List<Rational> play) {
    int afterAdversary = 0;
    for (int j = 0; j < play.size(); j++) {
      afterAdversary = columns.isUniversal(j) ? j + 1 : afterAdversary;
      if (!isAllowed(j, play.get(j))) {
        throw damage(
            "%s = %s is not a value of that variable".formatted(columns.name(j), play.get(j)));
      }
    }
    if (afterAdversary > 0) {
      requireRows(universalRows, play.subList(0, afterAdversary));
    }
    if (!play.isEmpty()) {
      requireRows(rows, play);
    }
    if (play.size() == columns.count()
        && universalRows.stream().noneMatch(row -> isBroken(row, play))) {
      requireGuarantee(play);
    }
  }

  private boolean isAllowed(int column, Rational value) {
    double slack = columns.isInteger(column) ? 0 : slack(value.doubleValue());
    return (value.isInteger() || !columns.isInteger(column))
        && (!columns.lower().isFinite(column)
            || columns.lower().exact(column).subtract(value).doubleValue() <= slack)
        && (!columns.upper().isFinite(column)
            || value.subtract(columns.upper().exact(column)).doubleValue() <= slack);
  }

  private void requireRows(List<Inequality> system, List<Rational> play) {
    for (Inequality row : system) {
      if (isBroken(row, play)) {
        throw damage("its play breaks row " + row.name());
      }
    }
  }

  private void requireGuarantee(List<Rational> play) {
    Rational promised = guarantee.objective();
    if (promised == null) {
      throw damage("it promises a forfeit, but its play keeps the adversary's rows");
    }
    Rational sign = Rational.of(model.sense().sign());
    List<Term> costs = new ArrayList<>();
    for (int j = 0; j < columns.count(); j++) {
      costs.add(new Term(j, columns.cost().exact(j).multiply(sign)));
    }
    Rational limit =
        promised
            .subtract(model.constant())
            .multiply(sign)
            .add(Rational.ofBinary(slack(promised.doubleValue())));
    if (isBroken(new Inequality("objective", costs, limit), play)) {
      throw damage("its play is worse than the objective that it promises, " + promised);
    }
  }

  /**
   * Returns whether a row fails even with the columns after a play at their most helpful bounds.
   */
  private boolean isBroken(Inequality row, List<Rational> play) {
    Rational excess = row.limit().negate();
    double slack = 0;
    for (Term term : row.terms()) {
      int j = term.column();
      Numbers helpful = term.coefficient().signum() > 0 ? columns.lower() : columns.upper();
      if (j >= play.size() && !helpful.isFinite(j)) {
        return false;
      }
      Rational product =
          term.coefficient().multiply(j < play.size() ? play.get(j) : helpful.exact(j));
      excess = excess.add(product);
      slack = Math.max(slack, slack(columns.isInteger(j) ? 0 : product.doubleValue()));
    }
    return excess.compareTo(Rational.ofBinary(slack)) > 0;
  }

  private double slack(double size) {
    return guarantee.exact() ? 0 : TOLERANCE * Math.max(1, Math.abs(size));
  }

  private InputException damage(String cause) {
    return source.error("the strategy does not fit the model: " + cause);
  }
}
