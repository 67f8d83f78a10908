package org.orthant.internal.qlp.adaptive;

import static org.orthant.internal.qlp.form.QlpTuning.TUNING;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.orthant.internal.qlp.adaptive.BoxVerdict.Lost;
import org.orthant.internal.qlp.adaptive.BoxVerdict.Open;
import org.orthant.internal.qlp.adaptive.BoxVerdict.Won;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.stage.Cut;
import org.orthant.internal.qlp.stage.SearchStalled;
import org.orthant.internal.qlp.stage.SharedState;
import org.orthant.internal.qlp.stage.StageLp;
import org.orthant.internal.qlp.stage.StageLps;

/**
 * Decides whether the existential player can hold the cost to a given value from a given position.
 * This is nested Benders decomposition with alpha-beta cut-offs, where alpha equals beta.
 *
 * <p>The universal player's replies are examined a box at a time. If one affine policy wins a whole
 * box, that box is done; otherwise it is split on one variable. When a single corner is left, the
 * existential player needs a move. The {@link MoveCache} suggests the first. After that the stage's
 * LP proposes the move with the most slack, and gains a cut from each refutation, until a move wins
 * or the LP has none left.
 *
 * <p>A position is a point, which holds the value and the history, and the set of open universal
 * variables, which are zero in the point. One thread uses a search at a time.
 */
final class NullWindowSearch implements AutoCloseable {

  /** How many times the tolerance may be widened where rounding keeps a cut from biting. */
  private static final int MOST_LENIENT = 64;

  /** The least that Java and CLP hold together for each row or column of an LP. */
  private static final int LINE_BYTES = 300;

  private final SharedState shared;
  private final StagedProgram game;
  private final Slopes slopes;
  private final StageLps stages;
  private final CoverLp[] covers;

  /** For each stage, the reply that last refuted a move. */
  private final BitSet[] killers;

  private final MoveCache cache;
  private final Runnable poll;
  private int leniency = 1;
  private long work;

  NullWindowSearch(SharedState shared, Slopes slopes) {
    this(shared, slopes, new StageLps(shared), new MoveCache(shared.game()), () -> {});
    Arrays.fill(killers, new BitSet());
  }

  private NullWindowSearch(
      SharedState shared, Slopes slopes, StageLps stages, MoveCache cache, Runnable poll) {
    this.cache = cache;
    this.shared = shared;
    this.game = shared.game();
    this.slopes = slopes;
    this.stages = stages;
    this.poll = poll;
    covers = new CoverLp[game.stages()];
    killers = new BitSet[game.stages()];
  }

  /** Stalls if the LPs would not fit. Each stage has two, which reach to the end of the game. */
  static void requireFits(StagedProgram game, long memoryLimit) {
    long lines = 0;
    for (int t = 2; t < game.stages(); t++) {
      lines += game.rowsFrom(t).size() + (long) game.size() - game.moveStart(t);
    }
    if (2 * lines * LINE_BYTES > memoryLimit) {
      throw new SearchStalled("the LPs of all stages would exceed the memory limit");
    }
  }

  /** Returns an independent search that knows what this one does. This one must be closed. */
  NullWindowSearch copy(MoveCache newCache, Runnable newPoll) {
    NullWindowSearch copy = new NullWindowSearch(shared, slopes, stages.copy(), newCache, newPoll);
    for (int t = 0; t < covers.length; t++) {
      copy.killers[t] = killers[t];
      if (covers[t] != null) {
        copy.covers[t] = covers[t].copy();
      }
    }
    copy.leniency = leniency;
    return copy;
  }

  /** Returns the moves that this search has won with. */
  MoveCache cache() {
    return cache;
  }

  /** Returns the effort of this search's LPs, by a measure that does not depend on the clock. */
  long work() {
    long total = work;
    for (CoverLp cover : covers) {
      total += cover == null ? 0 : cover.work();
    }
    return total;
  }

  /** Decides a box of a stage's block if that needs no split. */
  BoxVerdict examine(int stage, double[] point, BitSet open) {
    poll.run();
    shared.run().throwIfStopped();
    shared.run().countNodes(1);
    BitSet candidates = open.get(0, game.moveStart(stage));
    if (stage == game.lastStage() && candidates.cardinality() <= TUNING.mostWalked()) {
      return walk(point, candidates);
    }
    CoverLp cover = cover(stage);
    cover.minimizeValue(point, open);
    if (cover.achieves(point[StagedProgram.VALUE], tolerance(stage))) {
      return new Won(cover.plan());
    }
    if (!candidates.isEmpty()) {
      return cover.branch(candidates);
    }
    BoxVerdict verdict =
        tryCachedMove(stage, point, open).orElseGet(() -> decide(stage, point, open));
    if (verdict instanceof Won won && won.plan() instanceof Plan.Move move) {
      cache.note(stage, point, move.values());
    }
    return verdict;
  }

  /** Tries every corner of a box of the last stage. CLP has the last word on one that fails. */
  private BoxVerdict walk(double[] point, BitSet box) {
    int stage = game.lastStage();
    double[] worst = point.clone();
    if (cover(stage).walk(worst, box, tolerance(stage))) {
      return new Won(Plan.RECOURSE);
    }
    if (!hasMove(stage, worst)) {
      return new Lost(refute(stage, worst));
    }
    int variable = box.nextSetBit(0);
    return variable < 0 ? new Won(Plan.RECOURSE) : new Open(variable, worst[variable] > 0);
  }

