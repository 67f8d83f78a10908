package org.orthant.internal.pivot.moves;

import java.util.Arrays;
import org.orthant.internal.linear.SparseMatrix;
import org.orthant.internal.pivot.simplex.Bases;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.Problem;
import org.orthant.internal.pivot.simplex.ScaledModel;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.pivot.simplex.State;
import org.orthant.internal.pivot.simplex.Tolerance;
import org.orthant.label.Basis;
import org.orthant.label.LabelOptions.Variant;
import org.orthant.label.Pivot;
import org.orthant.run.InputException;

/**
 * The moves of the dual simplex method, as primal pivots on the dual LP.
 *
 * <p>The dual LP has a multiplier for each bound of the model, which is basic exactly when the
 * model's variable rests at that bound. Its value is that variable's reduced cost, and its own
 * reduced cost is the variable's distance from the bound. So a multiplier improves when its bound
 * is violated, and to let it enter is to let the variable leave. A fixed variable has one free
 * multiplier, and a free variable has one that is fixed at zero. No multiplier has a finite range,
 * so nothing flips.
 *
 * <p>Each variable has a main multiplier, and one with two different bounds also has a second one
 * for its upper bound. The columns of the dual LP are the main multipliers of the model's rows, the
 * second multipliers, and a column that is fixed at 1 and carries the costs. Its row {@code j} is
 * the main multiplier of the model's column {@code j}.
 */
final class Dual extends Moves {
  private final Problem primal;

  /** For each of the model's variables, its main multiplier, and its second one or -1. */
  private final int[] main;

  private final int[] second;

  private Dual(ScaledModel scaled, Problem problem, double[] unit, int[] main, int[] second) {
    super(scaled, problem, unit);
    this.primal = scaled.problem;
    this.main = main;
    this.second = second;
  }

  static Dual of(ScaledModel scaled) {
    Problem lp = scaled.problem;
    int[] second = new int[lp.size()];
    int count = lp.m;
    for (int v = 0; v < second.length; v++) {
      second[v] = Double.isFinite(lp.upper[v] - lp.lower[v]) && !lp.isFixed(v) ? count++ : -1;
    }
    int one = count;
    int[] main = new int[lp.size()];
    Arrays.setAll(main, v -> v < lp.n ? one + 1 + v : v - lp.n);
    Problem dual = dualLp(scaled, main, second, one);
    double[] unit = new double[dual.size()];
    Arrays.setAll(unit, v -> v == one ? 1 : scaled.costUnit / scaled.unit[dual.number[v]]);
    return new Dual(scaled, dual, unit, main, second);
  }

  /** Minimises the negated dual objective, which is the sum of each bound times its multiplier. */
  private static Problem dualLp(ScaledModel scaled, int[] main, int[] second, int one) {
    Problem lp = scaled.problem;
    int size = one + 1 + lp.n;
    double[] lower = new double[size];
    double[] upper = new double[size];
    double[] cost = new double[size];
    double[] leastGain = new double[size];
    int[] number = new int[size];
    double[] leastViolation = scaled.leastViolations();
    for (int v = 0; v < lp.size(); v++) {
      byte rest = lp.rest(v, false);
      lower[main[v]] = rest == State.UPPER || lp.isFixed(v) ? Double.NEGATIVE_INFINITY : 0;
      upper[main[v]] = rest == State.LOWER ? Double.POSITIVE_INFINITY : 0;
      cost[main[v]] = -lp.valueAt(v, rest);
      if (second[v] >= 0) {
        upper[second[v]] = Double.POSITIVE_INFINITY;
        cost[second[v]] = lp.upper[v];
      }
      for (int multiplier : new int[] {main[v], second[v]}) {
        if (multiplier >= 0) {
          number[multiplier] = v;
          leastGain[multiplier] =
              leastViolation[v] + Tolerance.RELATIVE_TIE * Math.abs(cost[multiplier]);
        }
      }
    }
    lower[one] = 1;
    upper[one] = 1;
    number[one] = lp.size();
    return new Problem(dualRows(lp, second, one), lower, upper, cost, leastGain, number);
  }

