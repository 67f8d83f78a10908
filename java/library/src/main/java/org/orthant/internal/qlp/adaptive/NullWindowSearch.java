package org.orthant.internal.qlp.adaptive;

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
 * Decides whether a position can be won at a fixed value: alpha-beta nested Benders with a null
 * window, in which the universal player picks boxes rather than corners. A box is covered by one
 * policy if possible, and otherwise split. At a corner the {@link MoveCache} has the first try.
 * Then the stage's LP proposes the move with the most room to spare, until one wins or none is
 * left.
 *
 * <p>A position is a point, which holds the value and the history, and the set of open universal
 * variables, which are zero in the point. One thread uses a prover at a time.
 */
final class NullWindowSearch implements AutoCloseable {
  private static final int CUTS_KEPT = 30;

  /** A last-stage box of up to this many variables is quicker to walk than to cover. */
  private static final int MOST_WALKED = 5;

  /** How many times the tolerance may be widened where rounding keeps a cut from biting. */
  private static final int MOST_LENIENT = 64;

  /** A worse corner must raise the violation by this factor to be worth a further step. */
  private static final double CLIMB = 1.01;

  private final SharedState arena;
  private final StagedProgram game;
  private final Slopes slopes;
  private final StageLps stages;
  private final CoverLp[] covers;

  /** For each stage, the reply that last refuted a move. */
  private final BitSet[] killers;

  private final MoveCache book;
  private final Runnable poll;
  private int leniency = 1;
  private long work;

  NullWindowSearch(SharedState arena, Slopes slopes) {
    this(arena, slopes, new StageLps(arena), new MoveCache(arena.game()), () -> {});
    Arrays.fill(killers, new BitSet());
  }

  private NullWindowSearch(
      SharedState arena, Slopes slopes, StageLps stages, MoveCache book, Runnable poll) {
    this.book = book;
    this.arena = arena;
    this.game = arena.game();
    this.slopes = slopes;
    this.stages = stages;
    this.poll = poll;
    covers = new CoverLp[game.stages()];
    killers = new BitSet[game.stages()];
  }

  /** Returns an independent prover that knows what this one does. This one must be closed. */
  NullWindowSearch copy(MoveCache newBook, Runnable newPoll) {
    NullWindowSearch copy = new NullWindowSearch(arena, slopes, stages.copy(), newBook, newPoll);
    for (int t = 0; t < covers.length; t++) {
      copy.killers[t] = killers[t];
      if (covers[t] != null) {
        copy.covers[t] = covers[t].copy();
      }
    }
    copy.leniency = leniency;
    return copy;
  }

  /** Returns the moves that this prover has won with. */
  MoveCache book() {
    return book;
  }

  /** Returns the effort of this prover's LPs, by a measure that does not depend on the clock. */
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
    arena.run().throwIfStopped();
    arena.run().countNodes(1);
    BitSet candidates = open.get(0, game.moveStart(stage));
    if (stage == game.lastStage() && candidates.cardinality() <= MOST_WALKED) {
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
    BoxVerdict verdict = tryBook(stage, point, open).orElseGet(() -> decide(stage, point, open));
    if (verdict instanceof Won won && won.plan() instanceof Plan.Move move) {
      book.note(stage, point, move.values());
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

  /** Returns the win of the book's move at a corner, if it has one and that wins. */
  private Optional<BoxVerdict> tryBook(int stage, double[] point, BitSet open) {
    double[] move = book.suggest(stage, point);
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
      covers[stage] = new CoverLp(game, stage, slopes, arena.run());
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
  void relent() {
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
    if (plan.bytes() > arena.run().options().memoryLimit()) {
      throw SearchStalled.memory();
    }
    return new Won(plan);
  }

  /** Wins or loses a corner, at which the existential player is to move. */
  private BoxVerdict decide(int stage, double[] point, BitSet open) {
    stages.get(stage).forgetCutsBeyond(CUTS_KEPT);
    double[] refuted = null;
    while (hasMove(stage, point)) {
      double[] move = stages.get(stage).play(point);
      if (Arrays.equals(move, refuted)) {
        relent();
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
        && lp.violation() > CLIMB * violation) {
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
