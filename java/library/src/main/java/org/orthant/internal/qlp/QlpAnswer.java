package org.orthant.internal.qlp;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.orthant.internal.qlp.form.Pattern;
import org.orthant.internal.qlp.form.Postsolve;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.policy.QlpStrategy;
import org.orthant.internal.qlp.stage.SearchStalled;
import org.orthant.internal.qlp.stage.SharedState;
import org.orthant.internal.qlp.state.Bracket;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.LimitException;
import org.orthant.run.Options;

/** Turns the bounds into an answer: a strategy, its principal variation and a few scenarios. */
final class QlpAnswer {
  /** A proof with more patterns than this is not listed. */
  private static final int MOST_PATTERNS = 1 << 14;

  /** The most scenarios that are played for a variation once the run has stopped. */
  private static final int MOST_PLAYED_LATE = 16;

  /** How long after the run has stopped the variation may still take. */
  private static final double GRACE_SECONDS = 1;

  private final Postsolve reduction;
  private final SharedState arena;
  private final StagedProgram game;
  private final Bracket bracket;
  private double deadline = Double.POSITIVE_INFINITY;

  QlpAnswer(Postsolve reduction, SharedState arena, Bracket bracket) {
    this.reduction = reduction;
    this.arena = arena;
    this.game = arena.game();
    this.bracket = bracket;
  }

  Answer answer() {
    List<double[]> scenarios = new ArrayList<>();
    for (BitSet scenario : provingScenarios()) {
      scenarios.add(reduction.moves(scenario));
    }
    if (bracket.isLost()) {
      return new Answer(Status.INFEASIBLE).scenarios(scenarios);
    }
    Answer answer =
        new Answer(bracket.isClosed() ? Status.OPTIMAL : Status.LIMIT).scenarios(scenarios);
    double lower = Math.min(bracket.lower(), bracket.upper());
    answer.bounds(bracket.objective(bracket.upper()), bracket.objective(lower));
    Plan plan = bracket.plan();
    if (plan != null) {
      QlpStrategy strategy = QlpStrategy.of(plan, reduction);
      answer.strategy(strategy);
      try (Run encore = Run.start(Options.defaults().withCancellation(this::isOverdue))) {
        answer.values(strategy.play(encore));
        answer.play(variation(strategy, scenarios, encore));
      } catch (LimitException | SearchStalled e) {
        arena.run().warn("the principal variation is left out: " + e.getMessage());
      }
    }
    return answer;
  }

  private synchronized boolean isOverdue() {
    double now = arena.run().seconds();
    if (arena.run().stopped()) {
      deadline = Math.min(deadline, now + GRACE_SECONDS);
    }
    return now > deadline;
  }

  private List<BitSet> provingScenarios() {
    if (bracket.lower() == Double.NEGATIVE_INFINITY) {
      return List.of();
    }
    List<BitSet> scenarios =
        Pattern.cover(bracket.witness().unfold(game, MOST_PATTERNS), List.of());
    return bracket.isLost() ? Refutation.shrink(arena, scenarios) : scenarios;
  }

  /** No strategy beats the bound in all the scenarios that prove it, so one of them is critical. */
  private double[] variation(QlpStrategy strategy, List<double[]> scenarios, Run encore) {
    Model model = reduction.model();
    int sign = model.sense().sign();
    double enough = reduction.cost(bracket.upper() - 2 * bracket.gap(bracket.upper()));
    double[] worst =
        strategy.play(
            encore, scenarios.isEmpty() ? reduction.moves(new BitSet()) : scenarios.get(0));
    for (int k = 1; k < scenarios.size() && sign * model.objectiveAt(worst) < enough; k++) {
      if (k >= MOST_PLAYED_LATE && arena.run().stopped()) {
        break;
      }
      double[] play = strategy.play(encore, scenarios.get(k));
      if (sign * model.objectiveAt(play) > sign * model.objectiveAt(worst)) {
        worst = play;
      }
    }
    return worst;
  }
}
