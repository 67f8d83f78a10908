package org.orthant.internal.pivot.simplex;

import java.util.stream.IntStream;
import org.orthant.internal.linear.SparseMatrix;

/**
 * The LP {@code min c x} subject to {@code A x - r = 0} and bounds on {@code x} and {@code r}. The
 * variables are the {@code n} columns and then the {@code m} row activities. Never changed once
 * made.
 */
public final class Problem {
  public final int m;
  public final int n;
  public final SparseMatrix rows;
  public final SparseMatrix columns;
  public final double[] lower;
  public final double[] upper;
  public final double[] cost;

  /** A variable improves the objective if it gains more than this per unit. */
  public final double[] leastGain;

  /** The number that a label gives each variable. Ties go to the lowest. */
  public final int[] number;

  /** The variables in the order of their numbers. */
  public final int[] byNumber;

  /** Makes an LP whose variables are numbered in their own order. */
  public Problem(
      SparseMatrix rows, double[] lower, double[] upper, double[] cost, double[] leastGain) {
    this(rows, lower, upper, cost, leastGain, IntStream.range(0, lower.length).toArray());
  }

  public Problem(
      SparseMatrix rows,
      double[] lower,
      double[] upper,
      double[] cost,
      double[] leastGain,
      int[] number) {
    this.m = rows.count();
    this.n = lower.length - m;
    this.rows = rows;
    this.columns = rows.transpose(n);
    this.lower = lower;
    this.upper = upper;
    this.cost = cost;
    this.leastGain = leastGain;
    this.number = number;
    int[] starts = new int[number.length + 2];
    for (int own : number) {
      starts[own + 1]++;
    }
    for (int own = 1; own < starts.length; own++) {
      starts[own] += starts[own - 1];
    }
    byNumber = new int[number.length];
    for (int v = 0; v < number.length; v++) {
      byNumber[starts[number[v]]++] = v;
    }
  }

  /** Returns the number of variables. */
  public int size() {
    return n + m;
  }

  public boolean isFixed(int v) {
    return lower[v] == upper[v];
  }

  public boolean hasCrossedBounds() {
    for (int v = 0; v < lower.length; v++) {
      if (lower[v] > upper[v]) {
        return true;
      }
    }
    return false;
  }

  /** Returns the basis of all row activities. */
  public byte[] slackBasis() {
    byte[] states = new byte[size()];
    for (int j = 0; j < n; j++) {
      states[j] = rest(j, false);
    }
    return states;
  }

  /** Returns the state of a nonbasic variable: at the preferred bound if it has that one. */
  public byte rest(int v, boolean preferUpper) {
    boolean hasLower = Double.isFinite(lower[v]);
    if (Double.isFinite(upper[v]) && (!hasLower || (preferUpper && !isFixed(v)))) {
      return State.UPPER;
    }
    return hasLower ? State.LOWER : State.ZERO;
  }

  /** Returns the value of a nonbasic variable. */
  public double valueAt(int v, byte state) {
    return state == State.LOWER ? lower[v] : state == State.UPPER ? upper[v] : 0;
  }

  /** Returns what the objective gains per unit as a variable leaves its state, if it can. */
  public double gain(int v, byte state, double reducedCost) {
    return switch (state) {
      case State.LOWER -> isFixed(v) ? 0 : -reducedCost;
      case State.UPPER -> reducedCost;
      case State.ZERO -> Math.abs(reducedCost);
      default -> 0;
    };
  }

  public boolean improves(int v, byte state, double reducedCost) {
    return gain(v, state, reducedCost) > leastGain[v];
  }

  /** Returns 1 if a nonbasic variable rises as it enters, and -1 if it falls. */
  public static int direction(byte state, double reducedCost) {
    return state == State.UPPER || (state == State.ZERO && reducedCost > 0) ? -1 : 1;
  }
}
