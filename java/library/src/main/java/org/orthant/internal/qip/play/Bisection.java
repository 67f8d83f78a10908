package org.orthant.internal.qip.play;

import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.form.Engine.Verdict;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.tuning.QipTuning;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;

/**
 * Finds a game's value by asking the engines whether the cost can be held to a threshold. Each yes
 * lowers the upper bound and each no raises the lower bound, and the next threshold lies halfway
 * between them.
 *
 * <p>Two rules depart from plain bisection. A threshold that takes too long is dropped for one
 * nearer the upper bound, where a yes is easier to find. And a no far below the value can cost as
 * much as the final proof, so after a costly no the next threshold is just below the upper bound: a
 * no there ends the search.
 */
final class Bisection {

  private final IntegerGame game;
  private final EnginePortfolio portfolio;
  private final Run run;
  private long lower;
  private long upper;
  private long @Nullable [] firstMove;

  Bisection(IntegerGame game, EnginePortfolio portfolio, Run run) {
    this.game = game;
    this.portfolio = portfolio;
    this.run = run;
    lower = game.forfeit() + (game.mayForfeit() ? 0 : 1);
    upper = game.loss();
  }

  /** Searches until the bounds meet or a limit comes. */
  Status close(boolean ignoresGap) {
    long patience = QipTuning.FIRST_PATIENCE;
    long floor = lower;
    boolean cautious = false;
    while (lower < upper && (ignoresGap || !isWithinGap())) {
      // Any win at all comes first, so that there is an incumbent early.
      long threshold = upper - 1 - (cautious || upper == game.loss() ? 0 : (upper - 1 - floor) / 2);
      long before = portfolio.work();
      Verdict verdict =
          portfolio.decide(
              0, new long[0], threshold, threshold == upper - 1 ? Long.MAX_VALUE : patience, run);
      if (verdict != null) {
        accept(verdict, threshold);
      } else if (run.stopped() || !portfolio.isOn()) {
        return Status.LIMIT;
      } else {
        floor = threshold + 1;
        patience = Math.min(patience + patience / 2, Long.MAX_VALUE / 2);
      }
      cautious =
          verdict != null
              && !verdict.won()
              && portfolio.work() - before > QipTuning.FIRST_PATIENCE / 2;
      floor = floor >= upper ? lower : Math.max(floor, lower);
    }
    if (upper == game.forfeit()) {
      return Status.FORFEIT;
    }
    return upper == game.loss() ? Status.INFEASIBLE : Status.OPTIMAL;
  }

  private boolean isWithinGap() {
    int sign = game.model().sense().sign();
    return run.gapClosed(sign * objective(), sign * bound());
  }

  private void accept(Verdict verdict, long threshold) {
    assert verdict.won() == (verdict.bound() <= threshold) : "a bound must answer its question";
    assert game.forfeit() <= verdict.bound() && verdict.bound() <= game.loss();
    if (verdict.won()) {
      upper = verdict.bound();
    } else {
      lower = verdict.bound();
    }
    assert lower <= upper || game.hasTail() : "only the rounding of an LP can cross the bounds";
    if (verdict.won() != game.isUniversal(0)) {
      firstMove = verdict.move();
    }
    run.report(objective(), bound(), verdict.won() ? "strategy" : "refutation");
  }

  /** Returns a value that the adversary can force. */
  long lower() {
    return lower;
  }

  /** Returns a value that the existential player can hold. */
  long upper() {
    return upper;
  }

  /** Returns the first move that achieves the mover's own bound, if one was found. */
  long @Nullable [] firstMove() {
    return firstMove;
  }

  /** Returns the objective in hand, or NaN. */
  double objective() {
    return inModel(upper);
  }

  /** Returns the proved bound on the objective, or NaN. */
  double bound() {
    return inModel(Math.min(lower, upper));
  }

  private double inModel(long value) {
    boolean isCost = value > game.forfeit() && value < game.loss();
    return isCost ? game.objectiveOf(value).doubleValue() : Double.NaN;
  }
}
