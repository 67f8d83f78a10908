package org.orthant.internal.pivot.simplex;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.orthant.internal.check.Recheck;
import org.orthant.internal.exact.ExactSolver;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.LimitException;

/**
 * Verifies on the untouched model what the {@link FirstSolve} claims: that the LP is infeasible,
 * unbounded or solved. No scaling brings every LP's numbers near to 1, so the tolerances can hide a
 * violation, a gain or a blocking entry. Where the claim's proof fails in the model's units, the
 * exact simplex decides.
 */
public final class Verdicts {
  /** Up to this many rows the exact simplex is quick, so every doubt is worth its time. */
  private static final int SMALL_ROWS = 300;

  private final ScaledModel scaled;
  private final Model model;
  private final Problem lp;
  private final Run run;
  private final Recheck recheck;

  public Verdicts(ScaledModel scaled, Run run) {
    this.scaled = scaled;
    this.model = scaled.model;
    this.lp = scaled.problem;
    this.run = run;
    recheck = lp.m <= SMALL_ROWS ? Recheck.strict(model) : Recheck.usual(model);
  }

  /** Throws unless the LP is infeasible, as phase 1 found with these multipliers of the rows. */
  public void requireInfeasible(double[] farkas) {
    double[] multipliers = new double[lp.m];
    Arrays.setAll(multipliers, i -> denoised(farkas[i]) / scaled.unit[lp.n + i]);
    if (!recheck.provesInfeasible(normalised(multipliers))
        && exactly().status() != Status.INFEASIBLE) {
      throw FirstSolve.illConditioned();
    }
  }

  /** Returns the verdict on an LP in which phase 2 found a ray, or throws if it has an optimum. */
  public Status ofRay(Simplex end, double[] ray) {
    double[] direction = new double[lp.n];
    Arrays.setAll(direction, j -> ray[j] * scaled.unit[j]);
    if (isFeasible(end) && recheck.provesUnbounded(normalised(direction))) {
      return Status.UNBOUNDED;
    }
    Status status = exactly().status();
    if (status == Status.OPTIMAL) {
      throw FirstSolve.illConditioned();
    }
    return status;
  }

  /** Returns the verdict on an LP in which phase 2 ended, or throws if the optimum is elsewhere. */
  public Status ofOptimum(Simplex end) {
    double[] duals = new double[lp.m];
    int sign = model.sense().sign();
    Arrays.setAll(
        duals, i -> sign * scaled.perUnit(lp.n + i, denoised(end.reducedCosts[lp.n + i])));
    OptionalDouble bound = recheck.dualBound(duals);
    if (bound.isPresent() && scaled.attains(end, bound.getAsDouble()) && isFeasible(end)) {
      return Status.OPTIMAL;
    }
    Answer answer = exactly();
    if (answer.status() == Status.OPTIMAL && !scaled.attains(end, answer.objective())) {
      throw FirstSolve.illConditioned();
    }
    return answer.status();
  }

  /** A column is first moved within its bounds, so that its rows show what the excess was worth. */
  private boolean isFeasible(Simplex basis) {
    double[] point = new double[lp.n];
    Arrays.setAll(
        point,
        j ->
            Math.max(lp.lower[j], Math.min(lp.upper[j], denoised(basis.values[j])))
                * scaled.unit[j]);
    return IntStream.range(0, lp.m).allMatch(i -> recheck.rowHolds(model.rows(), i, point));
  }

  private Answer exactly() {
    Answer answer = ExactSolver.solve(model, run);
    if (answer.status() == Status.LIMIT) {
      throw new LimitException("a limit came before a doubtful verdict was settled");
    }
    return answer;
  }

  private static double denoised(double value) {
    return Math.abs(value) <= Tolerance.ZERO ? 0 : value;
  }

  private static double[] normalised(double[] vector) {
    double largest = Arrays.stream(vector).map(Math::abs).max().orElse(0);
    return largest == 0 ? vector : Arrays.stream(vector).map(entry -> entry / largest).toArray();
  }
}
