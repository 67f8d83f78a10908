package org.orthant.internal.exact;

import java.math.BigInteger;
import java.util.Arrays;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.LimitException;

/** Solves the LP that was written, decimal for decimal. The caller has chosen the method. */
public final class ExactSolver {
  private ExactSolver() {}

  public static Answer solve(Model model, Run run) {
    try {
      return answer(model, ExactLp.of(model, run).solve(run), run);
    } catch (LimitException stopped) {
      return new Answer(Status.LIMIT);
    }
  }

  private static Answer answer(Model model, ExactSolution solution, Run run) {
    Answer answer = new Answer(solution.status());
    if (solution.status() == Status.INFEASIBLE) {
      return answer.duals(direction(solution.duals()));
    }
    answer.exactValues(solution.point().toList(run));
    if (solution.status() == Status.UNBOUNDED) {
      return answer.ray(direction(solution.ray()));
    }
    int sign = model.sense().sign();
    return answer
        .exact(ExactLp.objective(model, solution.objective()))
        .duals(Arrays.stream(solution.duals().toDoubles()).map(y -> sign * y).toArray())
        .reducedCosts(
            Arrays.stream(solution.reducedCosts().toDoubles()).map(d -> sign * d).toArray());
  }

  /** Scales a vector to a largest size of one. */
  private static double[] direction(Fractions vector) {
    BigInteger[] numerators = vector.numerators();
    return new Fractions(numerators, Fractions.largest(numerators)).toDoubles();
  }
}
