package org.orthant.internal.qlp;

import java.util.Arrays;
import java.util.Map;
import java.util.function.BiFunction;
import org.orthant.internal.qlp.form.Layout;
import org.orthant.internal.qlp.original.StagedModel;
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.policy.QlpStrategy;
import org.orthant.internal.qlp.verify.VerifiedBounds;
import org.orthant.internal.quantified.NominalGame;
import org.orthant.internal.quantified.UniversalMoves;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Options;

/**
 * Picks, among the first moves with the best worst case, one that is cheapest at nominal values, by
 * solving the {@link NominalGame}.
 */
final class NominalFirstMove {
  /** The share of the worst case by which its row is loosened, since that figure is rounded. */
  private static final double ROUNDING = 1e-12;

  private NominalFirstMove() {}

  /** Replaces the bounds' strategy, or warns that it cannot. The solver takes the second game. */
  static void choose(
      VerifiedBounds bounds,
      Map<String, Double> named,
      Run run,
      BiFunction<Model, Run, Answer> solver) {
    Layout layout = bounds.staged().layout();
    boolean hasChoice = layout.lastStage() > 1 || (layout.lastStage() == 1 && layout.end(0) > 0);
    if (bounds.strategy() == null || bounds.ray() != null || !hasChoice) {
      return;
    }
    if (layout.lastStage() > 1) {
      run.warn(
          "the nominal values are not used: a search over scenarios heeds them only with two stages");
    } else if (run.stopped() || !replace(bounds, named, run, solver)) {
      run.warn(
          "the nominal values are not used: "
              + (run.stopped()
                  ? "the run stopped first"
                  : "no first move for them passed the checks"));
    }
  }

  private static boolean replace(
      VerifiedBounds bounds,
      Map<String, Double> named,
      Run run,
      BiFunction<Model, Run, Answer> solver) {
    Options quiet =
        Options.defaults()
            .withThreads(run.options().threads())
            .withMemoryLimit(run.options().memoryLimit())
            .withGap(run.options().gap());
    try (Run own = run.aside(quiet, Double.POSITIVE_INFINITY)) {
      StagedModel staged = bounds.staged();
      Model model = staged.model();
      double worst = bounds.upper() + ROUNDING * Math.abs(bounds.upper());
      Model game =
          NominalGame.of(model, UniversalMoves.nominal(model, named), model.sense().sign() * worst);
      Answer answer = solver.apply(game, own);

      if (answer.status() != Status.OPTIMAL) {
        return false;
      }
      double[] first = answer.toResult(game, own).strategy().orElseThrow().play();
      Plan plan = new Plan.Move(0, Arrays.copyOf(first, staged.layout().end(0)), Plan.RECOURSE);
      return bounds.offerEqualStrategy(new QlpStrategy(staged, plan));
    } catch (LimitException | InputException beyondReach) {
      return false;
    }
  }
}
