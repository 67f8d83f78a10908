package org.orthant.label;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.orthant.label.LabelOptions.Variant;

/**
 * The shortest pivot paths found for one LP, and how much is proved about them. Each path leads
 * from the start to the first optimal basis that it meets, and has been replayed on the model.
 * Immutable. Only Orthant implements this and its nested interfaces, which may gain methods.
 */
public interface Label {
  /** What is known. The last two come with no path. */
  enum Status {
    /** No path is shorter: the lower bound equals the length. */
    SHORTEST,
    /** A shorter path may exist, but none below the lower bound. */
    BEST_FOUND,
    /** The LP has no feasible point. */
    INFEASIBLE,
    /** The objective improves without end. */
    UNBOUNDED
  }

  /** Where a classical rule went from the same start. */
  interface Trace {
    /** Returns its number of pivots, or nothing if it cycled or met a limit. */
    OptionalInt length();

    /** Returns the objective at the start and after each pivot that it made. */
    List<Double> objectives();
  }

  /** One state on a path, with what a learner should choose there. */
  interface Step {
    /** Returns the basis, its features and its candidates. */
    PivotState state();

    /** Returns the pivot that the path takes. */
    Pivot chosen();

    /**
     * Returns the candidates known to begin a shortest path from this state. It is empty where the
     * rest of the path is not proved shortest. See {@link LabelOptions#withOptimalPivots}.
     */
    List<Pivot> optimal();

    /** Returns whether every other candidate is proved to need more pivots. */
    boolean complete();

    /**
     * Returns for each candidate a lower bound on the pivots of a path to the optimum that begins
     * with it, that pivot included. A candidate is refuted if this is above another's upper bound.
     */
    default int[] candidateLower() {
      return state().candidates().stream().mapToInt(candidate -> 1).toArray();
    }

    /**
     * Returns for each candidate the pivots of the shortest such path that was found, or -1 if none
     * was. See {@link LabelOptions#withCandidateBounds}.
     */
    default int[] candidateUpper() {
      return state().candidates().stream().mapToInt(candidate -> -1).toArray();
    }
  }

  /** Returns what is known. */
  Status status();

  /** Returns the number of pivots in each path, or 0 if there is no path. */
  int length();

  /** Returns a length that no path from the start can beat, or 0 if there is no path. */
  int lowerBound();

  /** Returns the optimum in the model's own sense, if there is one. */
  OptionalDouble objective();

  /** Returns the simplex method that the paths belong to. */
  default Variant simplex() {
    return Variant.PRIMAL;
  }

  /**
   * Returns the basis where the paths begin. An infeasible LP has none, and under the dual simplex
   * method neither has an unbounded one.
   */
  Optional<Basis> start();

  /** Returns the pivots that phase 1 made to find the start. They are no part of any path. */
  default int phaseOneLength() {
    return 0;
  }

  /** Returns the last basis of the first path, if there is a path. */
  default Optional<Basis> end() {
    return Optional.empty();
  }

  /** Returns up to {@link LabelOptions#paths} distinct paths. */
  List<List<Pivot>> paths();

  /** Returns the number of all shortest paths, if several were asked for and the count finished. */
  Optional<BigInteger> pathCount();

  /** Returns the objective at the start and after each pivot of the first path. */
  List<Double> objectives();

  /**
   * Returns the classical rules by name, if {@link LabelOptions#withRules(boolean)} asked for them.
   */
  Map<String, Trace> rules();

  /**
   * Returns how many pivots your own rule made, if a limit stopped it. The path then begins with
   * these, and Orthant has completed it.
   */
  default OptionalInt ruleStoppedAfter() {
    return OptionalInt.empty();
  }

  /**
   * Returns one step for each pivot of the first path. Each is computed when the list is asked for
   * it, so a long path takes no more memory than the steps that the caller keeps.
   */
  List<Step> states();

  /** Returns the wall time. */
  double seconds();

  /** Returns the pivots made in all solves, rollouts and searches. */
  long pivots();

  /** Returns the number of rollouts. */
  long rollouts();

  /** Returns how many of the rollouts ran on a GPU. */
  default long gpuRollouts() {
    return 0;
  }

  /** Returns the time inside kernels, summed over threads. */
  default double kernelSeconds() {
    return 0;
  }
}
