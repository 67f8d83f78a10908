package org.orthant.internal.qip;

import java.util.function.Supplier;
import org.orthant.internal.qip.alphabeta.AlphaBeta;
import org.orthant.internal.qip.form.Engine;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.learn.LearningSearch;
import org.orthant.internal.qip.play.EnginePortfolio;
import org.orthant.internal.qip.tuning.QipTuning;

/** Chooses the engines for a game, and their shares of the work, by its structure. */
final class Lineup {

  /** Roughly what the learning search holds for each column on each level. */
  private static final long BYTES_PER_COLUMN = 40;

  private Lineup() {}

  /** Returns the portfolio for a game. It expands countermoves only if asked to. */
  static EnginePortfolio of(IntegerGame game, boolean expand, long memory) {
    EnginePortfolio portfolio = new EnginePortfolio();
    if (game.hasTail()) {
      return portfolio.enter(() -> new AlphaBeta(game, true, memory), QipTuning.FAVOURITE_SHARE, 0);
    }
    long part = memory / 4;
    boolean priced = game.cost().size() > 0;
    boolean learns = BYTES_PER_COLUMN * game.levels() * game.size() < part;
    boolean tables = !learns || (priced && widestLevel(game) <= QipTuning.SMALL_LEVEL);
    enter(
        portfolio,
        () -> new AlphaBeta(game, false, part),
        tables ? QipTuning.FAVOURITE_SHARE : QipTuning.OUTSIDER_SHARE);
    if (learns) {
      double share = tables ? QipTuning.RIVAL_SHARE : QipTuning.FAVOURITE_SHARE;
      // A scenario of a deep game covers one line among very many.
      boolean expansionLeads = expand && (priced || game.levels() <= QipTuning.SHALLOW_LEVELS);
      enter(portfolio, () -> new LearningSearch(game, expansionLeads, part), share);
      if (expand) {
        enter(
            portfolio,
            () -> new LearningSearch(game, !expansionLeads, part),
            share * QipTuning.RIVAL_SHARE);
      }
    }
    if (priced && !game.mayForfeit()) {
      portfolio.enter(
          () -> new AlphaBeta(game, true, part), QipTuning.RIVAL_SHARE, QipTuning.LP_DELAY);
    }
    return portfolio;
  }

  private static void enter(EnginePortfolio portfolio, Supplier<Engine> engine, double share) {
    portfolio.enter(engine, share, share == QipTuning.FAVOURITE_SHARE ? 0 : QipTuning.SOLO_WORK);
  }

  private static double widestLevel(IntegerGame game) {
    double widest = 0;
    for (int level = 0; level < game.levels(); level++) {
      double bits = 0;
      for (int j = game.start(level); j < game.start(level + 1); j++) {
        bits += Long.SIZE - Long.numberOfLeadingZeros(game.upper(j) - game.lower(j));
      }
      widest = Math.max(widest, bits);
    }
    return widest;
  }
}
