package org.orthant.internal.qip.benders;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.qip.form.ExactTail;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.quantified.Inequality;
import org.orthant.internal.quantified.Inequality.Term;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.number.Rational;

/**
 * The Benders subproblem: the LP over a game's tail that is left once every integer has a value.
 *
 * <p>Its rows are {@code A x + B z <= b}, with the integers x fixed. Multipliers {@code y <= 0}
 * turn them into a linear function of x that bounds the cost from below, or that is positive only
 * where no z fits. That function says how far x may move before the LP's verdict can change.
 */
final class Recourse implements AutoCloseable {
  /** How far a row with a continuous column may be broken. The other rows are checked exactly. */
  private static final double TOLERANCE = 1e-9;

  private final IntegerGame game;
  private final Columns columns;
  private final List<Inequality> rows;
  private final int[] allVariables;

  /** By variable, the slope of the cost less the threshold. It is zero for a column of the tail. */
  private final double[] costSlopes;

  private final ExactTail exactTail;
  private @Nullable Clp clp;

  /** The values of the tail by column, and the cost of the whole play. */
  record Solution(double[] values, long cost) {}

  Recourse(IntegerGame game) {
    this.game = game;
    exactTail = new ExactTail(game);
    columns = game.model().columns();
    rows = game.tailRows();
    allVariables = IntStream.range(0, Reason.variable(game.size())).toArray();
    costSlopes = new double[allVariables.length];
    costSlopes[Reason.THRESHOLD] = -1;
    for (int j = 0; j < game.size(); j++) {
      double step = game.toModel(j, 1).subtract(game.toModel(j, 0)).doubleValue();
      costSlopes[Reason.variable(j)] = game.isTail(j) ? 0 : cost(j) * step * game.costScale();
    }
  }

  /**
   * Completes a point. If no values fit its integers, or with {@code withCost} none keeps the
   * threshold, this passes on the reason and whether the cost is to blame, and returns null.
   */
  @Nullable Solution complete(
      long[] point, boolean withCost, BiConsumer<Reason, Boolean> misfit, Run run) {
    if (exactTail.isRequired()) {
      return completeExactly(point, withCost, misfit, run);
    }
    double[] room = new double[rows.size()];
    for (int i = 0; i < room.length; i++) {
      Rational exact = room(rows.get(i), point);
      room[i] = exact.doubleValue();
      if (exact.signum() < 0 && tailTerms(rows.get(i)).findAny().isEmpty()) {
        double[] alone = new double[room.length];
        alone[i] = -1;
        misfit.accept(infeasibility(alone, room, point), false);
        return null;
      }
    }
    Clp lp = clp == null ? open() : clp;
    clp = lp;
    double[] lower = new double[room.length];
    Arrays.fill(lower, Double.NEGATIVE_INFINITY);
    lp.setRowBounds(0, lower, room);
    LpStatus status = lp.solve(Clp.Algorithm.DUAL, run);
    if (status == LpStatus.INFEASIBLE) {
      misfit.accept(infeasibility(lp.farkas(), room, point), false);
      return null;
    }
    if (status != LpStatus.OPTIMAL) {
      run.throwIfStopped();
      return completeExactly(point, withCost, misfit, run);
    }
    Solution solution = solution(lp.values(), point);
    long excess = solution.cost - point[Reason.THRESHOLD];
    if (withCost && excess > 0) {
      double[] slopes = combination(lp.duals());
      Arrays.setAll(slopes, v -> slopes[v] * game.costScale() - costSlopes[v]);
      misfit.accept(reason(slopes, (double) (excess - 1), point), true);
      return null;
    }
    return solution;
  }

  private @Nullable Solution completeExactly(
      long[] point, boolean withCost, BiConsumer<Reason, Boolean> misfit, Run run) {
    int first = Reason.variable(0);
    ExactTail.Outcome outcome =
        exactTail.complete(Arrays.copyOfRange(point, first, point.length), run);
    double[] slopes = new double[allVariables.length];
    System.arraycopy(outcome.slopes(), 0, slopes, first, game.size());
    if (!outcome.feasible()) {
      misfit.accept(reason(slopes, shaved(outcome.margin()), point), false);
      return null;
    }
    long excess = outcome.cost() - point[Reason.THRESHOLD];
    if (withCost && excess > 0) {
      slopes[Reason.THRESHOLD] = 1;
      misfit.accept(reason(slopes, shaved((double) (excess - 1)), point), true);
      return null;
    }
    return new Solution(outcome.values(), outcome.cost());
  }

