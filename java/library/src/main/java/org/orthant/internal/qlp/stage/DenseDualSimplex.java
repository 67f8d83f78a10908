package org.orthant.internal.qlp.stage;

import java.util.List;
import java.util.Optional;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.StagedProgram;

/**
 * A dense dual simplex for a small {@link ElasticLp} whose sides and bounds keep changing a little.
 * It takes a few microseconds where a call to CLP takes fifty. Nothing rests on its accuracy: a
 * caller checks its point against the rows, and leaves every refutation to CLP.
 *
 * <p>The variables are the LP's columns and then its rows' activities. The tableau states each
 * basic one in terms of the others. The value is always basic, so its row holds the reduced costs.
 */
public final class DenseDualSimplex {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final double LEAST_PIVOT = 1e-7;

  /** Smaller entries are zeros that were rounded. */
  private static final double NOISE = 1e-13;

  /** Rounding errors have had time to build up after this many pivots. */
  private static final int LIFETIME = 50_000;

  /** A solve gives up after this many pivots for each row. */
  private static final int PATIENCE = 4;

  /** About this many operations of a pivot take as long as one unit of {@link ElasticLp#work}. */
  private static final int OPERATIONS_PER_UNIT = 32;

  /** {@code entries[j][i]} is how basic variable {@code i} follows nonbasic variable {@code j}. */
  private final double[][] entries;

  private final int[] basic;
  private final int[] nonbasic;

  /** Each variable's place in {@code basic}, or the complement of its place in {@code nonbasic}. */
  private final int[] place;

  private final double[] lower;
  private final double[] upper;
  private final double[] basicValues;
  private final double[] nonbasicValues;

  /** Whether each nonbasic variable is at its upper bound. */
  private final boolean[] high;

  private int pivots;
  private long operations;

  /** The row that explains the last solve, and the sign that makes it grow with the trouble. */
  private int decisiveRow;

  private int decisiveSign;

  private DenseDualSimplex(int rows, int columns) {
    entries = new double[columns][rows];
    basic = new int[rows];
    nonbasic = new int[columns];
    place = new int[columns + rows];
    lower = new double[columns + rows];
    upper = new double[columns + rows];
    basicValues = new double[rows];
    nonbasicValues = new double[columns];
    high = new boolean[columns];
  }

  /** Pivots into an optimal basis of CLP's. All bounds and sides are still to be set. */
  static Optional<DenseDualSimplex> at(byte[] basis, List<Row> rows, int columns) {
    DenseDualSimplex tableau = new DenseDualSimplex(rows.size(), columns);
    for (int i = 0; i < rows.size(); i++) {
      tableau.basic[i] = columns + i;
      tableau.place[columns + i] = i;
      tableau.lower[columns + i] = -INFINITY;
      for (int k = 0; k < rows.get(i).size(); k++) {
        tableau.entries[rows.get(i).variables()[k]][i] = rows.get(i).coefficients()[k];
      }
    }
    for (int j = 0; j < columns; j++) {
      tableau.nonbasic[j] = j;
      tableau.place[j] = ~j;
    }
    for (int j = 0; j < columns; j++) {
      if (basis[j] == Clp.BASIC && j != ElasticLp.VIOLATION && !tableau.bringIn(j, basis)) {
        return Optional.empty();
      }
    }
    for (int j = 0; j < columns; j++) {
      tableau.high[j] =
          tableau.nonbasic[j] >= columns || basis[tableau.nonbasic[j]] == Clp.AT_UPPER;
    }
    tableau.setBounds(StagedProgram.VALUE, -INFINITY, INFINITY);
    return tableau.place[StagedProgram.VALUE] < 0 ? Optional.empty() : Optional.of(tableau);
  }

  private boolean bringIn(int column, byte[] basis) {
    int best = -1;
    double largest = LEAST_PIVOT;
    for (int i = 0; i < basic.length; i++) {
      if (basis[basic[i]] != Clp.BASIC && Math.abs(entries[column][i]) > largest) {
        largest = Math.abs(entries[column][i]);
        best = i;
      }
    }
    if (best >= 0) {
      exchange(best, column);
    }
    return best >= 0;
  }

  public DenseDualSimplex copy() {
    DenseDualSimplex copy = new DenseDualSimplex(basic.length, nonbasic.length);
    for (int j = 0; j < entries.length; j++) {
      copy.entries[j] = entries[j].clone();
    }
    System.arraycopy(basic, 0, copy.basic, 0, basic.length);
    System.arraycopy(nonbasic, 0, copy.nonbasic, 0, nonbasic.length);
    System.arraycopy(place, 0, copy.place, 0, place.length);
    System.arraycopy(lower, 0, copy.lower, 0, lower.length);
    System.arraycopy(upper, 0, copy.upper, 0, upper.length);
    System.arraycopy(basicValues, 0, copy.basicValues, 0, basicValues.length);
    System.arraycopy(nonbasicValues, 0, copy.nonbasicValues, 0, nonbasicValues.length);
    System.arraycopy(high, 0, copy.high, 0, high.length);
    copy.pivots = pivots;
    return copy;
  }

  /** Returns whether it is time for a fresh tableau. */
  public boolean isWorn() {
    return pivots > LIFETIME;
  }