  /** A column's reduced cost is its cost, less its entries times the rows' reduced costs. */
  private static SparseMatrix dualRows(Problem lp, int[] second, int one) {
    SparseMatrix rows = new SparseMatrix(lp.n, lp.columns.size() + 2 * lp.n);
    for (int j = 0; j < lp.n; j++) {
      for (int k = lp.columns.start[j]; k < lp.columns.start[j + 1]; k++) {
        int i = lp.columns.index[k];
        rows.add(i, -lp.columns.value[k]);
        if (second[lp.n + i] >= 0) {
          rows.add(second[lp.n + i], lp.columns.value[k]);
        }
      }
      if (second[j] >= 0) {
        rows.add(second[j], 1);
      }
      if (lp.cost[j] != 0) {
        rows.add(one, lp.cost[j]);
      }
      rows.endLine();
    }
    return rows;
  }

  @Override
  public Variant variant() {
    return Variant.DUAL;
  }

  /** Puts each column at the bound that its cost calls for, if it has that bound. */
  @Override
  public byte[] slackBasis() {
    byte[] states = primal.slackBasis();
    for (int j = 0; j < primal.n; j++) {
      states[j] = primal.rest(j, primal.cost[j] < 0);
    }
    return dualStates(states);
  }

  @Override
  public Simplex open(Basis basis) {
    byte[] states = Bases.toStates(primal, basis);
    Simplex simplex = Bases.factorise(problem, dualStates(states));
    int infeasible = simplex.firstInfeasible();
    if (infeasible >= 0) {
      int v = problem.number[infeasible];
      String place =
          switch (states[v]) {
            case State.LOWER -> "its lower bound";
            case State.UPPER -> "its upper bound";
            default -> "zero";
          };
      throw new InputException(
          "the start basis is not dual feasible: %s rests at %s, but improves the objective by %s per unit"
              .formatted(
                  Bases.name(scaled.model, v),
                  place,
                  Math.abs(simplex.values[infeasible]) * unit[infeasible]));
    }
    return simplex;
  }

  @Override
  public Pivot pivot(Move move) {
    return new Pivot(problem.number[move.leaving()], problem.number[move.entering()]);
  }

  @Override
  public byte[] modelStates(byte[] states) {
    byte[] own = new byte[primal.size()];
    for (int v = 0; v < own.length; v++) {
      if (states[main[v]] == State.BASIC) {
        own[v] = primal.rest(v, false);
      } else if (second[v] >= 0 && states[second[v]] == State.BASIC) {
        own[v] = State.UPPER;
      }
    }
    return own;
  }

  @Override
  public double[] modelValues(Simplex basis) {
    byte[] states = modelStates(basis.states);
    double[] values = new double[states.length];
    Arrays.setAll(
        values,
        v -> states[v] == State.BASIC ? basicValue(basis, v) : primal.valueAt(v, states[v]));
    return values;
  }

  @Override
  public double[] modelReducedCosts(Simplex basis) {
    double[] costs = new double[primal.size()];
    Arrays.setAll(
        costs, v -> basis.values[main[v]] - (second[v] < 0 ? 0 : basis.values[second[v]]));
    return costs;
  }

  @Override
  public double objective(Simplex basis) {
    return scaled.objective(0 - basis.objective());
  }

  /**
   * Returns the norm of the leaving variable's row of the basis inverse, as in Forrest and
   * Goldfarb, "Steepest-Edge Simplex Algorithms for Linear Programming". That row is the change of
   * the rows' multipliers.
   */
  @Override
  public double edgeLength(int v, double[] column, int[] basic) {
    double sum = problem.number[v] >= primal.n ? unit[v] * unit[v] : 0;
    for (int i = 0; i < column.length; i++) {
      if (problem.number[basic[i]] >= primal.n) {
        double entry = column[i] * unit[basic[i]];
        sum += entry * entry;
      }
    }
    return Math.sqrt(sum) / unit[v];
  }

  /** Measures from the nearer bound, which loses the fewest digits. */
  private double basicValue(Simplex basis, int v) {
    double above = basis.reducedCosts[main[v]];
    return second[v] >= 0 && basis.reducedCosts[second[v]] < above
        ? primal.upper[v] - basis.reducedCosts[second[v]]
        : above - problem.cost[main[v]];
  }

  private byte[] dualStates(byte[] own) {
    byte[] states = new byte[problem.size()];
    for (int v = 0; v < states.length; v++) {
      states[v] = problem.rest(v, false);
    }
    for (int v = 0; v < own.length; v++) {
      if (own[v] != State.BASIC) {
        states[own[v] == State.UPPER && second[v] >= 0 ? second[v] : main[v]] = State.BASIC;
      }
    }
    return states;
  }
}
