package org.orthant.internal.qlp.robust;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.program.Imprecision;
import org.orthant.internal.qlp.robust.form.AffineRule;
import org.orthant.internal.qlp.robust.form.FirstMoveCheck;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.robust.form.TreeProgram;
import org.orthant.internal.qlp.robust.plan.RobustStrategy;
import org.orthant.internal.qlp.uncertainty.Scenario;
import org.orthant.internal.qlp.verify.Overtime;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.LimitException;

/**
 * What is known of a robust game's cost: a strategy that guarantees the upper bound, and scenarios
 * against which no strategy beats the lower. It outlives an attempt that floating point spoils.
 */
final class RobustBounds {
  /** How long work on a plan that is in hand may go on once the run has stopped. */
  static final double GRACE_SECONDS = 1;

  /** The share of its terms' sizes by which a first move from floating point may miss a row. */
  private static final double MISS = 2e-8;

  /** Bounds that agree to this share are one number that was rounded in two ways. */
  private static final double ROUNDING = 1e-12;

  /** Bounds that cross by more than this share show that one of them is wrong. */
  private static final double CROSSING = 5e-8;

  /** Says that a program over some scenarios has no least cost. */
  static final class UnboundedProgram extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** The game that is solved, and the same before any worst case was replaced by its dual. */
  final RobustGame game;

  private final RobustGame plain;
  private final Run run;
  private final boolean reports;
  final Scenario legal;

  /** Whether LPs are solved in rationals. */
  boolean exact;

  double upper = Double.POSITIVE_INFINITY;
  double lower = Double.NEGATIVE_INFINITY;
  @Nullable RobustStrategy strategy;

  /** The scenarios that prove the lower bound. */
  List<Scenario> proof = List.of();

  /** The scenarios from which a new attempt, or a resumed run, should start. */
  List<Scenario> seeds = new ArrayList<>();

  RobustBounds(RobustGame game, RobustGame plain, boolean reports, Run run) {
    this.game = game;
    this.plain = plain;
    this.reports = reports;
    this.run = run;
    legal = game.set().worst(new double[game.set().size()], run);
  }

  /** Returns the difference that the run's gap allows between two bounds of this size. */
  double gap(double cost) {
    return Math.max(run.options().gap() * Math.max(1, Math.abs(cost)), ROUNDING * Math.abs(cost));
  }

  /** Returns the proving scenarios. Where the rows need none, any play will do. */
  List<Scenario> proofOrAnyPlay() {
    return proof.isEmpty() ? List.of(legal) : proof;
  }

  boolean isLost() {
    return lower == Double.POSITIVE_INFINITY;
  }

  boolean isClosed() {
    return isLost() || (Double.isFinite(upper) && upper - lower <= gap(upper));
  }

  /** Takes a strategy if it guarantees less than the one in hand. */
  void offer(double cost, Rational[] move, List<AffineRule> rules, String source) {
    if (cost < upper) {
      try (Run overtime = Overtime.after(run, GRACE_SECONDS)) {
        if (!FirstMoveCheck.breaches(plain, move, legal, exact ? 0 : MISS, overtime).isEmpty()) {
          throw new Imprecision("a first move breaks a row in its worst case");
        }
      }
      upper = cost;
      strategy = new RobustStrategy(game, move, rules, exact);
      changed(source);
    }
  }

  /** Takes a lower bound. That the game is lost is believed only from rationals. */
  void raise(double bound, Collection<Scenario> proving) {
    if (bound > lower) {
      seeds = new ArrayList<>(proving);
      if (bound == Double.POSITIVE_INFINITY && !exact) {
        throw new Imprecision("the game seems to be lost");
      }
      lower = bound;
      proof = List.copyOf(proving);
      changed("scenarios");
    }
  }

  private void changed(String source) {
    if (strategy != null && lower - upper > CROSSING * Math.max(1, Math.abs(upper))) {
      upper = Double.POSITIVE_INFINITY;
      lower = Double.NEGATIVE_INFINITY;
      strategy = null;
      throw new Imprecision("the bounds have crossed");
    }
    if (reports) {
      int sign = game.model().sense().sign();
      run.report(sign * upper, sign * Math.min(lower, upper), source);
    }
  }

  /** Solves a program as an LP, which bounds the game, and returns false if that is lost. */
  boolean raiseByLp(TreeProgram program, Run within) {
    program.releaseIntegers();
    Status status = program.solve(within);
    if (status == Status.UNBOUNDED) {
      throw new UnboundedProgram();
    }
    if (status == Status.INFEASIBLE) {
      raise(Double.POSITIVE_INFINITY, program.scenarios());
    } else if (program.cost() > lower) {
      raise(program.cost(), program.bindingScenarios());
    }
    return status == Status.OPTIMAL;
  }

  /** Solves a program as a MILP below a cutoff, and returns its best integers, if it has any. */
  Rational @Nullable [] raiseByMilp(TreeProgram program, double cutoff, double gap, Run within) {
    Answer whole = program.solveWhole(cutoff, gap, within);
    if (whole.status() == Status.UNBOUNDED) {
      throw new UnboundedProgram();
    }
    double bound = whole.status() == Status.INFEASIBLE ? cutoff : whole.bound();
    if (!Double.isNaN(bound)) {
      raise(Math.min(bound, cutoff), program.scenarios());
    }
    if (!Double.isFinite(whole.objective()) && whole.status() == Status.LIMIT) {
      throw new LimitException("the MILP over the scenarios was not solved");
    }
    return Double.isFinite(whole.objective()) ? program.integersOf(whole) : null;
  }

  /**
   * Solves a program with its integers, and returns its first move, or null if the game is lost. A
   * move that a MILP has found by the time the run stops is still completed.
   */
  Rational @Nullable [] raiseBy(TreeProgram program, Run within) {
    if (!raiseByLp(program, within)) {
      return null;
    }
    if (program.hasIntegers()) {
      Rational[] integers =
          raiseByMilp(program, Double.POSITIVE_INFINITY, run.options().gap() / 2, within);
      if (integers == null) {
        return null;
      }
      program.fixIntegers(integers);
      try (Run overtime = Overtime.after(within, GRACE_SECONDS)) {
        if (program.solve(overtime) != Status.OPTIMAL) {
          throw new Imprecision("the MILP's integers leave no solution");
        }
      }
    }
    return program.firstMove();
  }
}
