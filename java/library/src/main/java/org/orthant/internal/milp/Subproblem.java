package org.orthant.internal.milp;

import java.util.List;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Condition;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Rational;

/**
 * A MILP within narrower column bounds. Cbc knows neither indicator rows nor semicontinuous
 * columns, so its {@link #relaxation} states them by big-M rows where a moderate M exists, and
 * otherwise leaves them out until the bounds decide them.
 */
final class Subproblem {
  /** Scaled numbers are clipped to this size, which CLP still takes as finite. */
  private static final double LARGEST = 1e19;

  private final Model model;
  private final Scaling scaling;
  private final Columns columns;
  private final double[] lower;
  private final double[] upper;

  private Subproblem(Model model, Scaling scaling, double[] lower, double[] upper) {
    this.model = model;
    this.scaling = scaling;
    this.columns = model.columns();
    this.lower = lower;
    this.upper = upper;
  }

  static Subproblem of(Model model, Scaling scaling) {
    Columns columns = model.columns();
    Subproblem all =
        new Subproblem(model, scaling, columns.lower().toArray(), columns.upper().toArray());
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

  /** Returns the part with a point's integers, rounded, and its side of each semicontinuous gap. */
  Subproblem withChoicesAt(double[] point) {
    Subproblem part = new Subproblem(model, scaling, lower.clone(), upper.clone());
    for (int j = 0; j < columns.count(); j++) {
      if (columns.isInteger(j)) {
        part.lower[j] = Math.rint(point[j]);
        part.upper[j] = part.lower[j];
      } else if (spansGap(j)) {
        double least = columns.lower().get(j);
        double most = columns.upper().get(j);
        boolean off = Math.abs(point[j]) < Math.max(least - point[j], point[j] - most);
        part.lower[j] = off ? 0 : least;
        part.upper[j] = off ? 0 : most;
      }
    }
    return part;
  }

  /** Returns the scaled minimisation of the ordinary rows, with the model's costs or with none. */
  LinearProgram ordinaryRelaxation(boolean costed) {
    LinearProgram program = new LinearProgram();
    for (int j = 0; j < columns.count(); j++) {
      double unit = scaling.unit(j);
      double cost = model.sense().sign() * columns.cost().get(j) * unit * scaling.costFactor();
      program.addColumn(inRange(lower[j] / unit), inRange(upper[j] / unit), costed ? cost : 0);
      if (columns.isInteger(j)) {
        program.setInteger(j);
      }
    }
    Rows rows = model.rows();
    for (int i = 0; i < rows.count(); i++) {
      double factor = scaling.rowFactor(i);
      addTerms(program, rows, i, factor);
      program.endRow(inRange(factor * rows.lower().get(i)), inRange(factor * rows.upper().get(i)));
    }
    return program;
  }

  /**
   * Returns the {@link #ordinaryRelaxation} with the big-M rows, and the switches that they need.
   */
  LinearProgram relaxation(boolean costed) {
    LinearProgram program = ordinaryRelaxation(costed);
    Rows indicators = model.indicatorRows();
    for (int i = 0; i < indicators.count(); i++) {
      addIndicatorSide(program, i, 1, indicators.upper().get(i));
      addIndicatorSide(program, i, -1, -indicators.lower().get(i));
    }
    for (int j = 0; j < columns.count(); j++) {
      if (spansGap(j) && upper[j] - lower[j] <= Conditioning.WIDEST_RATIO) {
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
    if (Double.isFinite(limit) && excess > 0 && m <= Conditioning.WIDEST_RATIO) {
      addTerms(program, rows, row, sign);
      program.addEntry(binary, condition.value() ? m : -m);
      program.endRow(Double.NEGATIVE_INFINITY, condition.value() ? limit + m : limit);
    }
  }

  private void addSwitch(LinearProgram program, int column) {
    int on = program.addColumn(0, 1, 0);
    program.setInteger(on);
    program.addEntry(column, scaling.unit(column));
    program.addEntry(on, -columns.lower().get(column));
    program.endRow(0, Double.POSITIVE_INFINITY);
    program.addEntry(column, scaling.unit(column));
    program.addEntry(on, -columns.upper().get(column));
    program.endRow(Double.NEGATIVE_INFINITY, 0);
  }

  private void addTerms(LinearProgram program, Rows rows, int row, double factor) {
    for (int k = rows.start(row); k < rows.end(row); k++) {
      int j = rows.column(k);
      program.addEntry(j, inRange(factor * rows.coefficients().get(k) * scaling.unit(j)));
    }
  }

  static double inRange(double value) {
    return Double.isInfinite(value) ? value : Math.max(-LARGEST, Math.min(LARGEST, value));
  }

  /** Returns the LP in rationals of a part {@link #withChoicesAt} some point. */
  ExactLp exactRest(boolean costed, Run run) {
    ExactLp lp = ExactLp.of(model, run);
    for (int j = 0; j < columns.count(); j++) {
      if (columns.isInteger(j) || (columns.isSemicontinuous(j) && lower[j] == 0 && upper[j] == 0)) {
        lp.setColumnBounds(j, Rational.ofBinary(lower[j]), Rational.ofBinary(upper[j]));
      }
      if (!costed) {
        lp.setCost(j, Rational.ZERO);
      }
    }
    for (int i = 0; i < model.conditions().size(); i++) {
      Condition condition = model.conditions().get(i);
      if ((lower[condition.column()] > 0) == condition.value()) {
        lp.addRow(model.indicatorRows(), i);
      }
    }
    return lp;
  }

  private Subproblem within(int column, double least, double most) {
    Subproblem part = new Subproblem(model, scaling, lower.clone(), upper.clone());
    part.lower[column] = Math.max(lower[column], least);
    part.upper[column] = Math.min(upper[column], most);
    return part;
  }
}
