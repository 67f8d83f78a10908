package org.orthant.internal.pivot.simplex;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.orthant.internal.pivot.simplex.RatioTest.Exit;

/**
 * Chooses among tied leaving variables so that a degenerate vertex is left in few pivots, after
 * Wolfe, "A Technique for Resolving Degeneracy in Linear Programming". Each basic variable at a
 * bound is imagined to lie a random, infinitesimal distance from it, called its room. The variable
 * that would then block first leaves. The true values never change, so each pivot is legal.
 */
final class Perturbation {
  /** A tied pivot element below this share of the largest is passed over. */
  private static final double LEAST_SHARE = 0.01;

  private final Simplex simplex;
  private final SplittableRandom random = new SplittableRandom(0);

  /** The room of each variable, or nothing positive where none is drawn yet. */
  private final double[] room;

  Perturbation(Simplex simplex) {
    this.simplex = simplex;
    room = new double[simplex.states.length];
  }

  /** Returns the exit that would block first. */
  Exit choose(List<Exit> exits) {
    double largest = 0;
    for (Exit exit : exits) {
      largest = Math.max(largest, exit.size());
    }
    Exit first = null;
    for (Exit exit : exits) {
      if (exit.size() >= LEAST_SHARE * largest && (first == null || step(exit) < step(first))) {
        first = exit;
      }
    }
    return first == null ? exits.get(0) : first;
  }

  /** Takes the infinitesimal step of an exit that the simplex is about to take. */
  void beforePivot(Exit exit, double[] column) {
    if (exit.step() * exit.size() > Tolerance.TIE) {
      Arrays.fill(room, 0);
      return;
    }
    int entering = exit.move().entering();
    double step = step(exit);
    int direction = Problem.direction(simplex.states[entering], simplex.reducedCosts[entering]);
    for (int p = 0; p < column.length; p++) {
      if (column[p] != 0) {
        boolean atUpper = simplex.ratioTest.up[p] < -simplex.ratioTest.down[p];
        int v = simplex.basic[p];
        room[v] = room(v) + (atUpper ? -step : step) * direction * column[p];
      }
    }
    room[entering] = step;
  }

  /** A fixed variable never returns once it has left, so it is the best to leave. */
  private double step(Exit exit) {
    int v = exit.move().leaving();
    return simplex.lp.isFixed(v) ? 0 : room(v) / exit.size();
  }

  private double room(int v) {
    if (!(room[v] > 0)) {
      room[v] = 1 + random.nextDouble();
    }
    return room[v];
  }
}
