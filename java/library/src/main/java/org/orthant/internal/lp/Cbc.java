package org.orthant.internal.lp;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.orthant.internal.run.Run;
import org.orthant.presets.CbcShim;
import org.orthant.presets.ClpShim;
import org.orthant.presets.Natives;

/** Branch and cut by Cbc. Cbc has global state, so solves take turns across the process. */
public final class Cbc {
  private static final Lock TURN = new ReentrantLock();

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

  /** Minimises to the run's gap. */
  public static Solution solve(LinearProgram program, Run run) {
    return solve(program, Double.POSITIVE_INFINITY, run);
  }

  /** Minimises among solutions below {@code cutoff}; with none, the status is infeasible. */
  public static Solution solve(LinearProgram program, double cutoff, Run run) {
    if (Double.isNaN(cutoff)) {
      throw new IllegalArgumentException("the cutoff is NaN");
    }
    Natives.load(Natives.Library.CBC);
    double[] values = new double[program.columnCount];
    double[] summary = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 0};
    int code = ClpShim.ORTHANT_STOPPED;
    if (takeTurn(run)) {
      try {
        RowBatch rows = program.rows;
        int[] integer = program.integer.stream().toArray();
        code =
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
                run.options().gap(),
                run.stopFlag(),
                values,
                summary);
      } finally {
        TURN.unlock();
      }
    }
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

  private static boolean takeTurn(Run run) {
    try {
      while (!run.stopped()) {
        if (TURN.tryLock(20, TimeUnit.MILLISECONDS)) {
          return true;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return false;
  }
}
