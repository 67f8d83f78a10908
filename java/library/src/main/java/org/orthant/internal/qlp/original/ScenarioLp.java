package org.orthant.internal.qlp.original;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.orthant.internal.qlp.form.History;
import org.orthant.internal.qlp.form.Layout;
import org.orthant.internal.qlp.form.Pattern;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.original.CheckedLp.Copy;
import org.orthant.internal.qlp.original.CheckedLp.Path;
import org.orthant.internal.qlp.original.CheckedLp.Solution;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;

/**
 * The solved deterministic equivalent of some scenarios, with one copy of a stage for each history.
 * An adversary with fewer scenarios is weaker, so the optimum is a lower bound on the game's cost.
 */
public final class ScenarioLp {
  /**
   * A program that is infeasible only by this share of its numbers counts as feasible, because
   * those numbers were probably rounded to doubles when they were written.
   */
  private static final double DATA_ROUNDING = 2e-15;

  private final StagedModel staged;
  private final Layout layout;
  private final CheckedLp lp;
  private final Map<History, Integer> firstColumns = new HashMap<>();
  private final Solution solution;

  /** Solves the equivalent of at least one scenario, in rationals if it must be {@code exact}. */
  public ScenarioLp(StagedModel staged, Collection<BitSet> scenarios, boolean exact, Run run) {
    assert !scenarios.isEmpty();
    this.staged = staged;
    layout = staged.layout();
    lp = new CheckedLp(staged);
    for (BitSet scenario : scenarios) {
      run.throwIfStopped();
      add(scenario);
    }
    Solution strict = exact ? lp.solveExactly(0, run) : lp.solve(0, run);
    if (strict.status() != Status.INFEASIBLE) {
      solution = strict;
    } else {
      solution = exact ? lp.solveExactly(DATA_ROUNDING, run) : lp.solve(DATA_ROUNDING, run);
    }
  }

  private void add(BitSet scenario) {
    Path path = new Path(new int[layout.size()], new double[layout.size()]);
    BitSet universal = layout.universal();
    for (int j = universal.nextSetBit(0); j >= 0; j = universal.nextSetBit(j + 1)) {
      path.values()[j] = staged.bound(j, scenario.get(j));
    }
    for (int t = 0; t <= layout.lastStage(); t++) {
      History history = history(t, scenario);
      Integer first = firstColumns.get(history);
      if (first == null) {
        first = lp.addMove(t);
        firstColumns.put(history, first);
        lp.addRows(t, path);
      }
      for (int j = layout.start(t); j < layout.end(t); j++) {
        path.places()[j] = first + j - layout.start(t);
      }
    }
  }

  private History history(int stage, BitSet scenario) {
    return new History(stage, scenario.get(0, layout.start(stage)));
  }

  /** Returns the least worst cost: positive infinity if lost, and negative if unbounded. */
  public double bound() {
    return solution.bound();
  }

  /** Returns a stage's move in one of the scenarios, unless the game is lost. */
  public double[] move(int stage, BitSet scenario) {
    return slice(solution.point(), stage, scenario);
  }

  /** Returns by column an improving direction of an unbounded program, of largest size 1. */
  public double[] ray(BitSet scenario) {
    double[] ray = new double[layout.size()];
    double largest = 0;
    for (int t = 0; t <= layout.lastStage(); t++) {
      double[] move = slice(solution.ray(), t, scenario);
      System.arraycopy(move, 0, ray, layout.start(t), move.length);
    }
    for (double step : ray) {
      largest = Math.max(largest, Math.abs(step));
    }
    for (int j = 0; j < ray.length; j++) {
      ray[j] /= largest;
    }
    return ray;
  }

  private double[] slice(double[] vector, int stage, BitSet scenario) {
    int first = Objects.requireNonNull(firstColumns.get(history(stage, scenario)));
    return Arrays.copyOfRange(vector, first, first + layout.end(stage) - layout.start(stage));
  }

  /** Returns few scenarios that alone give the bound: those of the rows with a multiplier. */
  public List<BitSet> provingScenarios() {
    Set<Pattern> patterns = new LinkedHashSet<>();
    for (int i = 0; i < solution.multipliers().length; i++) {
      if (solution.multipliers()[i] != 0) {
        patterns.add(pattern(lp.copies().get(i)));
      }
    }
    return patterns.isEmpty() ? List.of(new BitSet()) : Pattern.cover(patterns, new ArrayList<>());
  }

  private Pattern pattern(Copy copy) {
    Pattern pattern = Pattern.any();
    BitSet played = layout.universal().get(0, copy.known());
    for (int j = played.nextSetBit(0); j >= 0; j = played.nextSetBit(j + 1)) {
      (copy.path().values()[j] == staged.bound(j, false) ? pattern.low() : pattern.high()).set(j);
    }
    Row terms = staged.terms(copy.row());
    for (int k = terms.size() - 1; k >= 0 && terms.variables()[k] >= copy.known(); k--) {
      boolean high = copy.sides() * terms.coefficients()[k] > 0;
      (high ? pattern.high() : pattern.low()).set(terms.variables()[k]);
    }
    return pattern;
  }
}
