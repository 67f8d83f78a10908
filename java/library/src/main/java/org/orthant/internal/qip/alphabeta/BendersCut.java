package org.orthant.internal.qip.alphabeta;

import org.orthant.internal.linear.DualBound;
import org.orthant.model.Model;

/**
 * What one LP solve says about other positions. Its duals bound the objective from below in any box
 * of the columns. If the LP was infeasible, its Farkas multipliers give a bound that is positive
 * only in boxes where the rows fail too.
 */
final class BendersCut {
  final boolean provesInfeasibility;

  private final DualBound bound;

  BendersCut(Model model, double[] multipliers, boolean provesInfeasibility) {
    this.provesInfeasibility = provesInfeasibility;
    bound =
        provesInfeasibility
            ? DualBound.ofFarkas(model, multipliers)
            : DualBound.ofDuals(model, multipliers);
  }

  double least(double[] lower, double[] upper) {
    return bound.least(lower, upper);
  }
}
