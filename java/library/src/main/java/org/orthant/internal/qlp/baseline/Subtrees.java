package org.orthant.internal.qlp.baseline;

import static org.orthant.internal.qlp.form.QlpTuning.TUNING;

import java.util.Arrays;
import org.orthant.internal.qlp.baseline.ReplySweep.Objection;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.stage.Cut;
import org.orthant.internal.qlp.stage.ElasticLp;
import org.orthant.internal.qlp.stage.SearchStalled;
import org.orthant.internal.qlp.stage.SharedState;
import org.orthant.internal.qlp.stage.StageLp;
import org.orthant.internal.qlp.stage.StageLps;
import org.orthant.internal.qlp.state.Bracket;

/**
 * One thread's depth-first part of {@link NestedBenders}. All values are those of the whole game.
 * With pruning, a node stops once its upper bound is at most alpha, which the universal player can
 * get elsewhere, or its lower bound is at least beta, which the existential player already holds.
 */
final class Subtrees implements AutoCloseable {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** The right-hand sides of this many last-stage LPs are formed in one launch. */
  private static final int BATCH = 256;

  private final SharedState shared;
  private final StagedProgram game;
  private final Bracket bracket;
  private final boolean pruning;
  private final StageLps stages;
  private final Replies[] orders;
  private final Runnable poll;

  Subtrees(SharedState shared, Bracket bracket, boolean pruning) {
    this(
        shared,
        bracket,
        pruning,
        new StageLps(shared),
        new Replies[shared.game().stages()],
        () -> {});
    Arrays.setAll(orders, t -> Replies.of(game.blockSize(t)));
  }

  private Subtrees(
      SharedState shared,
      Bracket bracket,
      boolean pruning,
      StageLps stages,
      Replies[] orders,
      Runnable poll) {
    this.shared = shared;
    this.game = shared.game();
    this.bracket = bracket;
    this.pruning = pruning;
    this.stages = stages;
    this.orders = orders;
    this.poll = poll;
  }

  /** Returns an independent search that knows what this one does. This one must be closed. */
  Subtrees copy(Runnable newPoll) {
    return new Subtrees(shared, bracket, pruning, stages.copy(), orders.clone(), newPoll);
  }

  Replies order(int stage) {
    return orders[stage];
  }

  /** Tries the replies at some places of a stage's order against the move in the point. */
  ReplySweep sweep(int stage, double[] point, long start, long end, double alpha, double beta) {
    ReplySweep sweep = new ReplySweep();
    try (Bunching bunching = new Bunching(shared, end - start)) {
      for (long place = start; place < end && !sweep.isCutOff(); place += BATCH) {
        poll.run();
        long[] replies = orders[stage].at(place, Math.min(end, place + BATCH));
        if (stage == game.lastStage()) {
          solveLeaves(point, replies, bunching, beta, sweep);
        } else {
          for (int k = 0; k < replies.length && !sweep.isCutOff(); k++) {
            solveNode(stage, point, replies[k], Math.max(alpha, sweep.upper()), beta, sweep);
          }
        }
      }
    }
    return sweep;
  }

  /**
   * Gives an LP the cuts of a sweep that its last solution, the point, violates.
   *
   * @return whether there was one
   */
  boolean learn(StageLp lp, int stage, double[] point, ReplySweep sweep) {
    boolean learnt = false;
    Cut last = null;
    for (Objection objection : sweep.objections()) {
      Cut cut = objection.cut();
      boolean isNew = last == null || !last.corner().equals(cut.corner());
      if (isNew && cut.row().violation(point) > lp.violation() + 2 * ElasticLp.PRECISION) {
        lp.add(cut);
        learnt = true;
        last = cut;
      }
    }
    if (pruning) {
      orders[stage + 1] = orders[stage + 1].preferring(sweep.objections().get(0).reply());
    }
    return learnt;
  }

  private void solveLeaves(
      double[] point, long[] replies, Bunching bunching, double beta, ReplySweep sweep) {
    int stage = game.lastStage();
    int width = game.moveStart(stage);
    double[] histories = new double[replies.length * width];
    for (int k = 0; k < replies.length; k++) {
      play(stage, replies[k], point);
      System.arraycopy(point, 0, histories, k * width, width);
    }
    double[] sides = shared.equivalent().recourseSides(replies.length, histories);
    StageLp lp = stages.get(stage);
    bunching.begin(replies);
    for (int k = 0; k < replies.length && !sweep.isCutOff(); k++) {
      shared.run().countNodes(1);
      if (bunching.bound(k) < INFINITY && !sweep.isGravest(0, bunching.bound(k))) {
        continue; // It is feasible, and an earlier reply costs as much.
      }
      play(stage, replies[k], point);
      double value = valueOf(lp, stage, lp.minimizeValue(sides, k * lp.rowCount()));
      sweep.answer(replies[k], value, Plan.RECOURSE);
      conclude(lp, point, replies[k], value, beta, sweep);
      if (value < INFINITY && !sweep.isCutOff()) {
        bunching.learn(k, lp, point);
      }
    }
  }

  /** Runs Benders' loop at the node that a reply leads to, and tells the parent's sweep. */
  private void solveNode(
      int stage, double[] point, long reply, double alpha, double beta, ReplySweep parent) {
    shared.run().countNodes(1);
    play(stage, reply, point);
    StageLp lp = stages.get(stage);
    lp.forgetCutsBeyond(TUNING.bendersCuts());
    double upper = INFINITY;
    Plan plan = Plan.RECOURSE;
    double lower = valueOf(lp, stage, lp.minimizeValue(point));
    while (lower < INFINITY && !(pruning && lower >= beta) && upper - lower > gap(stage, lower)) {
      double[] own = point.clone();
      own[StagedProgram.VALUE] = lower;
      double[] move = lp.play(own);
      long places = orders[stage + 1].places();
      ReplySweep sweep =
          sweep(stage + 1, own, 0, places, Math.max(alpha, lower), Math.min(beta, upper));
      if (sweep.upper() < upper) {
        upper = sweep.upper();
        plan = new Plan.Move(stage, move, sweep.plan(game, stage + 1));
      }
      if (upper - lower <= gap(stage, lower) || (pruning && upper <= alpha)) {
        break;
      }
      if (!learn(lp, stage, own, sweep)) {
        break; // Only rounding is left between the bounds.
      }
      lower = valueOf(lp, stage, lp.minimizeValue(point));
    }
    parent.answer(reply, upper, plan);
    conclude(lp, point, reply, lower, beta, parent);
    if (parent.bytes() > shared.run().options().memoryLimit()) {
      throw SearchStalled.memory();
    }
  }

  private void conclude(
      StageLp lp, double[] point, long reply, double lower, double beta, ReplySweep sweep) {
    double violation = lower == INFINITY ? lp.violation() : 0;
    if (sweep.isGravest(violation, lower)) {
      sweep.object(new Objection(reply, violation, lower, lp.cut(point)));
    }
    if (pruning && lower >= beta) {
      sweep.cutOff();
    }
  }

  /** Later stages get a smaller gap, so that one that is open here shows in a cut from there. */
  private double gap(int stage, double value) {
    return bracket.gap(value) * (game.stages() - stage) / (2 * game.stages());
  }

  private static double valueOf(StageLp lp, int stage, double violation) {
    return violation > StageLp.tolerance(stage) ? INFINITY : lp.value();
  }

  private void play(int stage, long reply, double[] point) {
    for (int bit = 0; bit < game.blockSize(stage); bit++) {
      point[game.blockStart(stage) + bit] = (reply >> bit) & 1;
    }
  }

  @Override
  public void close() {
    stages.close();
  }
}
