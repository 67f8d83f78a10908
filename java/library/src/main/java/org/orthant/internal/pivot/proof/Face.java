package org.orthant.internal.pivot.proof;

import static org.orthant.internal.pivot.simplex.Tuning.TUNING;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.orthant.internal.linear.SparseMatrix;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.simplex.Problem;
import org.orthant.internal.pivot.simplex.RatioTest.Exit;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.pivot.simplex.State;
import org.orthant.internal.pivot.simplex.Tolerance;
import org.orthant.label.LabelOptions.Ties;

/**
 * A face of optimal primal or dual solutions, which answers whether a variable can take a given
 * value on it. Each question is a small LP that starts from the basis where the last one ended. The
 * range of every variable over the vertices met so far is kept, and answers many questions with no
 * pivot.
 *
 * <p>When rounding or the pivot limit leaves doubt, the answer is that the value may be reached.
 * That can only weaken a lower bound.
 */
final class Face {

  private static final int COLUMNS_PER_PIVOT = 50;

  private final Problem lp;
  private final Simplex simplex;
  private final Job job;
  private final double[] cost;
  private final double[] column;
  private final byte[] start;

  /** The states at which the last search for a conflict ended. */
  private byte[] reached;

  // The extremes of each variable at the vertices seen so far.
  private final double[] least;
  private final double[] most;

  /** Takes the bounds of the columns and then of the rows, and a feasible basis of all rows. */
  Face(SparseMatrix rows, double[] lower, double[] upper, byte[] start, Job job) {
    double[] leastGain = new double[lower.length];
    Arrays.fill(leastGain, Tolerance.BLOCK);
    this.cost = new double[lower.length];
    this.lp = new Problem(rows, lower, upper, cost, leastGain);
    this.start = start;
    reached = start;
    this.simplex = new Simplex(lp, start);
    this.job = job;
    column = new double[lp.m];
    least = simplex.values.clone();
    most = simplex.values.clone();
  }

  /** Returns false only if a variable stays clear of {@code value} on the whole polyhedron. */
  boolean mayReach(int v, double value) {
    double margin = margin(value);
    if (least[v] - margin <= value && value <= most[v] + margin) {
      return true;
    }
    return !(v >= lp.n && lp.rows.length(v - lp.n) == 0) && !stopsShort(v, value);
  }

  /**
   * Returns variables that cannot all have their {@code wanted} values at once, or none if all may.
   * NaN means that any value will do.
   *
   * <p>Each variable in turn is moved to its value and held there. If one stops short, its reduced
   * costs name the held variables that are in its way.
   */
  int[] conflict(double[] wanted) {
    double[] lower = lp.lower.clone();
    double[] upper = lp.upper.clone();
    int[] conflict = {};
    boolean[] held = new boolean[wanted.length];
    boolean[] tried = new boolean[wanted.length];
    for (int v = holdArrived(wanted, held, tried); v >= 0; v = holdArrived(wanted, held, tried)) {
      tried[v] = true;
      // A value between the bounds becomes a bound, so that a step cannot pass it.
      if (lower[v] < wanted[v] && wanted[v] < upper[v]) {
        double[] bounds = simplex.values[v] > wanted[v] ? lp.lower : lp.upper;
        bounds[v] = wanted[v];
        simplex.refactorise();
      }
      if (stopsShort(v, wanted[v])) {
        conflict = inTheWay(v, lower, upper);
        break;
      }
      if (!simplex.isFeasible()) {
        break;
      }
    }
    System.arraycopy(lower, 0, lp.lower, 0, lower.length);
    System.arraycopy(upper, 0, lp.upper, 0, upper.length);
    reached = simplex.states.clone();
    release();
    return conflict;
  }

  /** Returns whether a variable was basic where the last search for a conflict ended. */
  boolean endedBasic(int v) {
    return reached[v] == State.BASIC;
  }

  /** Returns whether it was nearer to its upper bound than to its lower one. */
  boolean endedHigh(int v) {
    return reached[v] == State.UPPER;
  }

