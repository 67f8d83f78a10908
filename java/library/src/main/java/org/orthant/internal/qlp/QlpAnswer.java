package org.orthant.internal.qlp;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.orthant.internal.qlp.policy.QlpStrategy;
import org.orthant.internal.qlp.verify.Overtime;
import org.orthant.internal.qlp.verify.VerifiedBounds;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;

/** Turns verified bounds into an answer: a strategy, its principal variation and some scenarios. */
final class QlpAnswer {
  /** The most scenarios that are played for a variation once the run has stopped. */
  private static final int MOST_PLAYED_LATE = 16;

  /** How long the variation may still take once the run has stopped. */
  private static final double GRACE_SECONDS = 0.7;

  private QlpAnswer() {}

  static Answer of(VerifiedBounds bounds, Run run) {
    bounds.warnOfDoubts();
    Answer answer = new Answer(bounds.status());
    if (bounds.status() == Status.UNBOUNDED) {
      return answer.ray(Objects.requireNonNull(bounds.ray()));
    }
    List<double[]> scenarios = new ArrayList<>();
    for (BitSet scenario : bounds.scenarios()) {
      scenarios.add(bounds.staged().moves(scenario));
    }
    answer.scenarios(scenarios);
    if (bounds.status() == Status.INFEASIBLE) {
      return answer;
    }
    int sign = bounds.staged().model().sense().sign();
    answer.bounds(sign * bounds.upper(), sign * bounds.lower());
    QlpStrategy strategy = bounds.strategy();
    if (strategy != null) {
      answer.strategy(strategy);
      try (Run overtime = Overtime.after(run, GRACE_SECONDS)) {
        answer.values(strategy.play(overtime));
        answer.play(variation(strategy, scenarios, bounds, run, overtime));
      } catch (LimitException | InputException e) {
        run.warn("the principal variation is left out: " + e.getMessage());
      }
    }
    return answer;
  }

  /** No strategy beats the bound in all the scenarios that prove it, so one of them is critical. */
  private static double[] variation(
      QlpStrategy strategy,
      List<double[]> scenarios,
      VerifiedBounds bounds,
      Run run,
      Run overtime) {
    Model model = strategy.model();
    int sign = model.sense().sign();
    double enough = bounds.upper() - 2 * bounds.gap(bounds.upper());
    double[] first = scenarios.isEmpty() ? bounds.staged().moves(new BitSet()) : scenarios.get(0);
    double[] worst = strategy.play(overtime, first);
    for (int k = 1; k < scenarios.size() && sign * model.objectiveAt(worst) < enough; k++) {
      if (k >= MOST_PLAYED_LATE && run.stopped()) {
        break;
      }
      double[] play = strategy.play(overtime, scenarios.get(k));
      if (sign * model.objectiveAt(play) > sign * model.objectiveAt(worst)) {
        worst = play;
      }
    }
    return worst;
  }
}
