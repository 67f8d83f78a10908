package org.orthant.internal.pivot.simplex;

import java.util.Arrays;
import java.util.List;
import org.orthant.internal.pivot.simplex.RatioTest.Exit;
import org.orthant.label.LabelOptions.Ties;

/**
 * One basis of the revised simplex method with bounded variables, which moves from pivot to pivot.
 * It chooses nothing. Other classes read its arrays and never write them.
 */
public final class Simplex {
  private static final int UPDATES_BETWEEN_FACTORISATIONS = 40;

  public final Problem lp;
  public final byte[] states;

  /** The variable at each position of the basis. */
  public final int[] basic;

  /** The position of each basic variable. */
  public final int[] position;

  public final double[] values;
  public final double[] reducedCosts;
  public final RatioTest ratioTest;

  private final Factors factors;

  /** All zero between calls. */
  private final double[] rightSide;

  private final double[] solution;
  private double[] cost;
  private long hash;
  private boolean singular;

  /** Factorises a basis. Nothing but {@link #isSingular} may be asked of a singular one. */
  public Simplex(Problem lp, byte[] start) {
    this.lp = lp;
    states = new byte[lp.size()];
    basic = new int[lp.m];
    position = new int[lp.size()];
    values = new double[lp.size()];
    reducedCosts = new double[lp.size()];
    ratioTest = new RatioTest(lp, basic);
    factors = new Factors(lp);
    rightSide = new double[lp.m];
    solution = new double[lp.m];
    cost = lp.cost;
    moveTo(start);
  }

  /** Jumps to another basis. */
  public void moveTo(byte[] basis) {
    System.arraycopy(basis, 0, states, 0, states.length);
    int count = 0;
    for (int v = 0; v < states.length; v++) {
      if (states[v] == State.BASIC) {
        position[v] = count;
        basic[count++] = v;
      }
    }
    hash = State.hash(states);
    refactorise();
  }

  /** Takes note that a variable's bounds have both been set to its present value. */
  public void noteFixed(int v) {
    if (states[v] == State.BASIC) {
      measureRoom(position[v]);
    } else {
      hash = State.hashAfter(hash, new Move(v, v, State.LOWER), states[v]);
      states[v] = State.LOWER;
    }
  }

  /** Computes everything afresh from the basis. */
  public void refactorise() {
    singular = !factors.factorise(basic);
    if (singular) {
      return;
    }
    for (int v = 0; v < states.length; v++) {
      values[v] = lp.valueAt(v, states[v]);
    }
    // The second round is one step of iterative refinement.
    for (int round = 0; round < 2; round++) {
      for (int v = 0; v < states.length; v++) {
        if (values[v] != 0) {
          subtractColumn(v, values[v]);
        }
      }
      factors.solve(rightSide, solution);
      shift(solution, 1);
    }
    price();
  }

  public boolean isSingular() {
    return singular;
  }

  /** Returns whether no pivot has changed the basis since it was factorised. */
  boolean isFresh() {
    return factors.updateCount() == 0;
  }

  public int factorEntries() {
    return factors.entries();
  }

  public long hash() {
    return hash;
  }

  /** Replaces the costs, and keeps the array. */
  public void setCost(double[] newCost) {
    cost = newCost;
    price();
  }

  public double objective() {
    double sum = 0;
    for (int v = 0; v < values.length; v++) {
      sum += cost[v] * values[v];
    }
    return sum;
  }

  public double gain(int v) {
    return lp.gain(v, states[v], reducedCosts[v]);
  }

  public boolean improves(int v) {
    return lp.improves(v, states[v], reducedCosts[v]);
  }

  public boolean isOptimal() {
    for (int v = 0; v < states.length; v++) {
      if (improves(v)) {
        return false;
      }
    }
    return true;
  }

  /** Returns -1 if a variable is below its lower bound, 1 if above its upper bound, and else 0. */
  int violation(int v, double tolerance) {
    double allowed = tolerance * (1 + Math.abs(values[v]));
    return values[v] >= lp.lower[v] - allowed ? (values[v] <= lp.upper[v] + allowed ? 0 : 1) : -1;
  }

