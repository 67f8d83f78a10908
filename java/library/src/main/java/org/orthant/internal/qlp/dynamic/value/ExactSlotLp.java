package org.orthant.internal.qlp.dynamic.value;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/** Solves a {@link SlotLp} in rationals, where its own pivots have not given what verifies. */
final class ExactSlotLp {
  private ExactSlotLp() {}

  /**
   * Leaves the rounded solution or multipliers in the LP. Its data are rounded too, so a verdict of
   * infeasibility must survive rows that are a little wider.
   */
  static LpStatus solve(SlotLp lp, Run run) {
    ExactSolution solution = program(lp, false).solve(run);
    if (solution.status() == Status.INFEASIBLE) {
      solution = program(lp, true).solve(run);
    }
    lp.forget();
    if (solution.status() != Status.OPTIMAL && solution.status() != Status.INFEASIBLE) {
      return LpStatus.FAILED;
    }
    Arrays.fill(lp.multipliers, 0);
    for (int i = 0; i < solution.duals().size(); i++) {
      lp.multipliers[i] = solution.duals().get(i).doubleValue();
    }
    if (solution.status() == Status.INFEASIBLE) {
      return LpStatus.INFEASIBLE;
    }
    for (int j = 0; j < lp.columns; j++) {
      lp.values[j] = solution.point().get(j).doubleValue();
    }
    return LpStatus.OPTIMAL;
  }

  private static ExactLp program(SlotLp lp, boolean widened) {
    ExactLp exact = new ExactLp();
    for (int j = 0; j < lp.columns; j++) {
      exact.addColumn(bound(lp.lower[j]), bound(lp.upper[j]), Rational.ofBinary(lp.costs[j]));
    }
    for (int i = 0; i < lp.rows; i++) {
      for (int j = 0; j < lp.columns; j++) {
        if (lp.matrix[i][j] != 0) {
          exact.addEntry(j, Rational.ofBinary(lp.matrix[i][j]));
        }
      }
      double room = widened ? lp.rounding(i) : 0;
      exact.endRow(bound(lp.lower[lp.columns + i] - room), bound(lp.upper[lp.columns + i] + room));
    }
    return exact;
  }

  private static @Nullable Rational bound(double value) {
    return Double.isFinite(value) ? Rational.ofBinary(value) : null;
  }
}