  /** Returns the effort since the last call, in the unit of {@link ElasticLp#work}. */
  public long takeWork() {
    long work = operations / OPERATIONS_PER_UNIT;
    operations = 0;
    return work;
  }

  public void setSide(int row, double side) {
    setBounds(nonbasic.length + row, -INFINITY, side);
  }

  /** Moves a variable's bounds. Which of them are infinite never changes. */
  public void setBounds(int variable, double least, double most) {
    lower[variable] = least;
    upper[variable] = most;
    if (place[variable] < 0) {
      int j = ~place[variable];
      double bound = high[j] ? most : least;
      if (Double.isFinite(bound) && bound != nonbasicValues[j]) {
        shift(j, bound - nonbasicValues[j]);
        nonbasicValues[j] = bound;
      }
    }
  }

  /** Returns the least value, infinity if there seems to be no solution, or NaN on giving up. */
  public double minimizeValue() {
    for (int step = 0; step <= PATIENCE * basic.length; step++) {
      int row = leavingRow();
      if (row < 0) {
        decisiveRow = place[StagedProgram.VALUE];
        decisiveSign = 1;
        return basicValues[decisiveRow];
      }
      boolean tooHigh = basicValues[row] > upper[basic[row]];
      int column = enteringColumn(row, tooHigh ? -1 : 1);
      if (column < 0) {
        decisiveRow = row;
        decisiveSign = tooHigh ? 1 : -1;
        return INFINITY;
      }
      pivot(row, column, tooHigh);
    }
    pivots += LIFETIME;
    return Double.NaN;
  }

  /** Returns a column's value in the last solution. */
  public double value(int column) {
    return place[column] < 0 ? nonbasicValues[~place[column]] : basicValues[place[column]];
  }

  /** Returns how the value, or else the infeasibility, grows with the bound that a column is at. */
  public double price(int column) {
    return place[column] < 0 ? decisiveSign * entries[~place[column]][decisiveRow] : 0;
  }

  /** Returns how the value, or else the infeasibility, falls as a row's side grows. */
  public double weight(int row) {
    int variable = nonbasic.length + row;
    return basic[decisiveRow] == variable ? 1 : Math.max(0, -price(variable));
  }

  private int leavingRow() {
    int row = -1;
    double worst = ElasticLp.PRECISION;
    for (int i = 0; i < basic.length; i++) {
      double over = basicValues[i] - upper[basic[i]];
      double under = lower[basic[i]] - basicValues[i];
      if (over > worst || under > worst) {
        worst = over > under ? over : under;
        row = i;
      }
    }
    operations += 4L * basic.length;
    return row;
  }

  /**
   * Harris's ratio test: of the columns that keep the reduced costs within tolerance, the largest.
   */
  private int enteringColumn(int row, int direction) {
    int costRow = place[StagedProgram.VALUE];
    double limit = INFINITY;
    for (int j = 0; j < nonbasic.length; j++) {
      double size = help(j, direction * entries[j][row]);
      if (size > LEAST_PIVOT) {
        limit = Math.min(limit, (Math.abs(entries[j][costRow]) + ElasticLp.PRECISION) / size);
      }
    }
    int best = -1;
    double largest = LEAST_PIVOT;
    for (int j = 0; j < nonbasic.length; j++) {
      double size = help(j, direction * entries[j][row]);
      if (size > largest && Math.abs(entries[j][costRow]) <= limit * size) {
        largest = size;
        best = j;
      }
    }
    operations += 16L * nonbasic.length;
    return best;
  }

  /** Returns how fast a column helps a row if it moves the way that its bounds allow. */
  private double help(int j, double rate) {
    if (rate == 0 || nonbasic[j] == ElasticLp.VIOLATION) {
      return 0;
    }
    return high[j] ? -rate : lower[nonbasic[j]] == -INFINITY ? Math.abs(rate) : rate;
  }

  private void pivot(int row, int column, boolean toUpper) {
    double bound = toUpper ? upper[basic[row]] : lower[basic[row]];
    double step = (bound - basicValues[row]) / entries[column][row];
    shift(column, step);
    basicValues[row] = nonbasicValues[column] + step;
    nonbasicValues[column] = bound;
    high[column] = toUpper;
    exchange(row, column);
    pivots++;
  }

  private void shift(int column, double step) {
    addMultiple(basicValues, step, entries[column]);
  }

  private void exchange(int row, int column) {
    double[] entering = entries[column];
    double inverse = 1 / entering[row];
    for (int j = 0; j < entries.length; j++) {
      double factor = -entries[j][row] * inverse;
      if (j != column && factor != 0) {
        if (Math.abs(factor) > NOISE) {
          addMultiple(entries[j], factor, entering);
        }
        entries[j][row] = Math.abs(factor) > NOISE ? factor : 0;
      }
    }
    for (int i = 0; i < entering.length; i++) {
      entering[i] *= inverse;
    }
    entering[row] = inverse;
    int leaving = basic[row];
    basic[row] = nonbasic[column];
    nonbasic[column] = leaving;
    place[basic[row]] = row;
    place[leaving] = ~column;
  }

  private void addMultiple(double[] target, double factor, double[] source) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * source[i];
    }
    operations += target.length;
  }
}
