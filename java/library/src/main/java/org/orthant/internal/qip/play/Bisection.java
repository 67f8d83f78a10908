package org.orthant.internal.qip.play;

import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.form.Engine.Verdict;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;

/**
 * Closes in on a game's value by bisection, asking the engines about one threshold at a time. A
 * threshold that stalls is left for one nearer the incumbent. And as a refutation far from the
 * value can be as hard as the final one, a hard one is followed by asking if the incumbent can be
 * beaten at all.
 */
final class Bisection {
  /** The work after which a threshold first counts as hard. */
  private static final long FIRST_PATIENCE = 20_000_000;

  private final IntegerGame game;
  private final EnginePortfolio race;
  private final Run run;
  private long lower;
  private long upper;
  private long @Nullable [] firstMove;

  Bisection(IntegerGame game, EnginePortfolio race, Run run) {
    this.game = game;
    this.race = race;
    this.run = run;
    lower = game.forfeit() + (game.mayForfeit() ? 0 : 1);
    upper = game.loss();
  }

  /** Searches until the bounds meet or a limit comes. */
  Status close(boolean ignoresGap) {
    long patience = FIRST_PATIENCE;
    long floor = lower;
    boolean cautious = false;
    while (lower < upper && (ignoresGap || !isWithinGap())) {
      // Any win at all comes first, so that there is an incumbent early.
      long threshold = upper - 1 - (cautious || upper == game.loss() ? 0 : (upper - 1 - floor) / 2);
      long before = race.work();
      Verdict verdict =
          race.decide(
              0, new long[0], threshold, threshold == upper - 1 ? Long.MAX_VALUE : patience, run);
      if (verdict != null) {
        accept(verdict);
      } else if (run.stopped() || !race.isOn()) {
        return Status.LIMIT;
      } else {
        floor = threshold + 1;
        patience = Math.min(patience + patience / 2, Long.MAX_VALUE / 2);
      }
      cautious = verdict != null && !verdict.won() && race.work() - before > FIRST_PATIENCE / 2;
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

  private void accept(Verdict verdict) {
    if (verdict.won()) {
      upper = verdict.bound();
    } else {
      lower = verdict.bound();
    }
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
