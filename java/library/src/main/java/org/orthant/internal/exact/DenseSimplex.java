package org.orthant.internal.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.orthant.internal.run.Run;

/**
 * The primal simplex method on a dense dictionary of doubles, for thousands of costs on one small
 * polyhedron, where a call of CLP would take longer than all the pivots. Its answers are guesses,
 * which the caller must verify.
 *
 * <p>The origin is feasible, and a nonbasic variable may rest between its bounds. So there is no
 * first phase, and a new row that cuts off the current point only sends the point back.
 */
public final class DenseSimplex {
  /** Smaller slopes count as zero, and so do prices that are this share of the largest cost. */
  private static final double TOLERANCE = 1e-9;

  /** After this many pivots for each column, the dictionary's rounding errors are thrown away. */
  private static final int PIVOTS_BETWEEN_RESTARTS = 100;

  /** A solve gives up after this many steps for each column, because it may be cycling. */
  private static final int MOST_STEPS = 30;

  /** A column, or the activity of a row. */
  private static final class Variable {
    /** The column, or the number of columns plus the row. */
    final int number;

    final double lower;
    final double upper;
    double value;

    /** The line of the dictionary if the variable is basic, or else -1 minus its position. */
    int place;

    Variable(int number, double lower, double upper) {
      this.number = number;
      this.lower = lower;
      this.upper = upper;
    }

    double room(double direction) {
      return direction > 0 ? upper - value : value - lower;
    }
  }

  private record Row(int[] columns, double[] entries, Variable activity) {}

  private final Run run;
  private final Variable[] columns;
  private final List<Row> rows = new ArrayList<>();
  private final Variable[] nonbasic;
  private Variable[] basic = {};

  /** By position and line, how each basic variable changes with each nonbasic one. */
  private final double[][] slopes;

  /** By position, how the objective changes. */
  private final double[] prices;

  private double objective;
  private long pivots;
  private long work;

  /** Starts with columns whose bounds enclose zero, and no rows. */
  public DenseSimplex(double[] lower, double[] upper, Run run) {
    this.run = run;
    columns = new Variable[lower.length];
    Arrays.setAll(columns, j -> new Variable(j, lower[j], upper[j]));
    nonbasic = new Variable[columns.length];
    slopes = new double[columns.length][0];
    prices = new double[columns.length];
    restart();
  }

  public int rowCount() {
    return rows.size();
  }

  /** Adds a row whose bounds enclose zero. It takes over the arrays. */
  public void addRow(int[] indices, double[] entries, double lower, double upper) {
    int line = rows.size();
    if (line == basic.length) {
      basic = Arrays.copyOf(basic, 2 * line + 8);
      Arrays.setAll(slopes, position -> Arrays.copyOf(slopes[position], basic.length));
    }
    Variable activity = new Variable(columns.length + line, lower, upper);
    rows.add(new Row(indices, entries, activity));
    write(line);
    if (!(activity.value >= lower && activity.value <= upper)) {
      backToOrigin();
    }
  }

  /** Makes a row's activity the basic variable of the line with its number. */
  private void write(int line) {
    Row row = rows.get(line);
    double[] terms = new double[nonbasic.length];
    row.activity.value = 0;
    for (int k = 0; k < row.columns.length; k++) {
      row.activity.value += express(columns[row.columns[k]], row.entries[k], terms);
    }
    for (int position = 0; position < terms.length; position++) {
      slopes[position][line] = terms[position];
    }
    basic[line] = row.activity;
    row.activity.place = line;
  }

  /** Adds a multiple of a variable to a form in the nonbasic ones, and returns its value. */
  private double express(Variable variable, double factor, double[] terms) {
    if (variable.place < 0) {
      terms[-1 - variable.place] += factor;
    } else if (factor != 0) {
      for (int position = 0; position < terms.length; position++) {
        terms[position] += factor * slopes[position][variable.place];
      }
      work += terms.length;
    }
    return factor * variable.value;
  }

  private void backToOrigin() {
    for (Variable column : columns) {
      column.value = 0;
    }
    for (Row row : rows) {
      row.activity.value = 0;
    }
  }

  private void restart() {
    pivots = 0;
    backToOrigin();
    for (Variable column : columns) {
      nonbasic[column.number] = column;
      column.place = -1 - column.number;
    }
    for (int line = 0; line < rows.size(); line++) {
      write(line);
    }
  }

