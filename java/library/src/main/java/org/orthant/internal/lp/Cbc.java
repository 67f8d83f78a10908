package org.orthant.internal.lp;

import org.orthant.internal.run.Run;
import org.orthant.presets.CbcShim;
import org.orthant.presets.Natives;

/**
 * Branch and cut by Cbc, whose verdicts are only as good as its tolerances. Solvers therefore reach
 * it through {@code internal.milp}. Each call has a native model of its own and avoids Cbc's
 * driver, which holds the global state, so calls may run side by side.
 */
public final class Cbc {
  private Cbc() {}

  /**
   * What Cbc found. No ray backs its verdicts.
   *
   * @param status {@code UNBOUNDED} says only that the relaxation is
   * @param objective the value of {@code values}, or infinity if there is no solution
   * @param bound a lower bound on the minimum
   * @param values the best solution, or an empty array
   */
  public record Solution(LpStatus status, double objective, double bound, double[] values) {}

  /**
   * Minimises among solutions below {@code cutoff} until either gap closes. If there is none, the
   * status is infeasible.
   */
  public static Solution solve(
      LinearProgram program, double cutoff, double absoluteGap, double relativeGap, Run run) {
    if (Double.isNaN(cutoff)) {
      throw new IllegalArgumentException("the cutoff is NaN");
    }
    Natives.load(Natives.Library.CBC);
    double[] values = new double[program.columnCount];
    double[] summary = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 0};
    RowBatch rows = program.rows;
    int[] integer = program.integer.stream().toArray();
    int code =
        CbcShim.orthant_cbc_solve(
            program.columnCount,
            program.lower,
            program.upper,
            program.cost,
            integer.length,
            integer,
            rows.count(),
            rows.lower,
            rows.upper,
            rows.matrix.start,
            rows.matrix.index,
            rows.matrix.value,
            cutoff,
            absoluteGap,
            relativeGap,
            run.stopFlag(),
            values,
            summary);
    run.countNodes((long) summary[2]);
    run.countLpSolves(1 + (long) summary[2]);
    return new Solution(
        LpStatus.of(code),
        summary[0],
        summary[1],
        Double.isFinite(summary[0]) ? values : new double[0]);
  }

  /** Returns the version of the bundled Cbc. */
  public static String version() {
    Natives.load(Natives.Library.CBC);
    return CbcShim.orthant_cbc_version();
  }
}
