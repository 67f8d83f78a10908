package org.orthant.internal.qip.play;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.form.Engine.Verdict;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.tuning.QipTuning;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * Finds a game's value by asking the engines whether the cost can be held to a threshold. Each yes
 * lowers the upper bound and each no raises the lower bound, and the next threshold lies halfway
 * between them.
 *
 * <p>Three rules depart from plain bisection. A threshold that takes too long is dropped for one
 * nearer the upper bound, where a yes is easier to find, unless that proves to be as slow. Before
 * that, a little work goes into thresholds near the lower bound, so that a hard game has a useful
 * bound early. And a no far below the value can cost as much as the final proof, so after a costly
 * no the next threshold is just below the upper bound: a no there ends the search.
 */
final class Bisection {
  private static final long[] START = {};

  private final IntegerGame game;
  private final EnginePortfolio portfolio;
  private final Run run;

  /** No threshold above this is of interest. */
  private final long cutoff;

  private long lower;
  private long upper;
  private long @Nullable [] firstMove;

  Bisection(IntegerGame game, EnginePortfolio portfolio, Run run) {
    this.game = game;
    this.portfolio = portfolio;
    this.run = run;
    lower = game.forfeit() + (game.mayForfeit() ? 0 : 1);
    upper = game.loss();
    OptionalDouble objective = run.options().cutoff();
    cutoff =
        objective.isEmpty()
            ? game.loss()
            : game.greatestCostWithin(Rational.ofDecimal(objective.getAsDouble()));
  }

  /** Finds out what a legal first move is worth, for as long as that is not hard. */
  void startFrom(long[] move) {
    boolean universal = game.isUniversal(0);
    long least = lower;
    long most = upper;
    while (least <= ceiling(most)) {
      long threshold = most == game.loss() ? ceiling(most) : least + (ceiling(most) - least) / 2;
      Verdict verdict = portfolio.decide(1, move, threshold, QipTuning.START_PATIENCE, run);
      if (verdict == null) {
        return;
      }
      least = verdict.won() ? least : verdict.bound();
      most = verdict.won() ? verdict.bound() : most;
      if (verdict.won() != universal) {
        accept(new Verdict(verdict.won(), verdict.bound(), move), threshold, "start");
      }
    }
  }

  /** Returns the highest threshold that is worth asking about below an upper bound. */
  private long ceiling(long most) {
    return Math.min(most - 1, cutoff);
  }

  /** Searches until the bounds meet, the lower one passes the cutoff, or a limit comes. */
  Status close(boolean ignoresGap) {
    long patience = QipTuning.FIRST_PATIENCE;
    // The thresholds below this have taken too long, with the patience of that time.
    long floor = lower;
    boolean cautious = false;
    while (lower <= ceiling(upper) && (ignoresGap || !isWithinGap())) {
      long top = ceiling(upper);
      // Any win at all comes first, so that there is an incumbent early.
      boolean atTop = cautious || upper > top + 1 || upper == game.loss() || floor + 1 >= top;
      long threshold = atTop ? top : top - (top - floor) / 2;
      long allowed = atTop ? QipTuning.TOP_PATIENCE * patience : patience;
      long before = portfolio.work();
      boolean noOtherQuestion = threshold == lower || game.loss() - game.forfeit() <= 2;
      Verdict verdict = ask(threshold, noOtherQuestion ? Long.MAX_VALUE : allowed);
      long taken = Math.min(portfolio.work() - before, QipTuning.LAST_PATIENCE);
      if (verdict == null && (run.stopped() || !portfolio.isOn())) {
        return Status.LIMIT;
      } else if (verdict == null) {
        raiseLower(threshold, taken / QipTuning.BOUND_RATIO);
        floor = threshold + 1;
        patience = atTop ? taken : taken + taken / 2;
      } else if (verdict.won() && QipTuning.WIN_PATIENCE * taken > patience) {
        floor = lower;
        patience = QipTuning.WIN_PATIENCE * taken;
      }
      cautious = verdict == null ? atTop : !verdict.won() && taken > patience / 2;
      floor = floor >= upper ? lower : Math.max(floor, lower);
    }
    if (upper == game.forfeit()) {
      return Status.FORFEIT;
    } else if (lower == game.loss() && upper == game.loss()) {
      return Status.INFEASIBLE;
    }
    return isCutOff() && !isWithinGap() ? Status.LIMIT : Status.OPTIMAL;
  }

  /**
   * Spends about this much work on thresholds below a hard one, in steps that grow with success.
   */
  private void raiseLower(long hard, long work) {
    long end = portfolio.work() + work;
    long stride = (hard - lower) / 8;
    while (lower + stride < Math.min(hard, upper) && portfolio.work() < end) {
      Verdict verdict = ask(lower + stride, work / 2);
      if (verdict == null && (stride == 0 || run.stopped() || !portfolio.isOn())) {
        return;
      }
      stride = verdict == null ? stride / 4 : Math.min(2 * stride, (hard - lower) / 2);
      if (stride < 0) {
        return;
      }
    }
  }

  private @Nullable Verdict ask(long threshold, long work) {
    Verdict verdict = portfolio.decide(0, START, threshold, work, run);
    if (verdict != null) {
      accept(verdict, threshold, verdict.won() ? "strategy" : "refutation");
    }
    if (portfolio.floor() > lower) {
      lower = portfolio.floor();
      assert lower <= upper : "a relaxation cannot pass a strategy";
      firstMove = game.isUniversal(0) ? null : firstMove;
      run.report(objective(), bound(), "relaxation");
    }
    return verdict;
  }

  /** Returns whether no strategy is as good as the cutoff, and the value is not known. */
  boolean isCutOff() {
    return lower > cutoff && lower < upper;
  }

  private boolean isWithinGap() {
    int sign = game.model().sense().sign();
    return run.gapClosed(sign * objective(), sign * bound());
  }

  private void accept(Verdict verdict, long threshold, String source) {
    assert verdict.won() == (verdict.bound() <= threshold) : "a bound must answer its question";
    assert game.forfeit() <= verdict.bound() && verdict.bound() <= game.loss();
    if (verdict.won()) {
      upper = verdict.bound();
    } else {
      lower = verdict.bound();
    }
    if (lower > upper && !game.hasTail()) {
      // Only the rounding of an LP may cross the bounds. Going on would report a false optimum.
      throw new IllegalStateException("two engines contradict each other on " + game.model());
    }
    if (verdict.won() != game.isUniversal(0)) {
      firstMove = verdict.move();
    }
    run.report(objective(), bound(), source);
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
