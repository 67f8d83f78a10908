package org.orthant.internal.qlp.verify;

import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.orthant.internal.qlp.form.Layout;
import org.orthant.internal.qlp.original.ScenarioLp;
import org.orthant.internal.qlp.original.StagedModel;
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.policy.QlpStrategy;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;

/**
 * The last resort: the deterministic equivalent of the model as it was read, solved in rationals.
 *
 * <p>A small game gets every scenario at once. A larger one starts with each history of the moves
 * before the last, and gains in each round the scenario in which its strategy does worst (Zeng and
 * Zhao, Solving Two-Stage Robust Optimization Problems Using a Column-and-Constraint Generation
 * Method).
 */
public final class RationalEquivalent {
  /** What Java and CLP hold together for each row or column of the equivalent. */
  private static final double LINE_BYTES = 2000;

  private final StagedModel staged;
  private final Layout layout;
  private final VerifiedBounds bounds;
  private final Set<BitSet> scenarios = new LinkedHashSet<>();

  private RationalEquivalent(VerifiedBounds bounds) {
    this.bounds = bounds;
    staged = bounds.staged();
    layout = staged.layout();
  }

  /** Gives the bounds a verdict, unless the equivalent outgrows the memory limit. */
  public static void solve(VerifiedBounds bounds, Run run) {
    new RationalEquivalent(bounds).solve(run);
  }

  private void solve(Run run) {
    int last = layout.lastStage();
    BitSet all = staged.universalsBefore(last);
    BitSet listed = staged.isSmall() ? all : staged.universalsBefore(Math.max(0, last - 1));
    double room = run.options().memoryLimit() / (LINE_BYTES * (layout.size() + staged.costRow()));
    if (Math.scalb(1.0, listed.cardinality()) > room) {
      return;
    }
    addCorners(listed, 0, new BitSet());
    for (BitSet known : bounds.scenarios()) {
      scenarios.add(known.get(0, layout.start(last)));
    }
    while (scenarios.size() <= room) {
      ScenarioLp lp = new ScenarioLp(staged, scenarios, true, run);
      boolean unbounded = lp.bound() == Double.NEGATIVE_INFINITY;
      if (unbounded) {
        bounds.takeRay(lp.ray(new BitSet()));
      } else {
        bounds.takeBound(lp.bound(), lp.provingScenarios(), true);
      }
      if (bounds.status() != Status.LIMIT) {
        return;
      }
      QlpStrategy strategy = new QlpStrategy(staged, plan(lp, 0, 0, new BitSet()));
      if (listed.equals(all)) {
        bounds.settle(strategy, lp.bound(), lp.provingScenarios());
        return;
      }
      StrategyCheck check = new StrategyCheck(strategy, Double.POSITIVE_INFINITY, List.of(), run);
      bounds.takeStrategy(strategy, check.cost(), true);
      if (bounds.status() != Status.LIMIT) {
        return;
      }
      if (!scenarios.add(check.worstScenario())) {
        // Rounding the moves to doubles is what spoils that scenario, and it may hide a worse one.
        if (Math.scalb(1.0, all.cardinality()) > room) {
          return;
        }
        listed = all;
        addCorners(all, 0, new BitSet());
      }
    }
  }

  private void addCorners(BitSet columns, int from, BitSet corner) {
    int j = columns.nextSetBit(from);
    if (j < 0) {
      scenarios.add((BitSet) corner.clone());
      return;
    }
    addCorners(columns, j + 1, corner);
    corner.set(j);
    addCorners(columns, j + 1, corner);
    corner.clear(j);
  }

  /** Reads off the plan from one column of a stage's universal block on, after a history. */
  private Plan plan(ScenarioLp lp, int stage, int column, BitSet history) {
    if (stage == layout.lastStage()) {
      return Plan.RECOURSE;
    }
    if (column == layout.start(stage)) {
      Plan next = plan(lp, stage + 1, layout.end(stage), history);
      return new Plan.Move(stage, lp.move(stage, history), next);
    }
    history.set(column);
    Plan high = plan(lp, stage, column + 1, history);
    history.clear(column);
    return new Plan.Split(column, plan(lp, stage, column + 1, history), high);
  }
}
