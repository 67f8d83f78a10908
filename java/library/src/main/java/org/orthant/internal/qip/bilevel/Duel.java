package org.orthant.internal.qip.bilevel;

import java.util.List;
import java.util.Optional;
import org.orthant.internal.qip.form.Engine.Verdict;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;

/**
 * A game of two moves, seen without regard to which player is the adversary. The <i>leader</i>
 * moves first, under rows that name only the leader's columns. The <i>follower</i> then maximises a
 * <i>profit</i> under rows that may name both players' columns, and the leader wants that profit
 * small. Interdiction problems have this form.
 */
public final class Duel {
  final IntegerGame game;

  /** The follower's first column. */
  final int split;

  final List<IntegerRow> leaderRows;
  final List<IntegerRow> followerRows;
  final long[] profit;

  /** Stands for the profit of a follower with no legal move, and is below any other. */
  final long followerStuck;

  /** Stands for the profit if the leader has no legal move, and is above any other. */
  final long leaderStuck;

  /** The profit in one unit of the game's cost. */
  private final int sign;

  private Duel(IntegerGame game) {
    this.game = game;
    split = game.start(1);
    sign = game.isUniversal(0) ? -1 : 1;
    leaderRows = sign > 0 ? game.rows() : game.universalRows();
    followerRows = sign > 0 ? game.universalRows() : game.rows();
    profit = game.costsByColumn();
    for (int j = 0; j < profit.length; j++) {
      profit[j] *= sign;
    }
    followerStuck = sign > 0 ? game.forfeit() : -game.loss();
    leaderStuck = sign > 0 ? game.loss() : -game.forfeit();
  }

  /** Returns a game as a duel, if it is one. */
  public static Optional<Duel> of(IntegerGame game) {
    if (game.hasTail() || game.cost().size() == 0 || game.model().blocks().size() != 2) {
      return Optional.empty();
    }
    Duel duel = new Duel(game);
    return duel.leaderRows.stream().allMatch(row -> row.entryFrom(duel.split) == row.size())
        ? Optional.of(duel)
        : Optional.empty();
  }

  /** Returns the greatest profit with which the leader wins the question about a threshold. */
  long target(long threshold) {
    return sign > 0 ? threshold : -threshold - 1;
  }

  /** Returns the verdict that goes with a bound on the profit, on the winner's side of a target. */
  Verdict verdict(long bound, long target, long[] move) {
    long clamped = Math.max(followerStuck, Math.min(leaderStuck, bound));
    return new Verdict((clamped <= target) == (sign > 0), sign * clamped, move);
  }

  /** Returns a cost that the adversary can force, given bounds on the profit. */
  long floor(long least, long most) {
    return Math.max(game.forfeit(), Math.min(game.loss(), sign > 0 ? least : -most));
  }

  /** Returns the profit of some columns of a play. */
  long profitOf(long[] play, int from, int to) {
    long sum = 0;
    for (int j = from; j < to; j++) {
      sum += profit[j] * play[j];
    }
    return sum;
  }
}
