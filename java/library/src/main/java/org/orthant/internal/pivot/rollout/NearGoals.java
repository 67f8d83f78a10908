package org.orthant.internal.pivot.rollout;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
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
 * Finds optimal bases that differ from the start in few variables, for rollouts to aim at. A
 * degenerate LP has many optimal bases, and the one where a solve ends is often far from the start.
 *
 * <p>It is a random walk by pivots that keep a basis optimal: a variable without a reduced cost
 * enters by the primal ratio test, or a basic one at a bound leaves by the dual test. Most steps
 * give one variable back the state that it has at the start, and so lead no further away. A goal is
 * only advice, so rounding errors in it do no harm.
 */
final class NearGoals {
  /** One step in this many moves any variable, which lets the walk leave a local minimum. */
  private static final int WANDER = 16;

  /** The most steps of one walk, for each variable that can move where it begins. */
  private static final int STEPS_PER_VARIABLE = 8;

  /** The walk has other pivots to choose from, so it takes none smaller than this. */
  private static final double LEAST_PIVOT = 1e-3;

  private final Job job;
  private final Problem lp;
  private final byte[] start;
  private final Simplex simplex;
  private final SplittableRandom random;
  private final double[] column;
  private final double[] row;
  private final int[] list;

  NearGoals(Job job, byte[] optimum, SplittableRandom random) {
    this.job = job;
    this.random = random;
    lp = job.lp();
    start = job.start();
    simplex = new Simplex(lp, optimum);
    column = new double[lp.m];
    row = new double[lp.size()];
    list = new int[lp.size()];
  }

  /** Goes on from a basis if it is optimal and nearer than {@code within}, and returns whether. */
  boolean jumpTo(byte[] basis, int within) {
    byte[] before = simplex.states.clone();
    simplex.moveTo(basis);
    boolean taken = distance() < within && simplex.isFeasible() && simplex.isOptimal();
    if (!taken) {
      simplex.moveTo(before);
    }
    return taken;
  }

  /**
   * Walks on for up to this many steps, or fewer if few variables can move. Returns the states of
   * the nearest basis on the way.
   */
  byte[] next(int most) {
    int steps = Math.min(most, STEPS_PER_VARIABLE * listMovable(true));
    int distance = distance();
    byte[] nearest = simplex.states.clone();
    int least = distance;
    for (int step = 0; step < steps && simplex.isFeasible() && !job.run().stopped(); step++) {
      int v = choose(random.nextInt(WANDER) == 0);
      v = v < 0 ? choose(true) : v;
      if (v < 0) {
        break;
      }
      Move move = simplex.states[v] == State.BASIC ? leave(v) : enter(v);
      if (move != null) {
        distance -= distance(move);
        simplex.pivot(move, column);
        distance += distance(move);
        job.effort().addPivots(1);
        if (distance <= least) {
          least = distance;
          nearest = simplex.states.clone();
        }
      }
    }
    return nearest;
  }

  /** Returns a variable that can move, and unless {@code any} would return to its start, or -1. */
  private int choose(boolean any) {
    int count = listMovable(any);
    return count == 0 ? -1 : list[random.nextInt(count)];
  }

  private int listMovable(boolean any) {
    int count = 0;
    for (int v = 0; v < list.length; v++) {
      byte state = simplex.states[v];
      if (any || state != start[v]) {
        boolean movable =
            state == State.BASIC
                ? restAt(v) != State.BASIC && (any || restAt(v) == start[v])
                : !lp.isFixed(v) && Math.abs(simplex.reducedCosts[v]) <= Tolerance.TIE;
        if (movable) {
          list[count++] = v;
        }
      }
    }
    return count;
  }

  /** Returns the bound at which a basic variable is, or {@code BASIC} if it is at neither. */
  private byte restAt(int v) {
    double value = simplex.values[v];
    return value - lp.lower[v] <= Tolerance.TIE
        ? State.LOWER
        : lp.upper[v] - value <= Tolerance.TIE ? State.UPPER : State.BASIC;
  }

  private @Nullable Move enter(int v) {
    simplex.column(v, column);
    List<Move> moves = new ArrayList<>();
    for (Exit exit : simplex.exits(v, column, Ties.ANY)) {
      if (exit.size() >= LEAST_PIVOT) {
        moves.add(exit.move());
      }
    }
    return best(moves);
  }

  private @Nullable Move leave(int v) {
    byte rest = restAt(v);
    simplex.row(simplex.position[v], row);
    double side = lp.isFixed(v) ? (random.nextBoolean() ? 1 : -1) : rest == State.LOWER ? 1 : -1;
    List<Move> moves = new ArrayList<>();
    double least = Double.POSITIVE_INFINITY;
    for (int u = 0; u < row.length; u++) {
      if (row[u] != 0 && lp.gain(u, simplex.states[u], -side * row[u]) > Tolerance.BLOCK) {
        double ratio = Math.abs(simplex.reducedCosts[u] / row[u]);
        if (ratio < least - Tolerance.TIE) {
          least = ratio;
          moves.clear();
        }
        if (ratio <= least + Tolerance.TIE && Math.abs(row[u]) >= LEAST_PIVOT) {
          moves.add(new Move(u, v, rest));
        }
      }
    }
    Move move = best(moves);
    if (move != null) {
      simplex.column(move.entering(), column);
    }
    return move;
  }

  /** Returns a random one of the moves that lead nearest to the start. */
  private @Nullable Move best(List<Move> moves) {
    Move best = null;
    double least = Double.POSITIVE_INFINITY;
    for (Move move : moves) {
      int in = move.entering();
      double change =
          (simplex.states[in] == start[in] ? 1 : 0)
              - (move.rest() == start[move.leaving()] ? 1 : 0)
              + random.nextDouble();
      if (change < least) {
        least = change;
        best = move;
      }
    }
    return best;
  }

  /** Returns how many variables must enter, or change their bound, on the way from the start. */
  private int distance() {
    int distance = 0;
    for (int v = 0; v < start.length; v++) {
      distance += distance(v);
    }
    return distance;
  }

  /** Returns what the variables of a move add to that. */
  private int distance(Move move) {
    return distance(move.entering()) + (move.isFlip() ? 0 : distance(move.leaving()));
  }

  private int distance(int v) {
    return start[v] != State.BASIC && simplex.states[v] != start[v] ? 1 : 0;
  }
}