  /**
   * Gives the nonbasic variables their states under the original bounds. The next question is much
   * like the last, so the basis stays, unless one of them is between its bounds.
   */
  private void release() {
    boolean valid = simplex.isFeasible();
    for (int v = 0; v < reached.length; v++) {
      if (reached[v] != State.BASIC) {
        double value = simplex.values[v];
        reached[v] = lp.rest(v, lp.upper[v] - value < value - lp.lower[v]);
        valid &= hasArrived(v, lp.valueAt(v, reached[v]));
      }
    }
    simplex.moveTo(valid ? reached : start);
    if (!simplex.isFeasible()) {
      simplex.moveTo(start);
    }
  }

  /** Fixes the variables that have their values, and returns an untried one that has not, or -1. */
  private int holdArrived(double[] wanted, boolean[] held, boolean[] tried) {
    int next = -1;
    for (int v = 0; v < wanted.length; v++) {
      if (!held[v] && hasArrived(v, wanted[v])) {
        held[v] = true;
        lp.lower[v] = simplex.values[v];
        lp.upper[v] = simplex.values[v];
        simplex.noteFixed(v);
      } else if (!held[v] && !tried[v] && !Double.isNaN(wanted[v])) {
        next = v;
      }
    }
    job.effort().addProofWork(COLUMNS_PER_PIVOT);
    return simplex.isFeasible() && !job.run().stopped() ? next : -1;
  }

  /** Returns a variable and those whose original bounds would have let it move further. */
  private int[] inTheWay(int stopped, double[] lower, double[] upper) {
    return IntStream.range(0, lp.size())
        .filter(
            v -> {
              double reducedCost = simplex.reducedCosts[v];
              boolean narrowed = reducedCost < 0 ? lp.upper[v] < upper[v] : lp.lower[v] > lower[v];
              return v == stopped || (narrowed && Math.abs(reducedCost) > Tolerance.ZERO);
            })
        .toArray();
  }

  private boolean hasArrived(int v, double value) {
    return Math.abs(simplex.values[v] - value) <= Tolerance.TIE * (1 + Math.abs(value));
  }

  private static double margin(double value) {
    return Tolerance.MARGIN * (1 + Math.abs(value));
  }

  /** Moves a variable towards a value, and returns true only if it is sure to stay clear of it. */
  private boolean stopsShort(int v, double value) {
    if (!simplex.isFeasible()) {
      return false;
    }
    int side = simplex.values[v] > value ? 1 : -1;
    Arrays.fill(cost, 0);
    cost[v] = side;
    simplex.setCost(cost);
    for (int pivots = 0; pivots < TUNING.facePivots(); pivots++) {
      double distance = side * (simplex.values[v] - value);
      if (distance <= margin(value)) {
        return false;
      }
      job.effort().addProofWork(COLUMNS_PER_PIVOT);
      int entering = mostGain();
      if (entering < 0) {
        return true;
      }
      if (!pivot(entering)) {
        return false;
      }
    }
    return false;
  }

  private int mostGain() {
    int best = -1;
    double top = Tolerance.BLOCK;
    for (int v = 0; v < lp.size(); v++) {
      if (simplex.gain(v) > top) {
        top = simplex.gain(v);
        best = v;
      }
    }
    return best;
  }

  /** Returns false at a ray, or if rounding spoilt the pivot and it was taken back. */
  private boolean pivot(int entering) {
    simplex.column(entering, column);
    List<Exit> exits = simplex.exits(entering, column, Ties.ANY);
    if (exits.isEmpty()) {
      return false;
    }
    Exit largest = exits.get(0);
    for (Exit exit : exits) {
      largest = exit.size() > largest.size() ? exit : largest;
    }
    byte[] before = simplex.states.clone();
    simplex.pivot(largest.move(), column);
    job.effort().addPivots(1);
    if (!simplex.isFeasible()) {
      simplex.moveTo(before);
      return false;
    }
    for (int v = 0; v < least.length; v++) {
      least[v] = Math.min(least[v], simplex.values[v]);
      most[v] = Math.max(most[v], simplex.values[v]);
    }
    return true;
  }
}