  public boolean isFeasible() {
    return !singular && firstInfeasible() < 0;
  }

  /** Returns a basic variable that is outside its bounds, or -1. */
  public int firstInfeasible() {
    for (int v : basic) {
      if (violation(v, Tolerance.FEASIBLE) != 0) {
        return v;
      }
    }
    return -1;
  }

  /** Writes how fast the basic variable at each position changes as a nonbasic one rises. */
  public void column(int v, double[] column) {
    subtractColumn(v, 1);
    factors.solve(rightSide, column);
    dropNoise(column);
  }

  /** Writes how fast the basic variable at a position changes as each nonbasic one rises. */
  public void row(int at, double[] row) {
    Arrays.fill(row, 0);
    rightSide[at] = 1;
    subtractRows(row);
    dropNoise(row);
  }

  /** Writes the sum of all {@link #row}s, each times the weight at its position. */
  void combineRows(double[] weights, double[] sum) {
    Arrays.fill(sum, 0);
    System.arraycopy(weights, 0, rightSide, 0, lp.m);
    subtractRows(sum);
  }

  /** Returns the legal moves of a nonbasic variable, whose {@link #column} is given. */
  public List<Exit> exits(int v, double[] column, Ties ties) {
    return ratioTest.exits(v, Problem.direction(states[v], reducedCosts[v]), column, ties);
  }

  /** Makes a move, given the {@link #column} of its entering variable. */
  public void pivot(Move move, double[] column) {
    int entering = move.entering();
    int leaving = move.leaving();
    double rest = lp.valueAt(leaving, move.rest());
    double step = (rest - values[leaving]) / (move.isFlip() ? 1 : column[position[leaving]]);
    shift(column, step);
    values[entering] += step;
    values[leaving] = rest;
    exchange(move);
    if (!move.isFlip()) {
      factors.update(position[entering], column);
      measureRoom(position[entering]);
      if (factors.updateCount() > UPDATES_BETWEEN_FACTORISATIONS) {
        refactorise();
      } else {
        price();
      }
    }
  }

  /** Makes a move and computes everything afresh. */
  public void pivotAndRefactorise(Move move) {
    exchange(move);
    refactorise();
  }

  private void exchange(Move move) {
    assert states[move.entering()] != State.BASIC : "a basic variable enters";
    assert move.isFlip() || states[move.leaving()] == State.BASIC : "a nonbasic variable leaves";
    hash = State.hashAfter(hash, move, states[move.entering()]);
    move.applyTo(states);
    if (!move.isFlip()) {
      position[move.entering()] = position[move.leaving()];
      basic[position[move.entering()]] = move.entering();
    }
  }

  private void shift(double[] rates, double step) {
    for (int p = 0; p < lp.m; p++) {
      values[basic[p]] += step * rates[p];
      measureRoom(p);
    }
  }

  private void measureRoom(int at) {
    int v = basic[at];
    ratioTest.up[at] = lp.upper[v] - values[v];
    ratioTest.down[at] = lp.lower[v] - values[v];
  }

  private void price() {
    for (int p = 0; p < lp.m; p++) {
      rightSide[p] = cost[basic[p]];
    }
    System.arraycopy(cost, 0, reducedCosts, 0, cost.length);
    subtractRows(reducedCosts);
  }

  private void subtractColumn(int v, double factor) {
    if (v < lp.n) {
      lp.columns.addTo(rightSide, v, -factor);
    } else {
      rightSide[v - lp.n] += factor;
    }
  }

  /**
   * Subtracts the combination of rows that equals {@link #rightSide} on the basis, and clears that.
   */
  private void subtractRows(double[] vector) {
    factors.solveTransposed(rightSide, solution);
    for (int i = 0; i < lp.m; i++) {
      if (solution[i] != 0) {
        lp.rows.addTo(vector, i, -solution[i]);
        vector[lp.n + i] += solution[i];
      }
    }
    for (int v : basic) {
      vector[v] = 0;
    }
  }

  private static void dropNoise(double[] vector) {
    for (int k = 0; k < vector.length; k++) {
      if (Math.abs(vector[k]) <= Tolerance.ZERO) {
        vector[k] = 0;
      }
    }
  }
}
