package org.orthant.internal.pivot;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.Problem;
import org.orthant.internal.pivot.simplex.RatioTest.Exit;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.pivot.simplex.State;
import org.orthant.internal.pivot.simplex.Tolerance;
import org.orthant.label.LabelOptions.Ties;

/**
 * Checks that a path is legal, by following it with a fresh factorisation of each basis. Every
 * entering variable must improve the objective. Every basis must be feasible, which shows that the
 * leaving variable had the minimum ratio. The last basis must be optimal.
 *
 * <p>The last objective is also compared with the known optimum, because many gains that are each
 * below the tolerance can add up to a real difference.
 */
public final class Replay {
  /** The fresh values may differ this much from those that the search judged by the tolerance. */
  private static final double LEEWAY = 2;

  private final Job job;
  private final double optimum;
  private final boolean mayWorsen;
  private final BooleanSupplier late;
  private final Simplex simplex;
  private final double[] column;
  private @Nullable List<Move> lastLegal;
  private List<Double> lastObjectives = List.of();

  /**
   * @param optimum the model's optimal objective
   * @param mayWorsen whether an entering variable needs only to change the objective
   * @param late once true, factorisations are updated between fresh ones, which is faster
   */
  public Replay(Job job, double optimum, boolean mayWorsen, BooleanSupplier late) {
    this.job = job;
    this.optimum = optimum;
    this.mayWorsen = mayWorsen;
    this.late = late;
    simplex = job.atStart();
    column = new double[job.lp().m];
  }

  public boolean isLegal(List<Move> path) {
    return objectives(path).isPresent();
  }

  /** Checks a path with updated factorisations, which is faster but may pass a spoilt one. */
  boolean seemsLegal(List<Move> path) {
    return follow(path, () -> true).isPresent();
  }

  /** Returns the model's objective at each basis of a path, or nothing if the path is not legal. */
  public Optional<List<Double>> objectives(List<Move> path) {
    if (!path.equals(lastLegal)) {
      Optional<List<Double>> objectives = follow(path, late);
      if (objectives.isEmpty()) {
        return objectives;
      }
      lastLegal = path;
      lastObjectives = objectives.get();
    }
    return Optional.of(lastObjectives);
  }

  private Optional<List<Double>> follow(List<Move> path, BooleanSupplier quick) {
    simplex.moveTo(job.start());
    List<Double> objectives = new ArrayList<>();
    objectives.add(job.moves().objective(simplex));
    for (Move move : path) {
      if (!mayEnter(move.entering()) || !mayLeave(move)) {
        return Optional.empty();
      }
      if (quick.getAsBoolean()) {
        simplex.pivot(move, column);
      } else {
        simplex.pivotAndRefactorise(move);
      }
      if (!simplex.isFeasible()) {
        return Optional.empty();
      }
      objectives.add(job.moves().objective(simplex));
    }
    for (int v = 0; v < simplex.states.length; v++) {
      if (simplex.gain(v) > simplex.lp.leastGain[v] * LEEWAY) {
        return Optional.empty();
      }
    }
    return job.moves().attains(simplex, optimum) ? Optional.of(objectives) : Optional.empty();
  }

  private boolean mayEnter(int v) {
    double gain = mayWorsen ? Math.abs(simplex.gain(v)) : simplex.gain(v);
    return gain > simplex.lp.leastGain[v] / LEEWAY;
  }

  private boolean mayLeave(Move move) {
    int v = move.entering();
    if (!move.isFlip() && simplex.states[move.leaving()] != State.BASIC) {
      return false;
    }
    simplex.column(v, column);
    double rate = Problem.direction(simplex.states[v], simplex.reducedCosts[v]);
    rate *= move.isFlip() ? 1 : column[simplex.position[move.leaving()]];
    Problem lp = simplex.lp;
    double bound = rate > 0 ? lp.upper[move.leaving()] : lp.lower[move.leaving()];
    if (Math.abs(rate) <= Tolerance.BLOCK || lp.valueAt(move.leaving(), move.rest()) != bound) {
      return false;
    }
    if (job.ties() == Ties.ANY) {
      return true;
    }
    List<Exit> lowest = simplex.exits(v, column, Ties.INDEX);
    return !lowest.isEmpty()
        && lp.number[lowest.get(0).move().leaving()] >= lp.number[move.leaving()];
  }
}
