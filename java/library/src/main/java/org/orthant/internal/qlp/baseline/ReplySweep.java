package org.orthant.internal.qlp.baseline;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.stage.Cut;

/**
 * The running result of trying the universal player's replies to one move: the largest cost so far,
 * a plan for each reply, and the cut of the worst. A reply is a number whose bit {@code k} is the
 * value of variable {@code k} of the block.
 */
final class ReplySweep {
  /** The plans after the replies. The last stage needs none. */
  private final Map<Long, Plan> plans = new HashMap<>();

  /** The cut of each reply that was the worst of its run of siblings. */
  private final List<Objection> objections = new ArrayList<>();

  private double upper = Double.NEGATIVE_INFINITY;
  private boolean cutOff;
  private long bytes;

  /**
   * A reply and its cut.
   *
   * @param violation how far the reply is from feasible, or zero
   * @param value a lower bound on the value after the reply; infinite if it is infeasible
   */
  record Objection(long reply, double violation, double value, Cut cut) {}

  /** Returns the most that any reply so far can cost. */
  double upper() {
    return upper;
  }

  /** Returns whether replies were skipped because the move is already refuted. */
  boolean isCutOff() {
    return cutOff;
  }

  long bytes() {
    return bytes;
  }

  /** Returns the objections, the gravest first. */
  List<Objection> objections() {
    return objections;
  }

  void cutOff() {
    cutOff = true;
    upper = Double.POSITIVE_INFINITY;
  }

  /** Takes note of a plan that holds a reply to a value. */
  void answer(long reply, double value, Plan plan) {
    upper = Math.max(upper, value);
    if (plan.bytes() > 0) {
      plans.put(reply, plan);
      bytes += plan.bytes();
    }
  }

  /** Returns whether an objection would be the gravest so far. */
  boolean isGravest(double violation, double value) {
    if (objections.isEmpty()) {
      return true;
    }
    Objection gravest = objections.get(0);
    return violation > gravest.violation() || value > gravest.value();
  }

  /** Keeps an objection in place of the gravest so far. */
  void object(Objection objection) {
    objections.clear();
    objections.add(objection);
  }

  /** Takes in a sweep over other replies to the same move. */
  void merge(ReplySweep other) {
    plans.putAll(other.plans);
    bytes += other.bytes;
    upper = Math.max(upper, other.upper);
    cutOff |= other.cutOff;
    for (Objection objection : other.objections) {
      boolean gravest = isGravest(objection.violation(), objection.value());
      objections.add(gravest ? 0 : objections.size(), objection);
    }
  }

  /** Returns the plan for a stage's block, once every reply has been answered. */
  Plan plan(StagedProgram game, int stage) {
    return stage == game.lastStage() ? Plan.RECOURSE : plan(game, stage, 0, 0);
  }

  private Plan plan(StagedProgram game, int stage, int bit, long reply) {
    if (bit == game.blockSize(stage)) {
      return plans.getOrDefault(reply, Plan.RECOURSE);
    }
    return new Plan.Split(
        game.blockStart(stage) + bit,
        plan(game, stage, bit + 1, reply),
        plan(game, stage, bit + 1, reply | 1L << bit));
  }
}
