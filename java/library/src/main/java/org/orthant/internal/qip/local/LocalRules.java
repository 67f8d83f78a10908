package org.orthant.internal.qip.local;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.cdcl.Cdcl;
import org.orthant.internal.qip.form.Engine;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;
import org.orthant.internal.qip.tuning.QipTuning;
import org.orthant.internal.run.Run;

/**
 * Looks for a plan in which each column answers only the adversary's moves in its own {@link
 * Neighbourhoods neighbourhood}. These are decision rules with a restricted information base, each
 * given as a table, and a {@link RuleProblem} chooses them all at once. If some rows cannot be
 * shared out among the neighbourhoods, those in them are joined and the search starts again.
 *
 * <p>The plan holds against every move within the bounds, legal or not, so proving it needs no
 * search of the plays. If there is no such plan the game may still be won, so this engine never
 * says no.
 */
public final class LocalRules implements Engine {
  private final IntegerGame game;
  private final ReducedRows reduced;
  private final Neighbourhoods neighbourhoods;
  private final long memory;
  private RuleProblem problem;
  private int mostSettings = QipTuning.LOCAL_SETTINGS;

  /** The best rules so far, and their cost, which is that of a loss while there are none. */
  private long[][] rules = {};

  private long cost;

  /** No rules hold the cost to this threshold. */
  private long hopeless;

  private int level;
  private long[] position = {};
  private long threshold;

  public LocalRules(IntegerGame game, long memory) {
    assert !game.hasTail() && game.cost().size() > 0;
    this.game = game;
    this.memory = memory;
    reduced = new ReducedRows(game);
    neighbourhoods = new Neighbourhoods(reduced);
    problem = new RuleProblem(reduced, neighbourhoods, memory);
    cost = game.loss();
    hopeless = game.forfeit();
  }

  @Override
  public void pose(int from, long[] given, long newThreshold) {
    level = from;
    position = Arrays.copyOf(given, game.start(from));
    threshold = newThreshold;
    problem.pose(threshold);
  }

  @Override
  public boolean passes() {
    return cost > threshold
        ? level > 0 || threshold <= hopeless || problem.isTooLarge()
        : moveByRules() == null;
  }

  @Override
  public @Nullable Verdict advance(long work, Run run) {
    if (cost > threshold && !passes()) {
      Cdcl.Outcome outcome = problem.solve(work);
      if (outcome == Cdcl.Outcome.SATISFIED) {
        rules = problem.rules();
        cost = problem.cost();
      } else if (outcome == Cdcl.Outcome.REFUTED && !widen(problem.bottleneck())) {
        hopeless = threshold;
      }
    }
    long[] move = cost > threshold ? null : moveByRules();
    return move == null ? null : new Verdict(true, cost, move);
  }

  /** Once there are rules, only the threshold can be to blame, so their settings stay valid. */
  private boolean widen(List<IntegerRow> bottleneck) {
    while (!neighbourhoods.widen(bottleneck, mostSettings)) {
      if (bottleneck.isEmpty() || mostSettings >= QipTuning.WIDEST_SETTINGS) {
        return false;
      }
      mostSettings *= 2;
    }
    problem = new RuleProblem(reduced, neighbourhoods, memory);
    problem.pose(threshold);
    return true;
  }

  /**
   * Returns the move in the position of the question, or null if play has not kept to the rules.
   */
  private long @Nullable [] moveByRules() {
    int[] settings = new int[game.size()];
    long[] play = Arrays.copyOf(position, game.start(level + 1));
    for (int j = 0; j < play.length; j++) {
      if (!reduced.isUniversal(j)) {
        play[j] = reduced.remains(j) ? rules[j][settings[neighbourhoods.of(j)]] : game.lower(j);
      } else if (j < position.length) {
        settings[neighbourhoods.of(j)] += neighbourhoods.digit(j, play[j]);
      }
    }
    return Arrays.equals(play, 0, position.length, position, 0, position.length)
        ? Arrays.copyOfRange(play, position.length, play.length)
        : null;
  }

  @Override
  public boolean hasGivenUp() {
    // Rules that were found must still answer for their plan, and need no more memory to do so.
    return problem.isTooLarge() && cost == game.loss();
  }
}
