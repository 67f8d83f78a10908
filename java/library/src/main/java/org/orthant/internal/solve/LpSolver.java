package org.orthant.internal.solve;

import java.util.Optional;
import java.util.OptionalDouble;
import org.orthant.internal.check.Recheck;
import org.orthant.internal.exact.ExactSolver;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Status;

/**
 * Solves an LP by CLP and believes only what checks on the model itself. A verdict that does not
 * gets a second try with tight tolerances, and then the exact simplex decides.
 */
final class LpSolver {
  /** CLP's primal and dual tolerance on the second try. */
  private static final double TIGHT_TOLERANCE = 1e-10;

  /** Doubles cannot close a smaller gap, whatever the user asks for. */
  private static final double LEAST_GAP = 1e-12;

  private final Model model;
  private final Run run;
  private final Recheck recheck;

  private LpSolver(Model model, Run run) {
    this.model = model;
    this.run = run;
    this.recheck = Recheck.forProgram(model);
  }

  static Answer solve(Model model, Run run) {
    return new LpSolver(model, run).byClp().orElseGet(() -> ExactSolver.solve(model, run));
  }

  private Optional<Answer> byClp() {
    try (Clp clp = new Clp(LinearProgram.of(model))) {
      Optional<Answer> answer = checked(clp, clp.solve(Clp.Algorithm.PRESOLVE_DUAL, run));
      if (answer.isPresent()) {
        return answer;
      }
      clp.configure(TIGHT_TOLERANCE, TIGHT_TOLERANCE, false);
      return checked(clp, clp.solve(Clp.Algorithm.PRIMAL, run));
    }
  }

  private Optional<Answer> checked(Clp clp, LpStatus status) {
    return switch (status) {
      case OPTIMAL -> optimal(clp);
      case INFEASIBLE ->
          Optional.of(clp.farkas())
              .filter(recheck::provesInfeasible)
              .map(farkas -> new Answer(Status.INFEASIBLE).duals(farkas));
      case UNBOUNDED ->
          Optional.of(clp.ray())
              .filter(ray -> recheck.provesUnbounded(ray) && isFeasible(clp.values()))
              .map(ray -> new Answer(Status.UNBOUNDED).values(clp.values()).ray(ray));
      case STOPPED -> Optional.of(unfinished(clp));
      case FAILED -> Optional.empty();
    };
  }

  private Optional<Answer> optimal(Clp clp) {
    double[] point = clp.values();
    double[] duals = inModelSense(clp.duals());
    double objective = model.objectiveAt(point);
    OptionalDouble bound = recheck.dualBound(duals);
    double gap = Math.max(LEAST_GAP, run.options().gap()) * Math.max(1, Math.abs(objective));
    if (!isFeasible(point) || bound.isEmpty() || Math.abs(objective - bound.getAsDouble()) > gap) {
      return Optional.empty();
    }
    int sign = model.sense().sign();
    return Optional.of(
        new Answer(Status.OPTIMAL)
            .bounds(objective, sign * Math.min(sign * objective, sign * bound.getAsDouble()))
            .values(point)
            .duals(duals)
            .reducedCosts(inModelSense(clp.reducedCosts())));
  }

  private Answer unfinished(Clp clp) {
    double[] point = clp.values();
    double bound = Recheck.strict(model).dualBound(inModelSense(clp.duals())).orElse(Double.NaN);
    Answer answer = new Answer(Status.LIMIT);
    return isFeasible(point)
        ? answer.bounds(model.objectiveAt(point), bound).values(point)
        : answer.bounds(Double.NaN, bound);
  }

  private boolean isFeasible(double[] point) {
    return recheck.violation(point).isEmpty();
  }

  private double[] inModelSense(double[] multipliers) {
    for (int k = 0; k < multipliers.length; k++) {
      multipliers[k] *= model.sense().sign();
    }
    return multipliers;
  }
}
