package org.orthant.internal.qip.block;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.qip.block.Prices.Outlook;
import org.orthant.internal.qip.block.Schedule.Level;
import org.orthant.internal.qip.form.IntegerRow;
import org.orthant.internal.run.Run;

/**
 * The LP of the rest of a game in which the adversary keeps to one scenario (Hartisch, "Adaptive
 * relaxations for multistage robust optimization"). It is written afresh for a position, without
 * the rows that can no longer break, and only its duals are kept, as {@link Prices}.
 *
 * <p>An LP of one move instead holds many scenarios at once. The later levels are then left out,
 * and one more column, the cost to come, is held above the bound of each of some earlier prices.
 */
final class ScenarioLp {
  /** The steps that setting up CLP is counted as. */
  static final long CALL = 60_000;

  /** Farkas multipliers become prices that put an infeasible position this far beyond a loss. */
  private static final double FARKAS_WEIGHT = 1e4;

  /** Keeps the weights of a mix from adding up to more than 1 by rounding. */
  private static final double MIXING_MARGIN = 1e-13;

  private final Schedule schedule;
  private final int level;
  private final long[] slack;
  private final long @Nullable [] scenario;
  private final List<Prices> futures;

  /** The last level that has columns in the LP. */
  private final int last;

  private final long[] lower;
  private final long[] upper;
  private final LinearProgram program = new LinearProgram();

  /** By column of the game its number in the LP, and by row of the LP its number in the game. */
  private final int[] columnInLp;

  private final int[] rowInGame;
  private long entries;

  /** The steps that writing and solving took. */
  long work;

  /** Writes the LP of one move if there are prices for its futures, and else that of the rest. */
  ScenarioLp(
      Schedule schedule,
      int level,
      long[] slack,
      long @Nullable [] scenario,
      List<Prices> futures) {
    this.futures = futures;
    last = futures.isEmpty() ? schedule.levels.length - 1 : level;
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
      if (schedule.levelOf[j] > last) {
        continue;
      }
      if (scenario != null && schedule.game.isUniversal(schedule.levelOf[j])) {
        lower[j] = scenario[j];
        upper[j] = scenario[j];
      } else if (schedule.levelOf[j] >= level && upper[j] > 0) {
        columnInLp[j] = program.addColumn(0, (double) upper[j], (double) schedule.cost[j]);
      }
    }
    for (int i = 0; i < schedule.firstUniversalRow; i++) {
      if (schedule.closing[i] >= level && schedule.opening[i] <= last) {
        addRow(i);
      }
    }
    if (!futures.isEmpty()) {
      int toCome = program.addColumn(0, Double.POSITIVE_INFINITY, 1);
      futures.forEach(future -> addCut(future, toCome));
    }
  }

  private void addCut(Prices future, int toCome) {
    Level own = schedule.levels[level];
    Outlook outlook = future.from(level);
    for (int place = 0; place < own.columns().length; place++) {
      double slope = outlook.slopes()[place] - (double) own.cost()[place];
      if (slope != 0 && columnInLp[own.columns()[place]] >= 0) {
        program.addEntry(columnInLp[own.columns()[place]], slope);
        entries++;
      }
    }
    program.addEntry(toCome, -1);
    double constant = future.constantAt(outlook, slack);
    program.endRow(
        Double.NEGATIVE_INFINITY, (double) own.costOf(new long[own.columns().length]) - constant);
    work += 4L * own.columns().length;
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
      } else if (schedule.levelOf[j] >= level && schedule.levelOf[j] <= last) {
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
    int firstCut = duals.length - futures.size();
    for (int i = 0; i < firstCut; i++) {
      byRow[rowInGame[i]] = duals[i] < 0 ? -weight * duals[i] : 0;
    }
    double[] hints = new double[columnInLp.length];
    Arrays.setAll(hints, j -> columnInLp[j] < 0 ? 0 : values[columnInLp[j]]);
    Prices prices = new Prices(schedule, byRow, scenario, hints);
    if (futures.isEmpty()) {
      return prices;
    }
    double[] weights = new double[futures.size()];
    Arrays.setAll(weights, k -> duals[firstCut + k] < 0 ? -duals[firstCut + k] : 0);
    double total = Math.max(1, Arrays.stream(weights).sum()) * (1 + MIXING_MARGIN);
    Arrays.setAll(weights, k -> weights[k] / total);
    return prices.mix(level, futures, weights);
  }
}
