package org.orthant.internal.solve;

import java.util.List;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.model.Columns;
import org.orthant.model.Condition;
import org.orthant.model.Model;
import org.orthant.model.Rows;

/**
 * A MILP within narrower column bounds. Cbc knows neither indicator rows nor semicontinuous
 * columns, so its {@link #relaxation} states them by big-M rows where a moderate M exists, and
 * otherwise leaves them out until the bounds decide them.
 */
final class Subproblem {
  private final Model model;
  private final Columns columns;
  private final double[] lower;
  private final double[] upper;

  private Subproblem(Model model, double[] lower, double[] upper) {
    this.model = model;
    this.columns = model.columns();
    this.lower = lower;
    this.upper = upper;
  }

  static Subproblem of(Model model) {
    Columns columns = model.columns();
    Subproblem all = new Subproblem(model, columns.lower().toArray(), columns.upper().toArray());
    for (int j = 0; j < columns.count(); j++) {
      if (columns.isInteger(j)) {
        all.lower[j] = Math.ceil(all.lower[j]);
        all.upper[j] = Math.floor(all.upper[j]);
      }
      if (columns.isSemicontinuous(j)) {
        boolean onlyZero = all.lower[j] > all.upper[j];
        all.lower[j] = onlyZero ? 0 : Math.min(0, all.lower[j]);
        all.upper[j] = onlyZero ? 0 : Math.max(0, all.upper[j]);
      }
    }
    return all;
  }

  boolean isFixed(int column) {
    return lower[column] >= upper[column];
  }

  /** Returns whether a semicontinuous column may still lie between zero and its own bounds. */
  boolean spansGap(int column) {
    return columns.isSemicontinuous(column)
        && !isFixed(column)
        && (lower[column] < columns.lower().get(column)
            || upper[column] > columns.upper().get(column));
  }

  /** Splits a semicontinuous column that {@link #spansGap}. */
  List<Subproblem> splitAtGap(int column) {
    return List.of(
        within(column, 0, 0),
        within(column, columns.lower().get(column), columns.upper().get(column)));
  }

  /** Splits an integer column that is not fixed, next to a value. */
  List<Subproblem> splitAt(int column, double value) {
    double below = Math.max(lower[column], Math.min(Math.floor(value), upper[column] - 1));
    return List.of(within(column, lower[column], below), within(column, below + 1, upper[column]));
  }

  /** Returns the part in which each integer column has its value at the point, rounded. */
  Subproblem withIntegersAt(double[] point) {
    Subproblem part = new Subproblem(model, lower.clone(), upper.clone());
    for (int j = 0; j < columns.count(); j++) {
      if (columns.isInteger(j)) {
        part.lower[j] = Math.rint(point[j]);
        part.upper[j] = part.lower[j];
      }
    }
    return part;
  }

  /** Returns a minimisation whose first columns are the model's, with its costs or with none. */
  LinearProgram relaxation(boolean costed) {
    LinearProgram program = new LinearProgram();
    for (int j = 0; j < columns.count(); j++) {
      program.addColumn(
          lower[j], upper[j], costed ? model.sense().sign() * columns.cost().get(j) : 0);
      if (columns.isInteger(j)) {
        program.setInteger(j);
      }
    }
    Rows rows = model.rows();
    for (int i = 0; i < rows.count(); i++) {
      addTerms(program, rows, i, 1);
      program.endRow(rows.lower().get(i), rows.upper().get(i));
    }
    Rows indicators = model.indicatorRows();
    for (int i = 0; i < indicators.count(); i++) {
      addIndicatorSide(program, i, 1, indicators.upper().get(i));
      addIndicatorSide(program, i, -1, -indicators.lower().get(i));
    }
    for (int j = 0; j < columns.count(); j++) {
      if (spansGap(j) && upper[j] - lower[j] <= BigM.LARGEST) {
        addSwitch(program, j);
      }
    }
    return program;
  }

  /** Adds "if the condition holds, {@code sign} times the row is at most {@code limit}". */
  private void addIndicatorSide(LinearProgram program, int row, int sign, double limit) {
    Rows rows = model.indicatorRows();
    Condition condition = model.conditions().get(row);
    int binary = condition.column();
    boolean forced = isFixed(binary) && (lower[binary] > 0) == condition.value();
    double excess = -limit;
    for (int k = rows.start(row); k < rows.end(row); k++) {
      double a = sign * rows.coefficients().get(k);
      excess += a * (a > 0 ? upper : lower)[rows.column(k)];
    }
    double m = forced ? 0 : excess;
    if (Double.isFinite(limit) && excess > 0 && m <= BigM.LARGEST) {
      addTerms(program, rows, row, sign);
      program.addEntry(binary, condition.value() ? m : -m);
      program.endRow(Double.NEGATIVE_INFINITY, condition.value() ? limit + m : limit);
    }
  }

  private void addSwitch(LinearProgram program, int column) {
    int on = program.addColumn(0, 1, 0);
    program.setInteger(on);
    program.addEntry(column, 1);
    program.addEntry(on, -columns.lower().get(column));
    program.endRow(0, Double.POSITIVE_INFINITY);
    program.addEntry(column, 1);
    program.addEntry(on, -columns.upper().get(column));
    program.endRow(Double.NEGATIVE_INFINITY, 0);
  }

  private static void addTerms(LinearProgram program, Rows rows, int row, int sign) {
    for (int k = rows.start(row); k < rows.end(row); k++) {
      program.addEntry(rows.column(k), sign * rows.coefficients().get(k));
    }
  }

  private Subproblem within(int column, double least, double most) {
    Subproblem part = new Subproblem(model, lower.clone(), upper.clone());
    part.lower[column] = Math.max(lower[column], least);
    part.upper[column] = Math.min(upper[column], most);
    return part;
  }
}
