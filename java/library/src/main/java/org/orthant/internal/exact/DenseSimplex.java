package org.orthant.internal.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.orthant.internal.linear.DenseDictionary;
import org.orthant.internal.run.Run;

/**
 * The primal simplex method on a {@link DenseDictionary}, for thousands of costs on one small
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

  private record Row(int[] columns, double[] entries) {}

  private final Run run;
  private final List<Row> rows = new ArrayList<>();
  private DenseDictionary dictionary;

  /** By position, how the objective changes. */
  private final double[] prices;

  private double objective;
  private long pivots;
  private long work;

  /** Starts with columns whose bounds enclose zero, and no rows. */
  public DenseSimplex(double[] lower, double[] upper, Run run) {
    this.run = run;
    prices = new double[lower.length];
    dictionary = new DenseDictionary(lower.length, 0);
    for (int j = 0; j < lower.length; j++) {
      dictionary.setBounds(j, lower[j], upper[j]);
    }
  }

  public int rowCount() {
    return rows.size();
  }

  /** Adds a row whose bounds enclose zero. It takes over the arrays. */
  public void addRow(int[] indices, double[] entries, double lower, double upper) {
    assert !(lower > 0 || upper < 0) : "the origin stays feasible";
    rows.add(new Row(indices, entries));
    for (int k = 0; k < indices.length; k++) {
      countExpressing(indices[k], entries[k]);
    }
    double activity = dictionary.value(dictionary.addRow(indices, entries, lower, upper));
    if (!(activity >= lower && activity <= upper)) {
      dictionary.moveToOrigin();
    }
  }

  private void countExpressing(int column, double factor) {
    work += factor != 0 && dictionary.lineOf(column) >= 0 ? prices.length : 0;
  }

  private void restart() {
    pivots = 0;
    DenseDictionary worn = dictionary;
    dictionary = new DenseDictionary(prices.length, rows.size());
    for (Row row : rows) {
      dictionary.addRow(row.columns, row.entries, 0, 0);
    }
    for (int variable = 0; variable < prices.length + rows.size(); variable++) {
      dictionary.setBounds(variable, worn.lower(variable), worn.upper(variable));
    }
  }

  /**
   * Returns whether it found a minimum that is not below the floor. If not, it stops at a point of
   * about that cost or less, unless it failed.
   */
  public boolean minimize(double[] costs, double floor) {
    if (pivots > (long) PIVOTS_BETWEEN_RESTARTS * prices.length) {
      restart();
    }
    Arrays.fill(prices, 0);
    objective = 0;
    double largest = 0;
    for (int j = 0; j < costs.length; j++) {
      objective += dictionary.express(j, costs[j], prices);
      countExpressing(j, costs[j]);
      largest = Math.max(largest, Math.abs(costs[j]));
    }
    for (int steps = MOST_STEPS * (prices.length + 1); objective >= floor; steps--) {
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
      if (Math.abs(price) > steepest && room(dictionary.nonbasic(position), -price) > 0) {
        best = position;
        steepest = Math.abs(price);
      }
    }
    work += prices.length;
    return best;
  }

  /** Returns how far a variable can go in a direction before it meets its bound. */
  private double room(int variable, double direction) {
    return room(variable, dictionary.value(variable), direction);
  }

  private double room(int variable, double value, double direction) {
    return direction > 0 ? dictionary.upper(variable) - value : value - dictionary.lower(variable);
  }

  private double roomOfLine(int line, double direction) {
    return room(dictionary.basic(line), dictionary.basicValue(line), direction);
  }

  /** Moves a variable until it or another meets a bound. Returns false if none ever does. */
  private boolean advance(int position, double floor) {
    int mover = dictionary.nonbasic(position);
    double direction = -Math.signum(prices[position]);
    double[] slopes = dictionary.slopes(position);
    int line = leaving(slopes, direction, room(mover, direction));
    int stopped = line < 0 ? mover : dictionary.basic(line);
    double speed = line < 0 ? direction : direction * slopes[line];
    double step = Math.max(0, room(stopped, speed)) / Math.abs(speed);
    boolean blocked = step < Double.POSITIVE_INFINITY;
    step = direction * (blocked ? step : 2 * (objective - floor) / Math.abs(prices[position]));
    if (Double.isFinite(step)) {
      dictionary.move(position, step);
      objective += step * prices[position];
    }
    if (blocked) {
      dictionary.snap(stopped, speed > 0 ? dictionary.upper(stopped) : dictionary.lower(stopped));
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
  private int leaving(double[] slopes, double direction, double ownRoom) {
    double reach = ownRoom;
    for (int i = 0; i < rows.size(); i++) {
      double speed = Math.abs(slopes[i]);
      double room = Math.max(0, roomOfLine(i, direction * slopes[i])) + TOLERANCE;
      reach = speed > TOLERANCE && room < reach * speed ? room / speed : reach;
    }
    int best = -1;
    double steepest = TOLERANCE;
    for (int i = 0; reach < ownRoom && i < rows.size(); i++) {
      double speed = Math.abs(slopes[i]);
      if (speed > steepest && roomOfLine(i, direction * slopes[i]) <= reach * speed) {
        best = i;
        steepest = speed;
      }
    }
    return best;
  }

  /** The variable that enters the basis has its price spread over the new nonbasic ones. */
  private void pivot(int line, int position) {
    work += dictionary.exchange(line, position, 0) * (8L + rows.size() / 2);
    double price = prices[position];
    prices[position] = 0;
    dictionary.express(dictionary.basic(line), price, prices);
    pivots++;
  }

  /** Returns a column's value at the current point. */
  public double value(int column) {
    return dictionary.value(column);
  }

  /** Returns the rows whose activities are not basic. */
  public int[] tightRows() {
    return IntStream.range(0, prices.length)
        .map(position -> dictionary.nonbasic(position) - prices.length)
        .filter(row -> row >= 0)
        .toArray();
  }

  /** Returns how the objective grows with a row's activity, which is zero if that is basic. */
  public double dual(int row) {
    int position = dictionary.positionOf(prices.length + row);
    return position < 0 ? 0 : prices[position];
  }

  /** Returns the multiplications so far, roughly. */
  public long work() {
    return work;
  }
}
