package org.orthant.internal.exact;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.exact.ExactLp.Variable;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * One solve of an {@link ExactLp}. Floating point does as much of the pivoting as it can, and the
 * exact {@link RationalSimplex} gives the verdict (Applegate, Cook, Dash and Espinoza, "Exact
 * solutions to linear programming problems").
 */
final class GuidedSolve {

  private final ExactLp lp;
  private final Run run;
  private boolean knownFeasible;
  private boolean knownBounded;

  GuidedSolve(ExactLp lp, Run run) {
    this.lp = lp;
    this.run = run;
  }

  /** Statuses that are {@code promising} are tried as they stand before CLP is called. */
  ExactSolution solve(boolean promising) {
    for (int v = 0; v < lp.size(); v++) {
      Variable variable = lp.variable(v);
      if (variable.lower != null
          && variable.upper != null
          && variable.lower.compareTo(variable.upper) > 0) {
        return ExactSolution.infeasible(
            new Fractions(Fractions.zeros(lp.rowCount()), BigInteger.ONE));
      }
    }
    boolean small = (long) lp.rowCount() * lp.columnCount() <= ExactTuning.SMALL_AREA;
    if (small || promising) {
      ExactSolution solution =
          new RationalSimplex(lp, run).solve(small ? ExactTuning.SMALL_PIVOTS : 0);
      if (solution != null) {
        run.countLpSolves(1);
        return solution;
      }
    }
    return solveWithGuide();
  }

  private ExactSolution solveWithGuide() {
    Guide guide = new Guide(lp, run);
    LpStatus status = guide.propose();
    for (int round = 0; ; round++) {
      if (status == LpStatus.INFEASIBLE && !knownFeasible) {
        ExactSolution refutation = refute();
        if (refutation != null) {
          return refutation;
        }
      }
      if (status == LpStatus.UNBOUNDED && !knownBounded) {
        ExactSolution escape = escape();
        if (escape != null) {
          return escape;
        }
      }
      RationalSimplex simplex = new RationalSimplex(lp, run);
      if (round == ExactTuning.REFINEMENTS) {
        return Objects.requireNonNull(simplex.solve(Long.MAX_VALUE));
      }
      ExactSolution solution =
          simplex.solve(status == LpStatus.OPTIMAL ? 0 : ExactTuning.PIVOTS_PER_ROUND);
      if (solution != null) {
        return solution;
      }
      status = guide.refine(simplex.values(), simplex.reducedCosts());
    }
  }

  /**
   * Minimises the sum of the rows' violations, which always has an optimum. Its duals refute the
   * program; or else this returns null and leaves feasible statuses.
   */
  private @Nullable ExactSolution refute() {
    ExactLp elastic = elasticCopy();
    ExactSolution least = solveBounded(elastic, true);
    for (int j = 0; j < lp.columnCount(); j++) {
      lp.columns.get(j).status = elastic.columns.get(j).status;
    }
    for (int i = 0; i < lp.rowCount(); i++) {
      int first = lp.columnCount() + 2 * i;
      boolean stretched =
          elastic.columns.get(first).status == Clp.BASIC
              || elastic.columns.get(first + 1).status == Clp.BASIC;
      lp.activities.get(i).status = stretched ? Clp.BASIC : elastic.activities.get(i).status;
    }
    knownFeasible = least.objective().isZero();
    return knownFeasible ? null : ExactSolution.infeasible(least.duals());
  }

  /**
   * Minimises the costs over the directions of size at most one that meet no bound. If one
   * improves, only feasibility is left to decide; or else this returns null.
   */
  private @Nullable ExactSolution escape() {
    ExactLp cone = lp.copy();
    for (int v = 0; v < cone.size(); v++) {
      Variable variable = cone.variable(v);
      boolean boxed = v < cone.columnCount();
      variable.lower =
          variable.lower != null ? Rational.ZERO : boxed ? Rational.ONE.negate() : null;
      variable.upper = variable.upper != null ? Rational.ZERO : boxed ? Rational.ONE : null;
    }
    ExactSolution steepest = solveBounded(cone, true);
    knownBounded = steepest.objective().isZero();
    if (knownBounded) {
      return null;
    }
    ExactLp costless = lp.copy();
    costless.columns.forEach(column -> column.cost = Rational.ZERO);
    costless.warm = true;
    ExactSolution any = solveBounded(costless, knownFeasible);
    return any.status() == Status.OPTIMAL
        ? ExactSolution.unbounded(any.point(), steepest.point())
        : any;
  }

  private ExactSolution solveBounded(ExactLp auxiliary, boolean feasible) {
    GuidedSolve solve = new GuidedSolve(auxiliary, run);
    solve.knownFeasible = feasible;
    solve.knownBounded = true;
    return solve.solveWithGuide();
  }

  private ExactLp elasticCopy() {
    ExactLp elastic = new ExactLp();
    for (Variable column : lp.columns) {
      elastic.addColumn(column.lower, column.upper, Rational.ZERO);
    }
    for (int i = 0; i < lp.rowCount(); i++) {
      SparseVector row = lp.rows.get(i);
      BigInteger largest = Fractions.largest(row.values());
      int[] indices = Arrays.copyOf(row.indices(), row.size() + 2);
      BigInteger[] values = Arrays.copyOf(row.values(), row.size() + 2);
      for (int k = row.size(); k < indices.length; k++) {
        indices[k] = elastic.addColumn(Rational.ZERO, null, Rational.ONE);
        values[k] = k == row.size() ? largest : largest.negate();
      }
      Variable activity = lp.activities.get(i);
      elastic.rows.add(new SparseVector(indices, values));
      elastic.scales.add(lp.scales.get(i));
      elastic.activities.add(new Variable(activity.lower, activity.upper, Clp.BASIC));
    }
    return elastic;
  }
}
