package org.orthant.internal.qip;

import java.util.function.Supplier;
import org.orthant.internal.qip.alphabeta.AlphaBeta;
import org.orthant.internal.qip.form.Engine;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.learn.LearningSearch;
import org.orthant.internal.qip.play.EnginePortfolio;

/** Chooses the engines for a game, and their shares of the work, by its structure. */
final class Lineup {
  /** Alpha-beta is the favourite if no level has more than this many bits of choice. */
  private static final double SMALL_LEVEL = 32;

  /** Before this much work, loading CLP would take longer than the search has. */
  private static final long LP_DELAY = 100_000_000;

  /** The work that the favourite does alone. Small games end before any other engine is set up. */
  private static final long SOLO = 200_000;

  /** The most levels of a game with no cost in which expansion is the favourite. */
  private static final int SHALLOW = 4;

  private static final double FAVOURITE = 1;
  private static final double RIVAL = 1.0 / 3;
  private static final double OUTSIDER = 1.0 / 16;

  /** Roughly what the learning search holds for each column on each level. */
  private static final long BYTES_PER_COLUMN = 40;

  private Lineup() {}

  /** Returns the race for a game. It expands countermoves only if asked to. */
  static EnginePortfolio of(IntegerGame game, boolean expand, long memory) {
    EnginePortfolio race = new EnginePortfolio();
    if (game.hasTail()) {
      return race.enter(() -> new AlphaBeta(game, true, memory), FAVOURITE, 0);
    }
    long part = memory / 4;
    boolean priced = game.cost().size() > 0;
    boolean learns = BYTES_PER_COLUMN * game.levels() * game.size() < part;
    boolean tables = !learns || (priced && widestLevel(game) <= SMALL_LEVEL);
    enter(race, () -> new AlphaBeta(game, false, part), tables ? FAVOURITE : OUTSIDER);
    if (learns) {
      double share = tables ? RIVAL : FAVOURITE;
      // A scenario of a deep game covers one line among very many.
      boolean expansionLeads = expand && (priced || game.levels() <= SHALLOW);
      enter(race, () -> new LearningSearch(game, expansionLeads, part), share);
      if (expand) {
        enter(race, () -> new LearningSearch(game, !expansionLeads, part), share * RIVAL);
      }
    }
    if (priced && !game.mayForfeit()) {
      race.enter(() -> new AlphaBeta(game, true, part), RIVAL, LP_DELAY);
    }
    return race;
  }

  private static void enter(EnginePortfolio race, Supplier<Engine> engine, double share) {
    race.enter(engine, share, share == FAVOURITE ? 0 : SOLO);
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
