package org.orthant.internal.exact;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.exact.ExactLp.Variable;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;

/**
 * Lets CLP propose a basis for an {@link ExactLp}. A proposal is only a start for exact work, so
 * numbers may be clipped freely here.
 *
 * <p>If a basis is wrong by less than CLP's tolerances, CLP cannot mend it. The program is then
 * shifted so that the exact basic solution is the origin, and magnified until the error has size
 * one (Gleixner, Steffy and Wolter, "Iterative refinement for linear programming").
 */
final class Guide {
  private static final double TOLERANCE = 1e-9;

  /** Bounds beyond this size are dropped, and other numbers are clipped to it. */
  private static final double FAR = 1e15;

  private final ExactLp lp;
  private final Run run;

  /** For each variable, the number by which CLP's is multiplied to give it. */
  private final BigInteger[] units;

  /** What costs are multiplied by. Their own sizes may be beyond the range of a double. */
  private final Rational costScale;

  private double primalZoom = 1;
  private double dualZoom = 1;

  Guide(ExactLp lp, Run run) {
    this.lp = lp;
    this.run = run;
    units = new BigInteger[lp.size()];
    for (int v = 0; v < units.length; v++) {
      units[v] =
          v < lp.columnCount()
              ? BigInteger.ONE
              : Fractions.largest(lp.rows.get(v - lp.columnCount()).values());
    }
    Rational largest = Rational.ZERO;
    for (Variable column : lp.columns) {
      largest = largest.max(column.cost.abs());
    }
    double wanted =
        Math.max(1, Math.min(ExactTuning.LARGEST_COST, Math.sqrt(largest.doubleValue())));
    costScale = largest.isZero() ? Rational.ONE : Rational.of((long) wanted).divide(largest);
  }

  /** Solves the program as it stands. */
  LpStatus propose() {
    LinearProgram program = new LinearProgram();
    for (int v = 0; v < lp.size(); v++) {
      Variable variable = lp.variable(v);
      double lower = -outward(-inUnits(variable.lower, v, -1));
      double upper = outward(inUnits(variable.upper, v, 1));
      if (v < lp.columnCount()) {
        program.addColumn(lower, upper, variable.cost.multiply(costScale).doubleValue());
      } else {
        addEntries(program, v);
        program.endRow(lower, upper);
      }
    }
    return solve(program, lp.warm ? Clp.Algorithm.PRIMAL : Clp.Algorithm.PRESOLVE_DUAL);
  }

  /** Solves the program as seen from a basic solution. Activities become columns, to have costs. */
  LpStatus refine(Fractions values, Fractions reducedCosts) {
    double[] below = new double[lp.size()];
    double[] above = new double[lp.size()];
    double[] prices = new double[lp.size()];
    double primalError = 0;
    double dualError = 0;
    for (int v = 0; v < lp.size(); v++) {
      Variable variable = lp.variable(v);
      below[v] = room(values, v, variable.lower, -1);
      above[v] = room(values, v, variable.upper, 1);
      prices[v] =
          Fractions.quotient(
              reducedCosts.numerator(v).multiply(units[v].multiply(costScale.numerator())),
              reducedCosts.denominator().multiply(costScale.denominator()));
      primalError = Math.max(primalError, -Math.min(below[v], above[v]));
      if (RationalSimplex.improves(variable, reducedCosts.signum(v))) {
        dualError = Math.max(dualError, Math.abs(prices[v]));
      }
    }
    primalZoom = zoom(primalZoom, primalError);
    dualZoom = zoom(dualZoom, dualError);
    LinearProgram program = new LinearProgram();
    for (int v = 0; v < lp.size(); v++) {
      program.addColumn(
          -outward(below[v] * primalZoom),
          outward(above[v] * primalZoom),
          clip(prices[v] * dualZoom));
      if (v >= lp.columnCount()) {
        addEntries(program, v);
        program.addEntry(v, -1);
        program.endRow(0, 0);
      }
    }
    return solve(program, primalError > 0 ? Clp.Algorithm.DUAL : Clp.Algorithm.PRIMAL);
  }

  private static double zoom(double previous, double error) {
    return error == 0
        ? previous
        : Math.max(1, Math.min(1 / error, previous * ExactTuning.MOST_ZOOM));
  }

  private LpStatus solve(LinearProgram program, Clp.Algorithm algorithm) {
    try (Clp clp = new Clp(program)) {
      clp.configure(TOLERANCE, TOLERANCE, true);
      byte[] statuses = new byte[program.columnCount() + program.rowCount()];
      if (algorithm != Clp.Algorithm.PRESOLVE_DUAL) {
        for (int v = 0; v < statuses.length; v++) {
          statuses[v] = v < lp.size() ? lp.variable(v).status : Clp.AT_LOWER;
        }
        clp.setBasis(statuses);
      }
      LpStatus status = clp.solve(algorithm, run);
      run.throwIfStopped();
      statuses = clp.basis();
      for (int v = 0; v < statuses.length && status != LpStatus.FAILED; v++) {
        if (v < lp.size()) {
          lp.variable(v).status = statuses[v];
        } else if (statuses[v] == Clp.BASIC) {
          lp.variable(v - lp.rowCount()).status = Clp.BASIC;
        }
      }
      return status;
    }
  }

  private void addEntries(LinearProgram program, int activity) {
    run.throwIfStopped();
    SparseVector row = lp.rows.get(activity - lp.columnCount());
    for (int k = 0; k < row.size(); k++) {
      program.addEntry(row.indices()[k], Fractions.quotient(row.values()[k], units[activity]));
    }
  }

  private double inUnits(@Nullable Rational bound, int v, int side) {
    return bound == null
        ? side * Double.POSITIVE_INFINITY
        : Fractions.quotient(bound.numerator(), bound.denominator().multiply(units[v]));
  }

  /**
   * Returns how far a variable may move to one side, which is negative if it is beyond the bound.
   */
  private double room(Fractions values, int v, @Nullable Rational bound, int side) {
    if (bound == null) {
      return Double.POSITIVE_INFINITY;
    }
    BigInteger unit = values.denominator().multiply(bound.denominator().multiply(units[v]));
    return -side * Fractions.quotient(values.excess(v, bound), unit);
  }

  private static double outward(double upper) {
    return upper > FAR ? Double.POSITIVE_INFINITY : clip(upper);
  }

  private static double clip(double value) {
    return Double.isNaN(value) ? 0 : Math.max(-FAR, Math.min(FAR, value));
  }
}
