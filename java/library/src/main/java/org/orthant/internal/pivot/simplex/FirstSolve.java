package org.orthant.internal.pivot.simplex;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pivot.simplex.RatioTest.Exit;
import org.orthant.internal.run.Run;
import org.orthant.label.LabelOptions.Ties;
import org.orthant.run.LimitException;

/**
 * The two phases of a cautious primal simplex method, which give the verdict, the start and a first
 * path. Phase 1 minimises the sum of infeasibilities.
 *
 * <p>A path must be legal, so bounds cannot be perturbed or shifted. The method instead prefers
 * large pivots, breaks ties by a {@link Perturbation}, chooses at random after it meets a basis
 * twice, and goes back to the last sound basis if a fresh factorisation shows that rounding has led
 * it astray.
 */
public final class FirstSolve {
  private static final int MAX_RETREATS = 200;

  /** The entering variables that are tried for a steady pivot before the steadiest is taken. */
  private static final int TRIES = 50;

  /** The pivots that are chosen at random after a cycle or a retreat. */
  private static final int RANDOM_PIVOTS = 30;

  private final Simplex simplex;
  private final Problem lp;
  private final Run run;
  private final Effort effort;
  private final double[] column;
  private final double[] scores;
  private final EdgeWeights weights;
  private final Perturbation perturbation;
  private final SplittableRandom random = new SplittableRandom(0);
  private final Set<Long> seen = new HashSet<>();
  private final List<Move> path = new ArrayList<>();
  private byte[] soundBasis;
  private int soundLength;
  private int retreats;
  private int randomPivots;
  private double[] proof;

  /** Moves {@code simplex}, which must not be singular. Either phase throws if the run stops. */
  public FirstSolve(Simplex simplex, Run run, Effort effort) {
    this.simplex = simplex;
    this.lp = simplex.lp;
    this.run = run;
    this.effort = effort;
    column = new double[lp.m];
    scores = new double[lp.size()];
    weights = new EdgeWeights(simplex, run);
    perturbation = new Perturbation(simplex);
    soundBasis = simplex.states.clone();
    proof = new double[lp.size()];
  }

  /** Moves to a feasible basis, or returns false if there is none. */
  public boolean phaseOne() {
    double[] cost = new double[lp.size()];
    while (true) {
      run.throwIfStopped();
      boolean infeasible = priceInfeasibilities(cost);
      Exit exit = infeasible ? choose(Ties.ANY, true) : null;
      if (exit != null) {
        Move move = exit.move();
        int side = (int) cost[move.leaving()];
        byte rest = side == 0 ? move.rest() : lp.rest(move.leaving(), side > 0);
        pivot(exit, new Move(move.entering(), move.leaving(), rest));
      } else if (simplex.isFresh()) {
        proof = new double[lp.m];
        Arrays.setAll(proof, i -> simplex.reducedCosts[lp.n + i] - cost[lp.n + i]);
        simplex.setCost(lp.cost);
        return simplex.isFeasible();
      } else {
        simplex.refactorise();
      }
      keepOrRetreat(!simplex.isSingular());
    }
  }

  /** Moves from a feasible basis to an optimal one and returns the path, or null if unbounded. */
  public @Nullable List<Move> phaseTwo(Ties ties) {
    while (!(simplex.isFresh() && simplex.isOptimal())) {
      run.throwIfStopped();
      Exit exit = choose(ties, false);
      if (exit != null) {
        pivot(exit, exit.move());
      } else if (simplex.isFresh()) {
        return null;
      } else {
        simplex.refactorise();
      }
      keepOrRetreat(simplex.isFeasible());
    }
    return path;
  }

  /** Returns the pivots that lead to the present basis. */
  public int length() {
    return path.size();
  }

  /** Returns the rows' multipliers after phase 1, or each variable's rate on phase 2's ray. */
  public double[] proof() {
    return proof;
  }

  public static LimitException illConditioned() {
    return new LimitException("the LP is too ill-conditioned for a path in floating point");
  }

