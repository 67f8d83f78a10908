package org.orthant.internal.qlp.robust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.qlp.program.Imprecision;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.robust.plan.RobustStrategy;
import org.orthant.internal.qlp.robust.reply.WorstReply;
import org.orthant.internal.qlp.uncertainty.Cell;
import org.orthant.internal.qlp.uncertainty.Scenario;
import org.orthant.internal.qlp.verify.Overtime;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Block;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;

/** Turns a robust game's bounds into an answer with a strategy and its principal variation. */
final class RobustAnswer {
  /** The most scenarios among which the variation is sought while the bounds are apart. */
  private static final int MOST_PLAYED = 4;

  private RobustAnswer() {}

  static Answer of(RobustBounds bounds, RobustGame plain, Run run) {
    if (bounds.isLost()) {
      return new Answer(Status.INFEASIBLE);
    }
    Model model = plain.model();
    int sign = model.sense().sign();
    Answer answer =
        new Answer(bounds.isClosed() ? Status.OPTIMAL : Status.LIMIT)
            .bounds(sign * bounds.upper, sign * Math.min(bounds.lower, bounds.upper));
    RobustStrategy strategy = bounds.strategy;
    if (strategy != null) {
      Block first = model.blocks().get(0);
      answer
          .strategy(strategy)
          .values(
              RobustStrategy.rounded(strategy.firstMove(), first.universal() ? 0 : first.size()));
      try (Run overtime = Overtime.after(run, RobustBounds.GRACE_SECONDS)) {
        answer.play(
            RobustStrategy.rounded(
                variation(bounds, strategy, plain, overtime), model.columns().count()));
      } catch (LimitException | InputException | Imprecision e) {
        run.warn("the principal variation is left out: " + e.getMessage());
      }
    }
    return answer;
  }

  /** No strategy beats the bound in all the scenarios that prove it, so one of them is critical. */
  private static Rational[] variation(
      RobustBounds bounds, RobustStrategy strategy, RobustGame plain, Run run) {
    List<Scenario> scenarios = new ArrayList<>(bounds.proof);
    if (!bounds.isClosed()) {
      scenarios.subList(0, Math.max(0, scenarios.size() - MOST_PLAYED)).clear();
    }
    scenarios.add(bounds.legal);
    if (bounds.game.horizon() == 1) {
      try (WorstReply replies = new WorstReply(bounds.game, bounds.exact, run)) {
        scenarios = List.of(replies.worstOf(strategy.firstMove(), scenarios, run));
      }
    }
    Rational[] worst = {};
    double highest = Double.NEGATIVE_INFINITY;
    for (int s = 0;
        s < scenarios.size() && highest < bounds.upper - bounds.gap(bounds.upper);
        s++) {
      Rational[] play = strategy.respond(scenarios.get(s), plain.lastMove(), run);
      finish(play, plain, run);
      double cost = plain.cost().evaluate(j -> play[j]).doubleValue();
      if (cost > highest) {
        highest = cost;
        worst = play;
      }
    }
    return worst;
  }

  /** Sets the adversary's moves after our last to the dearest that are legal. */
  private static void finish(Rational[] play, RobustGame plain, Run run) {
    int seen = plain.seenBy(plain.lastMove());
    Cell rest = plain.set().box().copy();
    for (int k = 0; k < seen; k++) {
      rest.fix(k, play[plain.columnOfCoordinate(k)]);
    }
    Polynomial cost = plain.inCoordinates(plain.cost(), play);
    Rational[] slopes = new Rational[rest.size()];
    Arrays.fill(slopes, Rational.ZERO);
    for (int t = 0; t < cost.size() && cost.monomial(t).degree() > 0; t++) {
      slopes[cost.monomial(t).factor(0)] = cost.coefficient(t);
    }
    Scenario dearest = Objects.requireNonNull(plain.set().worst(slopes, rest, run));
    for (int k = seen; k < rest.size(); k++) {
      play[plain.columnOfCoordinate(k)] = dearest.get(k);
    }
  }
}
