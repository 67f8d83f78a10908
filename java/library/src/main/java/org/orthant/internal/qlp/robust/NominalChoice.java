package org.orthant.internal.qlp.robust;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.robust.RobustBounds.UnboundedProgram;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.robust.plan.RobustStrategy;
import org.orthant.internal.qlp.uncertainty.UncertaintySet;
import org.orthant.internal.quantified.NominalGame;
import org.orthant.internal.quantified.UniversalMoves;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.number.Rational;

/**
 * Picks, among the first moves with the best worst case, one that is cheapest at nominal values, by
 * solving the {@link NominalGame}.
 */
final class NominalChoice {
  /** The share of the worst case by which its row is loosened, since that figure is rounded. */
  private static final double ROUNDING = 1e-10;

  private NominalChoice() {}

  /** Replaces the bounds' strategy, or warns that it cannot. */
  static void apply(RobustBounds bounds, RobustGame plain, Map<String, Double> named, Run run) {
    if (bounds.strategy == null || (plain.horizon() <= 1 && plain.move(0).length == 0)) {
      return;
    }
    double[] nominal = UniversalMoves.nominal(plain.model(), named);
    String obstacle = "they leave no first move with the best worst case";
    if (plain.horizon() > 1) {
      obstacle = "this method heeds them only with one universal block";
    } else if (!Arrays.stream(nominal).allMatch(Double::isFinite)) {
      obstacle = "a variable with no bounds of its own has no centre, so name its value";
    } else if (!run.stopped() && replace(bounds, plain, nominal, run)) {
      return;
    }
    run.warn(
        "the nominal values are not used: " + (run.stopped() ? "the run stopped first" : obstacle));
  }

  private static boolean replace(RobustBounds bounds, RobustGame plain, double[] nominal, Run run) {
    double worst = bounds.upper + ROUNDING * Math.abs(bounds.upper);
    if (bounds.isClosed() && worst - bounds.lower > bounds.gap(worst)) {
      worst = bounds.upper;
    }
    Model model = NominalGame.of(plain.model(), nominal, plain.model().sense().sign() * worst);
    RobustGame second = RobustGame.of(model, Objects.requireNonNull(UncertaintySet.of(model, run)));
    RobustStrategy cheapest = solve(second, bounds, run);
    if (cheapest == null) {
      return false;
    }
    Rational[] move = new Rational[bounds.game.columnCount()];
    Arrays.fill(move, Rational.ZERO);
    System.arraycopy(cheapest.firstMove(), 0, move, 0, plain.move(0).length);
    bounds.strategy = new RobustStrategy(bounds.game, move, List.of(), bounds.exact);
    bounds.upper = worst;
    return true;
  }

  private static @Nullable RobustStrategy solve(RobustGame game, RobustBounds first, Run run) {
    RobustBounds bounds = new RobustBounds(game.dualised(), game, false, run);
    bounds.exact = first.exact;
    bounds.seeds.addAll(first.proof);
    try {
      new RobustSearch(bounds, null, run).solve();
    } catch (UnboundedProgram endless) {
      return null;
    }
    return bounds.isClosed() ? bounds.strategy : null;
  }
}