  /**
   * Returns whether it found a minimum that is not below the floor. If not, it stops at a point of
   * about that cost or less, unless it failed.
   */
  public boolean minimize(double[] costs, double floor) {
    if (pivots > (long) PIVOTS_BETWEEN_RESTARTS * columns.length) {
      restart();
    }
    Arrays.fill(prices, 0);
    objective = 0;
    double largest = 0;
    for (int j = 0; j < costs.length; j++) {
      objective += express(columns[j], costs[j], prices);
      largest = Math.max(largest, Math.abs(costs[j]));
    }
    for (int steps = MOST_STEPS * (columns.length + 1); objective >= floor; steps--) {
      run.throwIfStopped();
      int position = entering(TOLERANCE * largest);
      if (position < 0) {
        return true;
      }
      if (steps == 0 || !advance(position, floor)) {
        pivots = steps == 0 ? Long.MAX_VALUE : pivots;
        break;
      }
    }
    return false;
  }

  private int entering(double least) {
    int best = -1;
    double steepest = least;
    for (int position = 0; position < prices.length; position++) {
      double price = prices[position];
      if (Math.abs(price) > steepest && nonbasic[position].room(-price) > 0) {
        best = position;
        steepest = Math.abs(price);
      }
    }
    work += prices.length;
    return best;
  }

  /** Moves a variable until it or another meets a bound. Returns false if none ever does. */
  private boolean advance(int position, double floor) {
    Variable mover = nonbasic[position];
    double direction = -Math.signum(prices[position]);
    double[] column = slopes[position];
    int line = leaving(column, direction, mover.room(direction));
    double step =
        line < 0
            ? mover.room(direction)
            : Math.max(0, basic[line].room(direction * column[line])) / Math.abs(column[line]);
    boolean blocked = step < Double.POSITIVE_INFINITY;
    step = direction * (blocked ? step : 2 * (objective - floor) / Math.abs(prices[position]));
    if (Double.isFinite(step)) {
      for (int i = 0; i < rows.size(); i++) {
        basic[i].value += step * column[i];
      }
      mover.value += step;
      objective += step * prices[position];
    }
    if (blocked) {
      Variable stopped = line < 0 ? mover : basic[line];
      stopped.value = direction * (line < 0 ? 1 : column[line]) > 0 ? stopped.upper : stopped.lower;
    }
    if (blocked && line >= 0) {
      pivot(line, position);
    }
    work += 8L * rows.size();
    return blocked;
  }

  /**
   * Of the lines that block a step nearly first, returns the steepest, or -1 (Harris, "Pivot
   * selection methods of the Devex LP code").
   */
  private int leaving(double[] column, double direction, double ownRoom) {
    double reach = ownRoom;
    for (int i = 0; i < rows.size(); i++) {
      double speed = Math.abs(column[i]);
      double room = Math.max(0, basic[i].room(direction * column[i])) + TOLERANCE;
      reach = speed > TOLERANCE && room < reach * speed ? room / speed : reach;
    }
    int best = -1;
    double steepest = TOLERANCE;
    for (int i = 0; reach < ownRoom && i < rows.size(); i++) {
      double speed = Math.abs(column[i]);
      if (speed > steepest && basic[i].room(direction * column[i]) <= reach * speed) {
        best = i;
        steepest = speed;
      }
    }
    return best;
  }

  private void pivot(int line, int position) {
    int height = rows.size();
    double[] own = slopes[position];
    double inverse = 1 / own[line];
    for (int other = 0; other < slopes.length; other++) {
      double[] column = slopes[other];
      double factor = -column[line] * inverse;
      if (factor != 0 && other != position) {
        for (int i = 0; i < height; i++) {
          column[i] += factor * own[i];
        }
        column[line] = factor;
        prices[other] += factor * prices[position];
        work += 8 + height / 2;
      }
    }
    for (int i = 0; i < height; i++) {
      own[i] *= inverse;
    }
    own[line] = inverse;
    prices[position] *= inverse;
    Variable entering = nonbasic[position];
    nonbasic[position] = basic[line];
    nonbasic[position].place = -1 - position;
    basic[line] = entering;
    entering.place = line;
    pivots++;
  }

  /** Returns a column's value at the current point. */
  public double value(int column) {
    return columns[column].value;
  }

  /** Returns the rows whose activities are not basic. */
  public int[] tightRows() {
    return Arrays.stream(nonbasic)
        .mapToInt(variable -> variable.number - columns.length)
        .filter(row -> row >= 0)
        .toArray();
  }

  /** Returns how the objective grows with a row's activity, which is zero if that is basic. */
  public double dual(int row) {
    int place = rows.get(row).activity.place;
    return place < 0 ? prices[-1 - place] : 0;
  }

  /** Returns the multiplications so far, roughly. */
  public long work() {
    return work;
  }
}
