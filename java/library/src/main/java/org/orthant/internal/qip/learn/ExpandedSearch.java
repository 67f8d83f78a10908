package org.orthant.internal.qip.learn;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.form.Engine;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.UniversalExpansion;
import org.orthant.internal.run.Run;

/**
 * Runs a {@link LearningSearch} on a game whose last universal levels are expanded outright by a
 * {@link UniversalExpansion}. If all are, one call of the conflict-driven solver decides the game.
 *
 * <p>A strategy also asks about positions within the expanded levels. Such a question goes to a
 * smaller expansion, which begins after the level that is asked about.
 */
public final class ExpandedSearch implements Engine {
  private final IntegerGame game;
  private final int firstCut;
  private final long memory;
  private final Map<Integer, UniversalExpansion> unfinished = new HashMap<>();
  private final Map<Integer, LearningSearch> searches = new HashMap<>();
  private int level;
  private long[] position = {};
  private long threshold;
  private boolean posed;
  private boolean givenUp;

  /** Expanding a column cannot pause, so the steps that it overdraws are owed to later rounds. */
  private long credit;

  /** Prepares a search that expands the universal level {@code cut} and all after it. */
  public ExpandedSearch(IntegerGame game, int cut, long memory) {
    this.game = game;
    firstCut = cut;
    this.memory = memory;
  }

  @Override
  public void pose(int from, long[] given, long costLimit) {
    level = from;
    position = Arrays.copyOf(given, game.start(from));
    threshold = costLimit;
    posed = false;
  }

  @Override
  public @Nullable Verdict advance(long work, Run run) {
    int cut = Math.max(firstCut, level + (game.isUniversal(level) ? 2 : 1));
    LearningSearch search = searches.containsKey(cut) ? searches.get(cut) : prepare(cut, work, run);
    if (search == null) {
      return null;
    }
    if (!posed) {
      search.pose(level, position, threshold);
      posed = true;
    }
    Verdict verdict = search.advance(work, run);
    givenUp = search.hasGivenUp();
    if (verdict == null) {
      return null;
    }
    // The expanded game's last level goes on with the copies, which are no part of the move.
    long[] move = Arrays.copyOf(verdict.move(), game.start(level + 1) - game.start(level));
    return new Verdict(verdict.won(), verdict.bound(), move);
  }

  /** Goes on with an expansion, and returns its search once it is finished. */
  private @Nullable LearningSearch prepare(int cut, long work, Run run) {
    IntegerGame expanded = game;
    if (cut < game.levels()) {
      UniversalExpansion expansion =
          unfinished.computeIfAbsent(cut, from -> new UniversalExpansion(game, from));
      credit += work;
      while (credit > 0 && !expansion.isDone() && !run.stopped()) {
        credit -= expansion.expandNext();
      }
      if (!expansion.isDone() || run.stopped()) {
        return null;
      }
      credit = 0;
      unfinished.remove(cut);
      expanded = expansion.expanded();
    }
    // Each later cut has at most half the copies, so the searches' memory adds up to the whole.
    long share = memory >> Math.min(1 + (cut - firstCut) / 2, 8);
    searches.put(cut, new LearningSearch(expanded, false, share));
    return searches.get(cut);
  }

  @Override
  public boolean hasGivenUp() {
    return givenUp;
  }
}
