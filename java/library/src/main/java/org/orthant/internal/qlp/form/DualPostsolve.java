package org.orthant.internal.qlp.form;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * Undoes presolve and scaling in the multipliers of rows (Andersen and Andersen, Presolving in
 * Linear Programming). Presolve notes its steps here, and they are taken back in reverse order.
 *
 * <p>Rows are numbered as presolve's ranges are, and columns from 1. A <em>weight</em> is a row's
 * multiplier, and is positive on its upper side. A column's <em>price</em> is the weighted sum of
 * its coefficients, which its lower bound answers for if it is positive, and else its upper.
 */
final class DualPostsolve {
  private final List<Step> steps = new ArrayList<>();
  private final IdentityHashMap<Row, Origin> origins = new IdentityHashMap<>();

  /** A row of the game is a range times a factor. */
  private record Origin(int range, double factor) {}

  private interface Step {
    void undo(double[] weights, double[] prices);
  }

  void noteOrigin(Row row, int range, double factor) {
    origins.put(row, new Origin(range, factor));
  }

  /** Notes that a range with one term has replaced a column's lower bound, its upper, or both. */
  void noteBound(int range, int column, double coefficient, boolean lower, boolean upper) {
    steps.add(new Bound(range, column, coefficient, lower, upper));
  }

  /** Notes that a column was fixed, given its coefficients by range. */
  void noteFixing(int column, Row entries) {
    steps.add(new Fixing(column, entries));
  }

  /** Notes that an equality was solved for a column, which had these entries in other ranges. */
  void noteSubstitution(int range, int column, double coefficient, Row entries) {
    steps.add(new Substitution(range, column, coefficient, entries));
  }

  /** Returns the weights by range. The prices are by column, and are used up. */
  double[] undo(Map<Row, Double> byRow, double[] prices, int ranges) {
    double[] weights = new double[ranges];
    for (Map.Entry<Row, Double> entry : byRow.entrySet()) {
      Origin origin = origins.get(entry.getKey());
      if (origin != null) {
        weights[origin.range] += entry.getValue() * origin.factor;
      }
    }
    for (int k = steps.size() - 1; k >= 0; k--) {
      steps.get(k).undo(weights, prices);
    }
    return weights;
  }

  private record Bound(int range, int column, double coefficient, boolean lower, boolean upper)
      implements Step {
    @Override
    public void undo(double[] weights, double[] prices) {
      if (prices[column] > 0 ? lower : upper) {
        weights[range] = -prices[column] / coefficient;
        prices[column] = 0;
      }
    }
  }

  private record Fixing(int column, Row entries) implements Step {
    @Override
    public void undo(double[] weights, double[] prices) {
      prices[column] = entries.activity(weights);
    }
  }

  /** Since the substitution, the range has stood for the column's bounds. */
  private record Substitution(int range, int column, double coefficient, Row entries)
      implements Step {
    @Override
    public void undo(double[] weights, double[] prices) {
      prices[column] = -weights[range];
      weights[range] = Row.sum(prices[column], -entries.activity(weights)) / coefficient;
    }
  }
}
