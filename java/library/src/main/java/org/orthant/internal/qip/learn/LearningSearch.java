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
import org.orthant.internal.qip.tuning.QipTuning;
import org.orthant.internal.run.Run;

/**
 * Searches a game with one conflict-driven solver for each level, and learns for both players. When
 * the mover of level k has no good move, the solver gives the reason as a {@link Region} of
 * positions in which that is so. Substituting the opponent's move of level k - 1 gives a region in
 * which the opponent wins, and the solver of level k - 2 gets a lemma that forbids every move into
 * it. A lemma that names no column of that level refutes the level at once, so the search jumps
 * back over it.
 *
 * <p>This is clausal abstraction (Rabe and Tentrup, "CAQE: A certifying QBF solver") with partial
 * sums of rows in place of satisfied clauses. It can also build the adversary's countermoves into
 * the existential levels; see {@link ScenarioCopies}.
 */
public final class LearningSearch implements Engine {

  private final BinarisedIntegers binarised;

  /** The game with its binarised integers merged, to which all positions in here belong. */
  private final IntegerGame game;

  private final PartialSums sums;
  private final Polarity polarity;
  private final boolean expands;
  private final long memory;
  private final @Nullable Abstraction[] abstractions;
  private final @Nullable ScenarioCopies[] copiesByLevel;
  private final @Nullable AdversarySteering[] steerings;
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
    binarised = new BinarisedIntegers(original);
    game = binarised.merged();
    this.expands = expands;
    this.memory = memory;

    sums = new PartialSums(game);
    polarity = new Polarity(game, sums);

    abstractions = new Abstraction[game.levels()];
    copiesByLevel = new ScenarioCopies[game.levels()];
    steerings = new AdversarySteering[game.levels()];
    witnesses = new long[game.levels()][];
    effort = new long[game.levels()];
    region = new Region(sums);
    position = new long[game.size()];
    for (int j = 0; j < position.length; j++) {
      position[j] = polarity.aim(j);
    }
  }

  @Override
  public void pose(int from, long[] given, long threshold) {
    System.arraycopy(given, 0, position, 0, game.start(from));
    binarised.join(position);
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
      steer(refuted);
    }
    bytes += refuted.bytes() - held;
    return null;
  }

  /** Without a cost to lean on, the adversary has no other sense of which moves are strong. */
  private void steer(Abstraction refuted) {
    AdversarySteering steering = steerings[level];
    if (steering == null) {
      steering = new AdversarySteering(game, sums, level);
      steerings[level] = steering;
    }
    if (!steering.isDue()) {
      return;
    }
    steering.weigh(region);
    work += steering.climb(position);
    for (int j = game.start(level); j < game.start(level + 1); j++) {
      refuted.solver.suggest(refuted.view(j), position[j]);
    }
  }

  /** A scenario slows its level down, so it is added only while the later levels do more work. */
  private void expand(Abstraction refuted) {
    int end = game.universalRows().isEmpty() ? level + QipTuning.SCENARIO_HORIZON : game.levels();
    end = Math.min(end, game.levels());
    ScenarioCopies copies = copiesByLevel[level];
    if (copies == null) {
      copies = new ScenarioCopies(game, sums, polarity, refuted, level, end);
      copiesByLevel[level] = copies;
      bytes += 4L * game.size();
    }
    long below = 0;
    for (int later = level + 1; later < end; later++) {
      below += effort[later];
    }
    boolean free = game.cost().size() == 0 && copies.scenarios() < QipTuning.FREE_SCENARIOS;
    if (bytes < memory / 2 && (free || effort[level] <= below)) {
      copies.add(position);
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
    binarised.split(play);
    long[] move = Arrays.copyOfRange(play, game.start(root), game.start(root + 1));
    return new Verdict(won, bound, move);
  }

  private Abstraction abstraction() {
    Abstraction abstraction = abstractions[level];
    if (abstraction == null) {
      abstraction = new Abstraction(game, sums, polarity, level);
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
