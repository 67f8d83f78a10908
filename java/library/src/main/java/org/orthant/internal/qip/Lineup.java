package org.orthant.internal.qip;

import static org.orthant.internal.qip.tuning.QipTuning.FAVOURITE_SHARE;
import static org.orthant.internal.qip.tuning.QipTuning.OUTSIDER_SHARE;
import static org.orthant.internal.qip.tuning.QipTuning.RIVAL_SHARE;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import org.orthant.internal.qip.alphabeta.AlphaBeta;
import org.orthant.internal.qip.bilevel.CountermoveCuts;
import org.orthant.internal.qip.bilevel.Duel;
import org.orthant.internal.qip.bilevel.InterleavedSearch;
import org.orthant.internal.qip.bilevel.Items;
import org.orthant.internal.qip.block.BackwardInduction;
import org.orthant.internal.qip.block.BlockSearch;
import org.orthant.internal.qip.form.Engine;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;
import org.orthant.internal.qip.form.UniversalExpansion;
import org.orthant.internal.qip.learn.ExpandedSearch;
import org.orthant.internal.qip.learn.LearningSearch;
import org.orthant.internal.qip.local.LocalRules;
import org.orthant.internal.qip.play.EnginePortfolio;
import org.orthant.internal.qip.tuning.QipTuning;

/**
 * Chooses the engines for a game, and their shares of the work and of the memory, by its structure.
 * The thresholds are in {@link QipTuning}.
 */
final class Lineup {
  /** Roughly what the learning search holds for each column on each level. */
  private static final long BYTES_PER_COLUMN = 40;

  /** Roughly what an expanded game and its search hold for each entry of a row. */
  private static final long BYTES_PER_ENTRY = 128;

  private final IntegerGame game;
  private final long memory;
  private final List<Entry> entries = new ArrayList<>();

  /** An engine that is yet to be made, given its bytes of memory. */
  private record Entry(LongFunction<Engine> maker, double share, long delay) {
    /** Every engine needs some room to start at all, and one with more work needs more. */
    double claim() {
      return RIVAL_SHARE + Math.min(QipTuning.PARTIAL_EXPANSION_SHARE, share);
    }
  }

  /** Chooses the engines. Those that copy the game for scenarios take part only if asked to. */
  Lineup(IntegerGame game, boolean expand, long memory) {
    this.game = game;
    this.memory = memory;
    if (game.hasTail()) {
      enter(bytes -> new AlphaBeta(game, true, bytes), FAVOURITE_SHARE);
      return;
    }
    boolean led = game.cost().size() > 0 && enterOptimisers();
    enterSearches(expand, led);
    if (expand) {
      enterOutrightExpansion();
    }
    if (expand && !led && game.cost().size() > 0 && widestAttack() > QipTuning.LARGE_ATTACK) {
      enter(bytes -> new LocalRules(game, bytes), FAVOURITE_SHARE, QipTuning.LOCAL_DELAY);
    }
  }

  /** Returns each engine's bytes of memory. They add up to no more than the limit. */
  long[] allotments() {
    double claims = entries.stream().mapToDouble(Entry::claim).sum();
    return entries.stream()
        .mapToLong(entry -> (long) (memory * (entry.claim() / claims)))
        .toArray();
  }

  EnginePortfolio portfolio() {
    EnginePortfolio portfolio = new EnginePortfolio();
    long[] allotments = allotments();
    for (int k = 0; k < allotments.length; k++) {
      Entry entry = entries.get(k);
      long bytes = allotments[k];
      portfolio.enter(() -> entry.maker.apply(bytes), entry.share, entry.delay);
    }
    return portfolio;
  }

