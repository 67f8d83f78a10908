package org.orthant.internal.qlp.original;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.orthant.internal.qlp.form.History;
import org.orthant.internal.qlp.form.Layout;
import org.orthant.internal.qlp.form.Row;

/**
 * Confirms a method's bound from its own multipliers, with no LP. The weighted rows of some
 * scenarios are summed over one copy of each move for each history, which gives the {@link
 * Lagrangian} of their equivalent. That is a bound whatever the multipliers are.
 */
public final class ScenarioDuals {
  private final StagedModel staged;
  private final Layout layout;
  private final Lagrangian lagrangian;
  private final List<Integer> originals = new ArrayList<>();
  private final Map<History, Integer> firstColumns = new HashMap<>();

  private ScenarioDuals(StagedModel staged) {
    this.staged = staged;
    layout = staged.layout();
    lagrangian = new Lagrangian(staged);
  }

  /**
   * Returns the bound that the multipliers prove, if that is the claimed one up to rounding.
   *
   * @param weights for each scenario the multipliers of the rows and the cost, positive on an upper
   *     side
   * @param claimed infinite if the game is said to be lost
   */
  public static OptionalDouble confirm(
      StagedModel staged, List<BitSet> scenarios, List<Row> weights, double claimed) {
    boolean lost = claimed == Double.POSITIVE_INFINITY;
    double scale = 0;
    for (Row byRow : weights) {
      for (int k = 0; k < byRow.size(); k++) {
        if (lost) {
          scale = Math.max(scale, Math.abs(byRow.coefficients()[k]));
        } else if (byRow.variables()[k] == staged.costRow()) {
          scale += Math.max(0, byRow.coefficients()[k]);
        }
      }
    }
    if (!(scale > 0)) {
      return OptionalDouble.empty();
    }
    ScenarioDuals duals = new ScenarioDuals(staged);
    for (int s = 0; s < scenarios.size(); s++) {
      duals.add(scenarios.get(s), weights.get(s), scale, !lost);
    }
    double bound = duals.lagrangian.least(duals.originals, !lost);
    boolean confirmed =
        lost ? bound > 0 : Math.abs(bound - claimed) <= Lagrangian.shortfall(claimed);
    return confirmed ? OptionalDouble.of(lost ? claimed : bound) : OptionalDouble.empty();
  }

  private void add(BitSet scenario, Row weights, double scale, boolean withCost) {
    int[] places = places(scenario);
    for (int k = 0; k < weights.size(); k++) {
      int row = weights.variables()[k];
      double weight = weights.coefficients()[k] / scale;
      double side = staged.side(row, weight > 0 ? 1 : -1);
      if (Double.isInfinite(side) || (row == staged.costRow() && !withCost)) {
        continue;
      }
      lagrangian.addConstant(-weight * side, Math.abs(weight * side));
      Row terms = staged.terms(row);
      for (int entry = 0; entry < terms.size(); entry++) {
        int j = terms.variables()[entry];
        double term = weight * terms.coefficients()[entry];
        if (layout.universal().get(j)) {
          double constant = term * staged.bound(j, scenario.get(j));
          lagrangian.addConstant(constant, Math.abs(constant));
        } else {
          lagrangian.addTerm(places[j], term);
        }
      }
    }
  }

  /** Returns the copy of each existential column that is played in a scenario. */
  private int[] places(BitSet scenario) {
    int[] places = new int[layout.size()];
    for (int t = 0; t <= layout.lastStage(); t++) {
      History history = new History(t, scenario.get(0, layout.start(t)));
      Integer known = firstColumns.putIfAbsent(history, originals.size());
      int first = known == null ? originals.size() : known;
      for (int j = layout.start(t); j < layout.end(t); j++) {
        places[j] = first + j - layout.start(t);
        if (known == null) {
          originals.add(j);
        }
      }
    }
    return places;
  }
}
