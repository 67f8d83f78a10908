package org.orthant.internal.qlp.dynamic.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.qlp.dynamic.form.StageForm;

/**
 * A stage's LP with the cuts of the next position in place of the future: minimise the stage's cost
 * plus {@code theta}, where {@code theta} is above every cut at the next state. Its multipliers
 * give a cut for the position before, and its move says which state is worth exploring.
 *
 * <p>The columns are the stage's variables, the next state and {@code theta}. The rows are the
 * stage's, one that defines each coordinate of the next state, and slots for cuts.
 */
public final class LowerLp {
  private final StageForm stage;
  private final Pool<StateCut> pool;
  private final SlotLp lp;
  private final @Nullable StateCut[] slots;
  private final int firstSlot;
  private final int theta;
  private final double[] direction;
  private int turn;
  private boolean optimal;

  LowerLp(Position target) {
    stage = target.stage();
    pool = target.cuts();
    int dimension = stage.nextSize();
    // A basis rests on at most one cut more than there are dimensions, so a slot is always free.
    slots = new StateCut[dimension + 4];
    firstSlot = stage.rows().size() + dimension;
    theta = stage.variables() + dimension;
    direction = new double[dimension + 2];
    lp = UpperLp.ofStage(stage, slots.length, dimension + 1);
    for (int k = 0; k <= dimension; k++) {
      lp.setBounds(stage.variables() + k, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
      if (k < dimension) {
        lp.matrix[stage.rows().size() + k][stage.variables() + k] = -1;
      }
    }
    lp.costs[theta] = 1;
    for (int row = firstSlot; row < lp.rows; row++) {
      lp.setBounds(lp.columns + row, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
    lp.dictionary.reset();
    load(0, pool.members().get(0));
  }

  /** Returns the cut that the LP gives at a state, or null if no attempt gave a valid one. */
  public @Nullable StateCut solve(double[] state, Reply reply, Meter meter) {
    UpperLp.setInputs(lp, state, reply.move());
    StateCut fallback = null;
    for (Meter.Rigour care : meter.attempts(lp)) {
      Meter.prepare(lp, care);
      LpStatus status = separate(care, meter);
      optimal = status == LpStatus.OPTIMAL;
      StateCut cut = status == LpStatus.FAILED ? null : StateCut.of(proof(reply, status));
      if (cut != null && agrees(cut, state, status)) {
        return cut;
      }
      fallback = status == LpStatus.OPTIMAL ? cut : null;
    }
    return fallback;
  }

  /** Returns whether the last solve has a move, even if rounding has spoilt its cut. */
  public boolean hasMove() {
    return optimal;
  }

  /** Returns the state to which the last solve's move leads. */
  public double[] nextState() {
    return stage.nextState(point());
  }

  /** Returns the values of the stage's variables in the last solve. */
  public double[] point() {
    lp.snap();
    return Arrays.copyOf(lp.values, stage.variables());
  }

  /** Solves, and loads the most violated cut, until none is violated. */
  private LpStatus separate(Meter.Rigour care, Meter meter) {
    int dimension = stage.nextSize();
    for (int round = 0; round < 100 + 20 * slots.length; round++) {
      LpStatus status = meter.solve(lp, care);
      if (status != LpStatus.OPTIMAL) {
        return status;
      }
      System.arraycopy(lp.values, stage.variables(), direction, 0, dimension);
      direction[dimension] = -lp.values[theta];
      direction[dimension + 1] = 1;
      StateCut violated = pool.best(direction, meter);
      if (violated == null || Arrays.asList(slots).contains(violated)) {
        return status;
      }
      load(freeSlot(), violated);
    }
    return LpStatus.FAILED;
  }

  private int freeSlot() {
    for (int tried = 0; tried < slots.length; tried++) {
      turn = turn % (slots.length - 1) + 1;
      int row = firstSlot + turn;
      if (lp.multipliers[row] == 0 && lp.dictionary.isBasic(lp.columns + row)) {
        break;
      }
    }
    return turn;
  }

  private void load(int slot, StateCut cut) {
    int row = firstSlot + slot;
    slots[slot] = cut;
    for (int k = 0; k < stage.nextSize(); k++) {
      lp.matrix[row][stage.variables() + k] = -cut.coordinates()[k];
    }
    lp.matrix[row][theta] = cut.weight();
    lp.lower[lp.columns + row] = cut.height();
    lp.dictionary.rowChanged(row);
  }

  private StateCut.Proof proof(Reply reply, LpStatus status) {
    List<StateCut> cuts = new ArrayList<>();
    double[] weights = new double[slots.length];
    for (int slot = 0; slot < slots.length; slot++) {
      StateCut cut = slots[slot];
      double weight = lp.multipliers[firstSlot + slot];
      if (cut != null && weight > 0 && (status == LpStatus.OPTIMAL || cut.weight() == 0)) {
        weights[cuts.size()] = weight;
        cuts.add(cut);
        cut.used = true;
      }
    }
    return new StateCut.Proof(
        reply, Arrays.copyOf(lp.multipliers, stage.rows().size()), cuts, weights);
  }

  /** A cut that falls short of the LP's own verdict shows that the pivots were inaccurate. */
  private boolean agrees(StateCut cut, double[] state, LpStatus status) {
    if (status == LpStatus.INFEASIBLE) {
      return cut.at(state) == Double.POSITIVE_INFINITY;
    }
    double value = stage.costAt(lp.values) + lp.values[theta];
    return Math.abs(cut.at(state) - value)
        <= 16 * Tolerances.tight(cut.sizeAt(state) + Math.abs(lp.values[theta]));
  }
}