  /** Enters the engines that need a cost, and returns whether one of them is the favourite. */
  private boolean enterOptimisers() {
    Optional<Duel> duel = Duel.of(game);
    Optional<Items> items = duel.flatMap(Items::of);
    items.ifPresent(found -> enter(bytes -> new InterleavedSearch(found, bytes), FAVOURITE_SHARE));
    if (duel.isPresent() && items.isEmpty() && CountermoveCuts.suits(duel.get())) {
      enter(bytes -> new CountermoveCuts(duel.get(), bytes), RIVAL_SHARE, QipTuning.LP_DELAY);
    }
    if (game.mayForfeit()) {
      return items.isPresent();
    }
    boolean fewAttacks = widestAttack() <= QipTuning.SMALL_ATTACK;
    boolean blocksLead =
        items.isEmpty()
            && ((fewAttacks && BlockSearch.chargesEarly(game)) || BlockSearch.endsInCascade(game));
    LongFunction<Engine> blocks = bytes -> new BlockSearch(game, bytes, BlockSearch.Pricing.USUAL);
    if (blocksLead) {
      enter(blocks, FAVOURITE_SHARE);
    } else {
      enter(blocks, fewAttacks ? RIVAL_SHARE : OUTSIDER_SHARE, QipTuning.BLOCK_DELAY);
    }
    if (blocksLead && fewAttacks) {
      BackwardInduction.of(game)
          .ifPresent(maker -> enter(maker, FAVOURITE_SHARE, QipTuning.INDUCTION_DELAY));
    }
    boolean led = blocksLead || items.isPresent();
    if (!led) {
      enter(bytes -> new AlphaBeta(game, true, bytes), RIVAL_SHARE, QipTuning.LP_DELAY);
    }
    return led;
  }

  /** Enters the engines that take any game. Fewer of them run if another one is the favourite. */
  private void enterSearches(boolean expand, boolean led) {
    double best = led ? RIVAL_SHARE * RIVAL_SHARE : FAVOURITE_SHARE;
    boolean priced = game.cost().size() > 0;
    boolean learns = BYTES_PER_COLUMN * game.levels() * game.size() < memory / 4;
    boolean tables = !learns || (priced && widestLevel() <= QipTuning.SMALL_LEVEL);
    enter(bytes -> new AlphaBeta(game, false, bytes), tables ? best : OUTSIDER_SHARE);
    if (learns) {
      double share = tables ? best * RIVAL_SHARE : best;
      // A scenario of a deep game covers one line among very many.
      boolean expansionLeads = expand && (priced || game.levels() <= QipTuning.SHALLOW_LEVELS);
      enter(bytes -> new LearningSearch(game, expansionLeads, bytes), share);
      if (expand && !led) {
        enter(bytes -> new LearningSearch(game, !expansionLeads, bytes), share * RIVAL_SHARE);
      }
    }
  }

  /** Expands all universal levels that can be if their copies fit, and else a few last ones. */
  private void enterOutrightExpansion() {
    long size = game.size() + game.rows().stream().mapToLong(IntegerRow::size).sum();
    long allotment = game.cost().size() > 0 ? memory / 16 : memory / 2;
    double room = (double) Math.min(QipTuning.MOST_ENTRIES, allotment / BYTES_PER_ENTRY) / size;
    int first = game.isUniversal(0) ? 2 : 1;
    boolean full = UniversalExpansion.copies(game, first) <= room;
    int cut = full ? first : partialCut(first, Math.min(room, QipTuning.FEW_COPIES));
    if (cut < game.levels()) {
      double share = full ? QipTuning.FULL_EXPANSION_SHARE : QipTuning.PARTIAL_EXPANSION_SHARE;
      enter(
          bytes -> new ExpandedSearch(game, cut, bytes),
          game.cost().size() > 0 ? OUTSIDER_SHARE : share,
          QipTuning.EXPANSION_DELAY);
    }
  }

  /** Returns the earliest level after {@code first} that makes so few copies, or else the end. */
  private int partialCut(int first, double copies) {
    int cut = game.levels();
    while (cut - 2 > first && UniversalExpansion.copies(game, cut - 2) <= copies) {
      cut -= 2;
    }
    return cut;
  }

  private void enter(LongFunction<Engine> maker, double share) {
    enter(maker, share, share == FAVOURITE_SHARE ? 0 : QipTuning.SOLO_WORK);
  }

  private void enter(LongFunction<Engine> maker, double share, long delay) {
    entries.add(new Entry(maker, share, delay));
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
