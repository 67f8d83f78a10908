package org.orthant.internal.qip.play;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.qip.alphabeta.Relaxation;
import org.orthant.internal.qip.form.Completion;
import org.orthant.internal.qip.form.Engine.Verdict;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;
import org.orthant.run.LimitException;

/**
 * Finds the moves that hold a game to the bounds that were proved for it. The engines still know
 * why the bounds hold, so this is far quicker than the proof was. Plays are lists of the model's
 * values, of whole blocks.
 */
final class Player implements AutoCloseable {
  private static final long SLICE = 1 << 20;

  private final IntegerGame game;
  private final EnginePortfolio portfolio;
  private final long lower;
  private final long upper;
  private final long @Nullable [] firstMove;
  private @Nullable Completion completion;
  private @Nullable Relaxation tail;

  Player(IntegerGame game, EnginePortfolio portfolio, Bisection bisection) {
    this.game = game;
    this.portfolio = portfolio;
    lower = bisection.lower();
    upper = bisection.upper();
    firstMove = bisection.firstMove();
  }

  /**
   * Makes the best move of a level in a legal position, and returns it. Returns null if the mover
   * is lost or the run stops.
   */
  @Nullable List<Rational> move(int level, long[] position, Run run) {
    int start = game.start(level);
    if (start == game.size()) {
      return List.of();
    }
    long[] move = level == 0 && firstMove != null ? firstMove : search(level, position, run);
    if (move == null) {
      return null;
    }
    System.arraycopy(move, 0, position, start, move.length);
    assert move.length == game.start(level + 1) - start : "a move must set its whole level";
    game.repair(level, position);
    List<Rational> values = new ArrayList<>();
    for (int j = start; j < start + move.length; j++) {
      values.add(game.toModel(j, position[j]));
    }
    boolean endsInTail = game.hasTail() && level == game.levels() - 1;
    return !endsInTail || setTail(position, values, run) ? values : null;
  }

  /** A second question is needed only where an LP's rounding has moved the value by a hair. */
  private long @Nullable [] search(int level, long[] position, Run run) {
    boolean universal = game.isUniversal(level);
    long threshold = universal ? lower - 1 : upper;
    while (threshold >= game.forfeit() && threshold < game.loss()) {
      Verdict verdict = portfolio.decide(level, position, threshold, Long.MAX_VALUE, run);
      if (verdict == null || verdict.won() != universal) {
        return verdict == null ? null : verdict.move();
      }
      threshold = verdict.bound() - (universal ? 1 : 0);
    }
    return null;
  }

  private boolean setTail(long[] position, List<Rational> values, Run run) {
    if (tail == null) {
      tail = new Relaxation(game);
    }
    if (tail.complete(position, run) != LpStatus.OPTIMAL) {
      return false;
    }
    for (int k = 0, j = game.size() - values.size(); j < game.size(); k++, j++) {
      if (game.isTail(j)) {
        values.set(k, Rational.ofDecimal(tail.value(j)));
      }
    }
    return true;
  }

  private long[] positionOf(List<Rational> play) {
    long[] position = new long[game.size()];
    for (int j = 0; j < play.size(); j++) {
      position[j] = game.fromModel(j, play.get(j)).longValue();
    }
    return position;
  }

  /** Returns whether the universal move with which a play ends is legal. */
  boolean isLegal(List<Rational> play, Run run) {
    for (int j = game.start(game.levelOf(play.size() - 1)); j < play.size(); j++) {
      if (!game.canTake(j, game.fromModel(j, play.get(j)))) {
        return false;
      }
    }
    return canComplete(play.size(), positionOf(play), run);
  }

  private boolean canComplete(int end, long[] position, Run run) {
    if (completion == null) {
      completion = new Completion(game, game.universalRows());
    }
    completion.pose(end, position);
    do {
      run.throwIfStopped();
    } while (!completion.advance(SLICE));
    return completion.exists();
  }

  /** Returns the adversary's legal moves after a play, or throws if there are over {@code most}. */
  List<List<Rational>> legalMoves(List<Rational> play, int most, Run run) {
    int start = play.size();
    int end = game.start(game.levelOf(start) + 1);
    long[] position = positionOf(play);
    List<List<Rational>> moves = new ArrayList<>();
    position[start] = game.lower(start) - 1;
    for (int j = start; j >= start; ) {
      if (game.upper(j) - game.lower(j) > SLICE || moves.size() > most) {
        throw StrategyFile.tooLarge();
      } else if (++position[j] > game.upper(j)) {
        j--;
      } else if (canComplete(j + 1, position, run)) {
        if (j + 1 < end) {
          j++;
          position[j] = game.lower(j) - 1;
        } else {
          List<Rational> move = new ArrayList<>();
          for (int k = start; k < end; k++) {
            move.add(game.toModel(k, position[k]));
          }
          moves.add(move);
        }
      }
    }
    return moves;
  }

  /** Returns the existential answer after a legal play. */
  List<Rational> answer(List<Rational> play, Run run) {
    int level = game.levelOf(play.size() - 1) + 1;
    List<Rational> move = move(level, positionOf(play), run);
    if (move == null) {
      run.throwIfStopped();
      throw new LimitException("the search for the next move ran out of memory or precision");
    }
    return move;
  }

  /** Frees native memory. The player can still be used. */
  @Override
  public void close() {
    portfolio.close();
    if (tail != null) {
      tail.close();
    }
  }
}