  /** Lets each infeasible variable block only at the bound that it violates, and prices it. */
  private boolean priceInfeasibilities(double[] cost) {
    Arrays.fill(cost, 0);
    boolean any = false;
    RatioTest test = simplex.ratioTest;
    for (int p = 0; p < lp.m; p++) {
      int v = simplex.basic[p];
      int side = simplex.violation(v, 10 * Tolerance.TIE);
      if (side != 0) {
        test.up[p] = side < 0 ? lp.lower[v] - simplex.values[v] : Double.POSITIVE_INFINITY;
        test.down[p] = side > 0 ? lp.upper[v] - simplex.values[v] : Double.NEGATIVE_INFINITY;
        cost[v] = side;
        any = true;
      }
    }
    simplex.setCost(cost);
    return any;
  }

  /** Returns a move and leaves its column in {@link #column}; null at the optimum or at a ray. */
  private @Nullable Exit choose(Ties ties, boolean phaseOne) {
    for (int v = 0; v < scores.length; v++) {
      boolean improves = phaseOne ? simplex.gain(v) > Tolerance.BLOCK : simplex.improves(v);
      scores[v] = !improves ? -1 : randomPivots > 0 ? random.nextDouble() : weights.score(v);
    }
    Exit steadiest = null;
    int tries = 0;
    for (int v = takeBest(); v >= 0 && tries < TRIES; v = takeBest()) {
      simplex.column(v, column);
      List<Exit> exits = simplex.exits(v, column, ties);
      if (exits.isEmpty() && !phaseOne) {
        proof = ray(v);
        return null;
      }
      if (!exits.isEmpty()) {
        Exit exit = perturbation.choose(exits);
        if (steadiness(exit) >= Tolerance.STEADY) {
          return exit;
        }
        steadiest =
            steadiest == null || steadiness(exit) > steadiness(steadiest) ? exit : steadiest;
        tries++;
      }
    }
    if (steadiest != null) {
      simplex.column(steadiest.move().entering(), column);
    }
    return steadiest;
  }

  private double[] ray(int entering) {
    double[] ray = new double[lp.size()];
    ray[entering] = Problem.direction(simplex.states[entering], simplex.reducedCosts[entering]);
    for (int p = 0; p < lp.m; p++) {
      ray[simplex.basic[p]] = ray[entering] * column[p];
    }
    return ray;
  }

  /** Returns the pivot's size, but less if it would enlarge the leaving variable's violation. */
  private double steadiness(Exit exit) {
    if (exit.position() < 0) {
      return exit.size();
    }
    RatioTest test = simplex.ratioTest;
    double violation = Math.max(-test.up[exit.position()], test.down[exit.position()]);
    boolean enlarges = exit.step() == 0 && violation > exit.size() * 10 * Tolerance.TIE;
    return enlarges ? Math.min(1, exit.size()) * Tolerance.STEADY : exit.size();
  }

  private int takeBest() {
    int best = -1;
    double top = -1;
    for (int v = 0; v < scores.length; v++) {
      if (scores[v] > top) {
        top = scores[v];
        best = v;
      }
    }
    if (best >= 0) {
      scores[best] = -1;
    }
    return best;
  }

  private void pivot(Exit exit, Move move) {
    perturbation.beforePivot(exit, column);
    weights.beforePivot(move, column);
    simplex.pivot(move, column);
    path.add(move);
    effort.addPivots(1);
    randomPivots = seen.add(simplex.hash()) ? Math.max(0, randomPivots - 1) : RANDOM_PIVOTS;
  }

  private void keepOrRetreat(boolean sound) {
    if (sound) {
      if (simplex.isFresh()) {
        soundBasis = simplex.states.clone();
        soundLength = path.size();
      }
      return;
    }
    if (++retreats > MAX_RETREATS) {
      throw illConditioned();
    }
    path.subList(soundLength, path.size()).clear();
    simplex.moveTo(soundBasis);
    weights.measure();
    randomPivots = RANDOM_PIVOTS;
  }
}
