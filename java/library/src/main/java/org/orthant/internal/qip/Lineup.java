package org.orthant.internal.qip;

import static org.orthant.internal.qip.tuning.QipTuning.FAVOURITE_SHARE;
import static org.orthant.internal.qip.tuning.QipTuning.OUTSIDER_SHARE;
import static org.orthant.internal.qip.tuning.QipTuning.RIVAL_SHARE;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.Supplier;
import org.orthant.internal.qip.alphabeta.AlphaBeta;
import org.orthant.internal.qip.bilevel.CountermoveCuts;
import org.orthant.internal.qip.bilevel.Duel;
import org.orthant.internal.qip.bilevel.InterleavedSearch;
import org.orthant.internal.qip.bilevel.Items;
import org.orthant.internal.qip.block.BlockSearch;
import org.orthant.internal.qip.form.Engine;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;
import org.orthant.internal.qip.learn.LearningSearch;
import org.orthant.internal.qip.play.EnginePortfolio;
import org.orthant.internal.qip.tuning.QipTuning;

/** Chooses the engines for a game, and their shares of the work, by its structure. */
final class Lineup {

  /** Roughly what the learning search holds for each column on each level. */
  private static final long BYTES_PER_COLUMN = 40;

  private final IntegerGame game;
  private final EnginePortfolio portfolio = new EnginePortfolio();

  /** The memory of one engine. */
  private final long part;

  private Lineup(IntegerGame game, long memory) {
    this.game = game;
    part = memory / 4;
  }

  /** Returns the portfolio for a game. It expands countermoves only if asked to. */
  static EnginePortfolio of(IntegerGame game, boolean expand, long memory) {
    if (game.hasTail()) {
      return new EnginePortfolio()
          .enter(() -> new AlphaBeta(game, true, memory), FAVOURITE_SHARE, 0);
    }
    Lineup lineup = new Lineup(game, memory);
    boolean led = game.cost().size() > 0 && lineup.enterOptimisers();
    lineup.enterSearches(expand, led ? RIVAL_SHARE * RIVAL_SHARE : FAVOURITE_SHARE);
    return lineup.portfolio;
  }

  /** Enters the engines that need a cost, and returns whether one of them is the favourite. */
  private boolean enterOptimisers() {
    Optional<Duel> duel = Duel.of(game);
    Optional<Items> items = duel.flatMap(Items::of);
    items.ifPresent(found -> enter(() -> new InterleavedSearch(found, part), FAVOURITE_SHARE));
    if (duel.isPresent() && CountermoveCuts.suits(duel.get())) {
      portfolio.enter(() -> new CountermoveCuts(duel.get()), RIVAL_SHARE, QipTuning.LP_DELAY);
    }
    if (game.mayForfeit()) {
      return items.isPresent();
    }
    boolean fewAttacks = widestAttack() <= QipTuning.SMALL_ATTACK;
    boolean blocksLead =
        items.isEmpty()
            && ((fewAttacks && BlockSearch.chargesEarly(game)) || BlockSearch.endsInCascade(game));
    Supplier<Engine> blocks = () -> new BlockSearch(game, part, BlockSearch.Pricing.USUAL);
    if (blocksLead) {
      enter(blocks, FAVOURITE_SHARE);
    } else {
      portfolio.enter(blocks, fewAttacks ? RIVAL_SHARE : OUTSIDER_SHARE, QipTuning.BLOCK_DELAY);
    }
    boolean led = blocksLead || items.isPresent();
    portfolio.enter(
        () -> new AlphaBeta(game, true, part),
        led ? OUTSIDER_SHARE : RIVAL_SHARE,
        QipTuning.LP_DELAY);
    return led;
  }

  /** Enters the engines that take any game, with a share for the best of them. */
  private void enterSearches(boolean expand, double best) {
    boolean priced = game.cost().size() > 0;
    boolean learns = BYTES_PER_COLUMN * game.levels() * game.size() < part;
    boolean tables = !learns || (priced && widestLevel() <= QipTuning.SMALL_LEVEL);
    enter(() -> new AlphaBeta(game, false, part), tables ? best : OUTSIDER_SHARE);
    if (learns) {
      double share = tables ? best * RIVAL_SHARE : best;
      // A scenario of a deep game covers one line among very many.
      boolean expansionLeads = expand && (priced || game.levels() <= QipTuning.SHALLOW_LEVELS);
      enter(() -> new LearningSearch(game, expansionLeads, part), share);
      if (expand) {
        enter(() -> new LearningSearch(game, !expansionLeads, part), share * RIVAL_SHARE);
      }
    }
  }

  private void enter(Supplier<Engine> engine, double share) {
    portfolio.enter(engine, share, share == FAVOURITE_SHARE ? 0 : QipTuning.SOLO_WORK);
  }

  private double widestLevel() {
    double widest = 0;
    for (int level = 0; level < game.levels(); level++) {
      widest = Math.max(widest, bits(level, new BitSet()));
    }
    return widest;
  }

  /** Returns the most bits of choice in a universal level, where a one-hot block is one choice. */
  private double widestAttack() {
    BitSet oneHot = new BitSet();
    double[] choices = new double[game.levels()];
    for (IntegerRow row : game.universalRows()) {
      if (allowsOneOfALevel(row) && !oneHot.get(row.columns()[0])) {
        choices[game.levelOf(row.columns()[0])] += Math.log(row.size() + 1) / Math.log(2);
        for (int column : row.columns()) {
          oneHot.set(column);
        }
      }
    }
    double widest = 0;
    for (int level = game.isUniversal(0) ? 0 : 1; level < game.levels(); level += 2) {
      widest = Math.max(widest, choices[level] + bits(level, oneHot));
    }
    return widest;
  }

  private boolean allowsOneOfALevel(IntegerRow row) {
    for (int k = 0; k < row.size(); k++) {
      int column = row.columns()[k];
      if (row.coefficients()[k] != 1
          || game.lower(column) != 0
          || game.levelOf(column) != game.levelOf(row.columns()[0])) {
        return false;
      }
    }
    return row.limit() == 1 && row.size() > 1;
  }

  private double bits(int level, BitSet skipped) {
    double bits = 0;
    for (int j = game.start(level); j < game.start(level + 1); j++) {
      bits +=
          skipped.get(j) ? 0 : Long.SIZE - Long.numberOfLeadingZeros(game.upper(j) - game.lower(j));
    }
    return bits;
  }
}