  /** Returns the win of the cached move at a corner, if it has one and that wins. */
  private Optional<BoxVerdict> tryCachedMove(int stage, double[] point, BitSet open) {
    double[] move = cache.suggest(stage, point);
    if (move == null) {
      return Optional.empty();
    }
    System.arraycopy(move, 0, point, game.moveStart(stage), move.length);
    return isLegal(stage, point) && prove(stage + 1, point, open) instanceof Won won
        ? Optional.of(new Won(new Plan.Move(stage, move, won.plan())))
        : Optional.empty();
  }

  /** Returns whether the point's move keeps its stage's rows whatever comes after. */
  private boolean isLegal(int stage, double[] point) {
    for (Row row : game.rows(stage)) {
      double worst =
          row.activity(point, 0, game.moveEnd(stage)) + row.worstFrom(game.moveEnd(stage));

      if (worst > row.upper() + tolerance(stage)) {
        return false;
      }
    }
    return true;
  }

  private CoverLp cover(int stage) {
    if (covers[stage] == null) {
      covers[stage] = new CoverLp(game, stage, slopes, shared.run());
    }
    return covers[stage];
  }

  /** Returns a cut if the stage's last killer refutes the move before it at first sight. */
  private Optional<Cut> retryKiller(int stage, double[] point) {
    double[] probe = point.clone();
    setCorner(stage, killers[stage], probe);
    return hasMove(stage, probe) ? Optional.empty() : Optional.of(refute(stage, probe));
  }

  /** Widens the tolerance, because a cut has failed to change a move. */
  void widenTolerance() {
    leniency *= 2;
    if (leniency > MOST_LENIENT) {
      throw SearchStalled.rounding();
    }
  }

  /** Wins or loses a box. */
  private BoxVerdict prove(int stage, double[] point, BitSet open) {
    BoxVerdict verdict = examine(stage, point, open);
    if (!(verdict instanceof Open split)) {
      return verdict;
    }
    int variable = split.variable();
    Plan[] halves = new Plan[2];
    open.clear(variable);
    for (int k = 0; k < 2 && !(verdict instanceof Lost); k++) {
      int side = split.highFirst() ? 1 - k : k;
      point[variable] = side;
      verdict = prove(stage, point, open);
      if (verdict instanceof Won won) {
        halves[side] = won.plan();
      }
    }
    point[variable] = 0;
    open.set(variable);
    if (verdict instanceof Lost) {
      return verdict;
    }
    Plan plan =
        stage == game.lastStage() ? Plan.RECOURSE : new Plan.Split(variable, halves[0], halves[1]);
    if (plan.bytes() > shared.run().options().memoryLimit()) {
      throw SearchStalled.memory();
    }
    return new Won(plan);
  }

  /** Wins or loses a corner, at which the existential player is to move. */
  private BoxVerdict decide(int stage, double[] point, BitSet open) {
    stages.get(stage).forgetCutsBeyond(TUNING.searchCuts());
    double[] refuted = null;
    while (hasMove(stage, point)) {
      double[] move = stages.get(stage).play(point);
      if (Arrays.equals(move, refuted)) {
        widenTolerance();
      }
      Optional<Cut> quick = refuted == null ? Optional.empty() : retryKiller(stage + 1, point);
      BoxVerdict verdict =
          quick.isPresent() ? new Lost(quick.get()) : prove(stage + 1, point, open);
      if (verdict instanceof Won won) {
        return new Won(new Plan.Move(stage, move, won.plan()));
      }
      stages.set(stage, TreeGrowth.learn(game, stages.get(stage), ((Lost) verdict).cut()));
      refuted = move;
    }
    return new Lost(refute(stage, point.clone()));
  }

  /** Returns the cut of a lost corner, after climbing to worse corners while the cuts name one. */
  private Cut refute(int stage, double[] point) {
    StageLp lp = stages.get(stage);
    Cut cut = lp.cut(point);
    double violation = lp.violation();
    while (setCorner(stage, cut.corner(), point)
        && !hasMove(stage, point)
        && lp.violation() > TUNING.climb() * violation) {
      cut = lp.cut(point);
      violation = lp.violation();
    }
    killers[stage] = cut.corner();
    return cut;
  }

  /** Returns whether the point changed. */
  private boolean setCorner(int stage, BitSet corner, double[] point) {
    boolean changed = false;
    for (int v = game.blockStart(stage); v < game.moveStart(stage); v++) {
      changed |= corner.get(v) != (point[v] > 0);
      point[v] = corner.get(v) ? 1 : 0;
    }
    return changed;
  }

  private boolean hasMove(int stage, double[] point) {
    StageLp lp = stages.get(stage);
    work -= lp.work();
    double violation = lp.minimizeViolation(point);
    work += lp.work();
    return violation <= tolerance(stage);
  }

  private double tolerance(int stage) {
    return leniency * StageLp.tolerance(stage);
  }

  @Override
  public void close() {
    stages.close();
    for (CoverLp cover : covers) {
      if (cover != null) {
        cover.close();
      }
    }
  }
}
