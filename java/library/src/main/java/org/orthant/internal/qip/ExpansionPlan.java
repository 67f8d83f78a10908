package org.orthant.internal.qip;

import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;
import org.orthant.internal.qip.form.UniversalExpansion;
import org.orthant.internal.qip.learn.ExpandedSearch;
import org.orthant.internal.qip.play.EnginePortfolio;
import org.orthant.internal.qip.tuning.QipTuning;

/**
 * Chooses the universal levels to expand outright: all that can be if their copies fit, and else a
 * few of the last ones.
 */
final class ExpansionPlan {
  /** The work before expansion joins. Easier games end before it would have paid for its copies. */
  private static final long DELAY = 20_000_000;

  /** Its share in a game with no cost if no inner universal level remains. */
  private static final double FULL_SHARE = 8;

  /** Its share in a game with no cost if some remain. */
  private static final double PARTIAL_SHARE = 3;

  /** The most entries that the rows could reach. Making that many takes a second or two. */
  private static final long MOST_ENTRIES = 1 << 22;

  /** The most copies if universal levels remain, as each play that is searched solves them all. */
  private static final int FEW_COPIES = 16;

  /** Roughly what an expanded game and its search hold for each entry of a row. */
  private static final long BYTES_PER_ENTRY = 128;

  private ExpansionPlan() {}

  /** Enters an {@link ExpandedSearch} if the game has levels that are worth expanding. */
  static void enter(EnginePortfolio portfolio, IntegerGame game, long memory) {
    long entries = game.size() + game.rows().stream().mapToLong(IntegerRow::size).sum();
    double room = (double) Math.min(MOST_ENTRIES, memory / BYTES_PER_ENTRY) / entries;
    int first = game.isUniversal(0) ? 2 : 1;
    boolean full = UniversalExpansion.copies(game, first) <= room;
    int cut = full ? first : partialCut(game, first, Math.min(room, FEW_COPIES));
    if (cut < game.levels()) {
      double share = full ? FULL_SHARE : PARTIAL_SHARE;
      portfolio.enter(
          () -> new ExpandedSearch(game, cut, memory),
          game.cost().size() > 0 ? QipTuning.OUTSIDER_SHARE : share,
          DELAY);
    }
  }

  /** Returns the earliest level after {@code first} that makes so few copies, or else the end. */
  private static int partialCut(IntegerGame game, int first, double copies) {
    int cut = game.levels();
    while (cut - 2 > first && UniversalExpansion.copies(game, cut - 2) <= copies) {
      cut -= 2;
    }
    return cut;
  }
}
