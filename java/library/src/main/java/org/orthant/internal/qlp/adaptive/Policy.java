package org.orthant.internal.qlp.adaptive;

import java.util.Arrays;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.stage.StageLp;

/**
 * An affine policy for the whole game.
 *
 * @param intercept by variable, with zeros for the value and the universal ones
 */
record Policy(double[] intercept, Slopes slopes) {
  /** Returns the least value that it achieves, or infinity if it misses a row or a bound. */
  double value(StagedProgram game) {
    Margins margins = Margins.of(game, slopes, game.universals(0, game.size()));
    double tolerance = StageLp.tolerance(1);
    for (int v = 1; v < intercept.length; v++) {
      if (intercept[v] - margins.fall()[v] < game.lower(v) - tolerance
          || intercept[v] + margins.rise()[v] > game.upper(v) + tolerance) {
        return Double.POSITIVE_INFINITY;
      }
    }
    int objective = margins.rows().length - 1;
    for (int i = 0; i < objective; i++) {
      if (!(game.row(i).violation(intercept) + margins.rows()[i] <= tolerance)) {
        return Double.POSITIVE_INFINITY;
      }
    }
    return game.objective().violation(intercept) + margins.rows()[objective];
  }

  Plan plan(StagedProgram game) {
    return new Plan.Affine(
        0, Arrays.copyOfRange(intercept, game.moveStart(0), game.size()), slopes.moves());
  }
}
