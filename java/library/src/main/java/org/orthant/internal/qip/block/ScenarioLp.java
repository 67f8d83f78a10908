package org.orthant.internal.qip.block;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.qip.form.IntegerRow;
import org.orthant.internal.run.Run;

/**
 * The LP of the rest of a game in which the adversary keeps to one scenario (Hartisch, "Adaptive
 * relaxations for multistage robust optimization"). It is written afresh for a position, without
 * the rows that can no longer break, and only its duals are kept, as {@link Prices}.
 */
final class ScenarioLp {
  /** The steps that setting up CLP is counted as. */
  static final long CALL = 60_000;

  /** Farkas multipliers become prices that put an infeasible position this far beyond a loss. */
  private static final double FARKAS_WEIGHT = 1e4;

  private final Schedule schedule;
  private final int level;
  private final long[] slack;
  private final long @Nullable [] scenario;
  private final long[] lower;
  private final long[] upper;
  private final LinearProgram program = new LinearProgram();

  /** By column of the game its number in the LP, and by row of the LP its number in the game. */
  private final int[] columnInLp;

  private final int[] rowInGame;
  private long entries;

  /** The steps that writing and solving took. */
  long work;

  ScenarioLp(Schedule schedule, int level, long[] slack, long @Nullable [] scenario) {
    this.schedule = schedule;
    this.level = level;
    this.slack = slack;
    this.scenario = scenario;
    lower = new long[schedule.range.length];
    upper = schedule.range.clone();
    columnInLp = new int[upper.length];
    rowInGame = new int[schedule.firstUniversalRow];
    Arrays.fill(columnInLp, -1);
    for (int j = 0; j < upper.length; j++) {
      if (scenario != null && schedule.game.isUniversal(schedule.levelOf[j])) {
        lower[j] = scenario[j];
        upper[j] = scenario[j];
      } else if (schedule.levelOf[j] >= level && upper[j] > 0) {
        columnInLp[j] = program.addColumn(0, (double) upper[j], (double) schedule.cost[j]);
      }
    }
    for (int i = 0; i < schedule.firstUniversalRow; i++) {
      if (schedule.closing[i] >= level) {
        addRow(i);
      }
    }
  }

  private void addRow(int i) {
    IntegerRow row = schedule.rows.get(i);
    long room = slack[i];
    long reach = 0;
    long atLower = 0;
    for (int k = 0; k < row.size(); k++) {
      int j = row.columns()[k];
      long coefficient = row.coefficients()[k];
      if (columnInLp[j] >= 0) {
        reach += Math.abs(coefficient) * upper[j];
        atLower += Schedule.use(coefficient, upper[j], 0);
      } else if (schedule.levelOf[j] >= level) {
        room -= Schedule.use(coefficient, schedule.range[j], lower[j]);
      }
    }
    work += 3L * row.size();
    if (room >= reach) {
      return;
    }
    for (int k = 0; k < row.size(); k++) {
      int j = row.columns()[k];
      if (columnInLp[j] >= 0) {
        program.addEntry(columnInLp[j], (double) row.coefficients()[k]);
        entries++;
        // A dual on a bound says nothing of other positions, so a row that implies it takes over.
        if (atLower == 0 && room <= row.coefficients()[k] * upper[j]) {
          program.setColumnBounds(columnInLp[j], 0, 2 * (double) upper[j]);
        }
      }
    }
    rowInGame[program.endRow(Double.NEGATIVE_INFINITY, (double) (room - atLower))] = i;
  }

  /** Returns the LP's prices, or null if it has none. */
  @Nullable Prices solve(Run run) {
    work += CALL;
    if (program.columnCount() == 0 || program.rowCount() == 0) {
      return null;
    }
    try (Clp clp = new Clp(program)) {
      LpStatus status = clp.solve(Clp.Algorithm.DUAL, run);
      long size = entries + program.columnCount() + program.rowCount();
      work += size * (40 + clp.iterations() / 2);
      if (status == LpStatus.INFEASIBLE) {
        double span = (double) (schedule.game.loss() - schedule.game.forfeit());
        return prices(clp.farkas(), FARKAS_WEIGHT * span, new double[program.columnCount()]);
      }
      return status == LpStatus.OPTIMAL ? prices(clp.duals(), 1, clp.values()) : null;
    }
  }

  private Prices prices(double[] duals, double weight, double[] values) {
    double[] byRow = new double[schedule.rows.size()];
    for (int i = 0; i < duals.length; i++) {
      byRow[rowInGame[i]] = duals[i] < 0 ? -weight * duals[i] : 0;
    }
    double[] hints = new double[columnInLp.length];
    Arrays.setAll(hints, j -> columnInLp[j] < 0 ? 0 : values[columnInLp[j]]);
    return new Prices(schedule, byRow, scenario, hints);
  }
}