  /** Adds to a reason what the variables before {@code start} must be for a solution to fit. */
  void justify(Reason reason, Solution solution, long[] point, int start, boolean withCost) {
    for (Inequality row : rows) {
      double used =
          tailTerms(row)
              .mapToDouble(k -> row.coefficient(k).doubleValue() * solution.values[row.column(k)])
              .sum();
      int[] variables = new int[row.size()];
      double[] slopes = new double[row.size()];
      Arrays.setAll(variables, k -> Reason.variable(row.column(k)));
      Arrays.setAll(slopes, k -> game.isTail(row.column(k)) ? 0 : row.coefficient(k).doubleValue());
      reason.keep(
          variables, slopes, shaved(room(row, point).doubleValue() - used), point, start, false);
    }
    if (withCost) {
      reason.keep(
          allVariables,
          costSlopes,
          (double) (point[Reason.THRESHOLD] - solution.cost),
          point,
          start,
          false);
    }
  }

  private Clp open() {
    LinearProgram program = new LinearProgram();
    for (int j = 0; j < game.size(); j++) {
      if (game.isTail(j)) {
        program.addColumn(columns.lower().get(j), columns.upper().get(j), cost(j));
      } else {
        program.addColumn(0, 0, 0);
      }
    }
    for (Inequality row : rows) {
      tailTerms(row)
          .forEach(k -> program.addEntry(row.column(k), row.coefficient(k).doubleValue()));
      program.endRow(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
    Clp lp = new Clp(program);
    lp.configure(TOLERANCE, TOLERANCE, true);
    return lp;
  }

  private Solution solution(double[] values, long[] point) {
    double terms = 0;
    for (int j = 0; j < game.size(); j++) {
      terms +=
          cost(j)
              * (game.isTail(j)
                  ? values[j]
                  : game.toModel(j, point[Reason.variable(j)]).doubleValue());
    }
    long cost = Math.round(game.costOf(terms));
    return new Solution(values, Math.max(game.forfeit() + 1, Math.min(game.loss() - 1, cost)));
  }

  /** Returns the bounds on the integers within which a Farkas ray still refutes the rows. */
  private Reason infeasibility(double[] ray, double[] room, long[] point) {
    double[] slopes = combination(ray);
    double margin = 0;
    for (int i = 0; i < ray.length; i++) {
      margin += Math.min(0, ray[i]) * room[i];
    }
    for (int j = 0; j < game.size(); j++) {
      double weight = slopes[Reason.variable(j)];
      double bound = (weight > 0 ? columns.upper() : columns.lower()).get(j);
      // CLP's ray has been checked, so a weight that faces an infinite bound is rounding noise.
      margin -= game.isTail(j) && Double.isFinite(bound) ? weight * bound : 0;
    }
    return reason(slopes, shaved(margin) - TOLERANCE, point);
  }

  /** Returns by variable the sum of the rows, each times its multiplier. */
  private double[] combination(double[] multipliers) {
    double[] sum = new double[allVariables.length];
    for (int i = 0; i < multipliers.length; i++) {
      for (Term term : multipliers[i] < 0 ? rows.get(i).terms() : List.<Term>of()) {
        sum[Reason.variable(term.column())] += multipliers[i] * term.coefficient().doubleValue();
      }
    }
    return sum;
  }

  private Reason reason(double[] slopes, double room, long[] point) {
    for (int j = 0; j < game.size(); j++) {
      slopes[Reason.variable(j)] *= game.isTail(j) ? 0 : 1;
    }
    Reason reason = new Reason(game);
    reason.keep(allVariables, slopes, room, point, allVariables.length, true);
    return reason;
  }

  /** Returns a little less than some room, so that rounding cannot let a reason reach past it. */
  private static double shaved(double room) {
    return room - TOLERANCE * Math.abs(room);
  }

  /** Returns a row's limit less its integer terms. A point has 0 for each column of the tail. */
  private static Rational room(Inequality row, long[] point) {
    Rational room = row.limit();
    for (Term term : row.terms()) {
      long value = point[Reason.variable(term.column())];
      room = value == 0 ? room : room.subtract(term.coefficient().multiply(Rational.of(value)));
    }
    return room;
  }

  private IntStream tailTerms(Inequality row) {
    return IntStream.range(0, row.size()).filter(k -> game.isTail(row.column(k)));
  }

  private double cost(int column) {
    return game.model().sense().sign() * columns.cost().get(column);
  }

  /** Frees the LP until it is next needed. */
  @Override
  public void close() {
    if (clp != null) {
      clp.close();
      clp = null;
    }
  }
}
