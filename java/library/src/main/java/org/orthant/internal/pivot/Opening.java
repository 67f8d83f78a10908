package org.orthant.internal.pivot;

import java.util.List;
import java.util.Optional;
import org.orthant.internal.pivot.moves.Moves;
import org.orthant.internal.pivot.simplex.Effort;
import org.orthant.internal.pivot.simplex.FirstSolve;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.ScaledModel;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.pivot.simplex.Verdicts;
import org.orthant.internal.run.Run;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Variant;
import org.orthant.model.Status;

/**
 * What comes before any search: the start, the verdict on the LP, and a first path if it has an
 * optimum.
 *
 * @param status {@code OPTIMAL}, {@code INFEASIBLE} or {@code UNBOUNDED}
 * @param start the states where paths begin, unless no basis is feasible for this simplex method
 * @param phaseOneLength the pivots that phase 1 made
 * @param end where the first solve ended, which is optimal if the status is
 * @param path leads from the start to {@code end} if that is optimal
 */
public record Opening(
    Status status, Optional<byte[]> start, int phaseOneLength, Simplex end, List<Move> path) {

  /**
   * Finds a start unless the options give one, and solves the LP from there.
   *
   * @throws InputException if no path may begin at the given start
   * @throws LimitException if the run stops, or the LP is too ill-conditioned
   */
  public static Opening find(Moves moves, LabelOptions options, Run run, Effort effort) {
    ScaledModel scaled = moves.scaled;
    Simplex simplex =
        options
            .start()
            .map(moves::open)
            .orElseGet(() -> new Simplex(moves.problem, moves.slackBasis()));
    if (scaled.problem.hasCrossedBounds()) {
      return withoutStart(Status.INFEASIBLE, 0, simplex);
    }
    Verdicts verdicts = new Verdicts(scaled, run);
    boolean primal = moves.variant() == Variant.PRIMAL;
    int phaseOneLength = 0;
    if (!simplex.isFeasible()) {
      FirstSolve phaseOne = new FirstSolve(simplex, run, effort);
      boolean feasible = phaseOne.phaseOne();
      phaseOneLength = phaseOne.length();
      if (!feasible && primal) {
        verdicts.requireInfeasible(phaseOne.proof());
        return withoutStart(Status.INFEASIBLE, phaseOneLength, simplex);
      } else if (!feasible) {
        return withoutStart(whyNoOptimum(scaled, run, effort), phaseOneLength, simplex);
      }
    }
    byte[] start = simplex.states.clone();
    FirstSolve solve = new FirstSolve(simplex, run, effort);
    List<Move> path = solve.phaseTwo(options.ties());
    Status status;
    if (path == null) {
      status = primal ? verdicts.ofRay(simplex, solve.proof()) : whyNoOptimum(scaled, run, effort);
    } else {
      status = verdicts.ofOptimum(primal ? simplex : inModel(moves, simplex));
    }
    if (status == Status.OPTIMAL || (status == Status.UNBOUNDED && primal)) {
      return new Opening(
          status, Optional.of(start), phaseOneLength, simplex, path == null ? List.of() : path);
    }
    return withoutStart(status, phaseOneLength, simplex);
  }

  private static Opening withoutStart(Status status, int phaseOneLength, Simplex end) {
    return new Opening(status, Optional.empty(), phaseOneLength, end, List.of());
  }

  /** Lets the primal method decide on an LP whose dual has no optimum, and prove its verdict. */
  private static Status whyNoOptimum(ScaledModel scaled, Run run, Effort effort) {
    Status status =
        find(Moves.of(scaled.model, Variant.PRIMAL), LabelOptions.defaults(), run, effort).status;
    if (status == Status.OPTIMAL) {
      throw FirstSolve.illConditioned();
    }
    return status;
  }

  /** Factorises the last basis in the model, where its verdict is checked. */
  private static Simplex inModel(Moves moves, Simplex end) {
    Simplex own = new Simplex(moves.scaled.problem, moves.modelStates(end.states));
    if (own.isSingular() || !moves.attains(end, moves.scaled.objective(own.objective()))) {
      throw FirstSolve.illConditioned();
    }
    return own;
  }
}
