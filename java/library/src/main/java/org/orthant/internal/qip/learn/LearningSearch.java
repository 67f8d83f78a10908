package org.orthant.internal.qip.learn;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.cdcl.Cdcl;
import org.orthant.internal.qip.cdcl.Terms;
import org.orthant.internal.qip.form.BinarisedIntegers;
import org.orthant.internal.qip.form.Engine;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;
import org.orthant.internal.qip.learn.PartialSums.Sum;
import org.orthant.internal.run.Run;

/**
 * Plays level by level, each with its own conflict-driven solver. When a player has no move left,
 * the reason is a region of positions. Taken back through the opponent's last move it is a region
 * that the opponent wins, and the player learns to stay out of it two levels up. That is conflict
 * learning for one player and solution learning for the other, and a lemma that does not name a
 * level jumps over it.
 *
 * <p>This is clausal abstraction (Rabe and Tentrup, "CAQE: A certifying QBF solver") with partial
 * sums of rows in place of satisfied clauses, and with an {@link ScenarioCopies} of the
 * countermoves.
 */
public final class LearningSearch implements Engine {
  /** Without universal rows, a scenario need not look further ahead than this many levels. */
  private static final int HORIZON = 32;

  /** With no cost row to tie them together, the first scenarios are always worth their price. */
  private static final int FREE_SCENARIOS = 16;

  private final BinarisedIntegers numerals;

  /** The game with its numerals merged, to which all positions in here belong. */
  private final IntegerGame game;

  private final PartialSums sums;
  private final Polarity leanings;
  private final boolean expands;
  private final long memory;
  private final @Nullable Abstraction[] abstractions;
  private final @Nullable ScenarioCopies[] expansions;
  private final @Nullable AdversarySteering[] pressures;
  private final Region region;
  private final Terms scratch = new Terms();

  /** The present line, and beyond it the latest moves. */
  private final long[] position;

  /** By level, later play that shows its move to be legal. */
  private final long[][] witnesses;

  /** By level, the steps that its solver has taken. */
  private final long[] effort;

  private int root;
  private int level;
  private long work;
  private long bytes;
  private boolean givenUp;

  /** Prepares a search that may or may not build the countermoves into the existential levels. */
  public LearningSearch(IntegerGame original, boolean expands, long memory) {
    numerals = new BinarisedIntegers(original);
    game = numerals.merged();
    this.expands = expands;
    this.memory = memory;

    sums = new PartialSums(game);
    leanings = new Polarity(game, sums);

    abstractions = new Abstraction[game.levels()];
    expansions = new ScenarioCopies[game.levels()];
    pressures = new AdversarySteering[game.levels()];
    witnesses = new long[game.levels()][];
    effort = new long[game.levels()];
    region = new Region(sums);
    position = new long[game.size()];
    for (int j = 0; j < position.length; j++) {
      position[j] = leanings.aim(j);
    }
  }

  @Override
  public void pose(int from, long[] given, long threshold) {
    System.arraycopy(given, 0, position, 0, game.start(from));
    numerals.join(position);
    sums.threshold.value = threshold;
    for (int earlier = 0; earlier < from; earlier++) {
      sums.evaluate(earlier, position);
    }
    root = from;
    level = from;
    abstraction().enter();
  }

  @Override
  public @Nullable Verdict advance(long steps, Run run) {
    long limit = work + steps;
    Verdict verdict = null;
    while (verdict == null && work < limit && fitsMemory()) {
      Cdcl.Outcome outcome = propose(limit - work);
      if (outcome == Cdcl.Outcome.SATISFIED) {
        run.countNodes(1);
        verdict = play();
      } else if (outcome == Cdcl.Outcome.REFUTED) {
        verdict = resign();
      }
    }
    return verdict;
  }

  private Cdcl.Outcome propose(long steps) {
    Abstraction abstraction = abstraction();
    long held = abstraction.bytes();
    Cdcl.Outcome outcome = abstraction.propose(steps);
    work += 20 + abstraction.solver.work() - effort[level];
    effort[level] = abstraction.solver.work();
    bytes += abstraction.bytes() - held;
    return outcome;
  }

  private @Nullable Verdict play() {

    abstraction().readMove(position, witnesses[level]);
    if (level == game.levels() - 1) {
      region.clear();
      return win();
    }
    work += sums.evaluate(level++, position);
    abstraction().enter();
    return null;
  }

  private @Nullable Verdict resign() {
    abstraction().readRefutation(region);
    if (level == root) {
      return verdict(game.isUniversal(level));
    }
    region.takeBack(--level, position, scratch);
    return win();
  }

  /** The present level's move wins wherever in the region it is legal. */
  private @Nullable Verdict win() {
    work += region.size() + abstraction().requireLegality(region, position, witnesses[level]);
    if (level == root) {
      return verdict(!game.isUniversal(level));
    }
    level--;
    Abstraction refuted = abstraction();
    long held = refuted.bytes();
    refuted.avoid(region);
    if (expands && !game.isUniversal(level)) {
      expand(refuted);
    }
    if (expands && game.isUniversal(level) && game.cost().size() == 0) {
      press(refuted);
    }
    bytes += refuted.bytes() - held;
    return null;
  }

  /** Without a cost to lean on, the adversary has no other sense of which moves are strong. */
  private void press(Abstraction refuted) {
    AdversarySteering pressure = pressures[level];
    if (pressure == null) {
      pressure = new AdversarySteering(game, sums, level);
      pressures[level] = pressure;
    }
    if (!pressure.isDue()) {
      return;
    }
    pressure.weigh(region);
    work += pressure.climb(position);
    for (int j = game.start(level); j < game.start(level + 1); j++) {
      refuted.solver.suggest(refuted.view(j), position[j]);
    }
  }

  /** A scenario slows its level down, so it is added only while the later levels do more work. */
  private void expand(Abstraction refuted) {
    int end = game.universalRows().isEmpty() ? level + HORIZON : game.levels();
    end = Math.min(end, game.levels());
    ScenarioCopies expansion = expansions[level];
    if (expansion == null) {
      expansion = new ScenarioCopies(game, sums, leanings, refuted, level, end);
      expansions[level] = expansion;
      bytes += 4L * game.size();
    }
    long below = 0;
    for (int later = level + 1; later < end; later++) {
      below += effort[later];
    }
    boolean free = game.cost().size() == 0 && expansion.scenarios() < FREE_SCENARIOS;
    if (bytes < memory / 2 && (free || effort[level] <= below)) {
      expansion.add(position);
    }
  }

  /** The region says by how much the threshold could have been different. */
  private Verdict verdict(boolean won) {
    IntegerRow cost = game.cost();
    int entry = cost.entryFrom(game.start(root));
    Sum sum = sums.cost.sums()[entry];
    long threshold = sums.threshold.value;
    long leeway = sum == null ? 0 : region.leeway(sum, !won);
    long bound =
        won
            ? Math.max(game.forfeit(), threshold - leeway)
            : Math.min(game.loss(), threshold + leeway + 1);

    long[] play = position.clone();
    numerals.split(play);
    long[] move = Arrays.copyOfRange(play, game.start(root), game.start(root + 1));
    return new Verdict(won, bound, move);
  }

  private Abstraction abstraction() {
    Abstraction abstraction = abstractions[level];
    if (abstraction == null) {
      abstraction = new Abstraction(game, sums, leanings, level);
      abstractions[level] = abstraction;
      witnesses[level] = new long[game.size()];
      bytes += abstraction.bytes();
      work += game.size() + game.rows().size();
    }
    return abstraction;
  }

  /** Forgets half of what was learnt if memory is short, and gives up if that frees too little. */
  private boolean fitsMemory() {
    if (bytes > memory && !givenUp) {
      for (Abstraction abstraction : abstractions) {
        if (abstraction != null) {
          bytes -= abstraction.bytes();
          abstraction.solver.shrink();
          bytes += abstraction.bytes();
        }
      }
      givenUp = bytes > memory - memory / 8;
    }
    return !givenUp;
  }

  @Override
  public boolean hasGivenUp() {
    return givenUp;
  }
}
