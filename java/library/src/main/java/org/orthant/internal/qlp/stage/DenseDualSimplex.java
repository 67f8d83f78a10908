package org.orthant.internal.qlp.stage;

import java.util.List;
import java.util.Optional;
import org.orthant.internal.linear.DenseDictionary;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.StagedProgram;

/**
 * A dense dual simplex for a small {@link ElasticLp} whose sides and bounds keep changing a little.
 * It takes a few microseconds where a call to CLP takes fifty. Nothing rests on its accuracy: a
 * caller checks its point against the rows, and leaves every refutation to CLP.
 *
 * <p>The LP's value is a variable that is always basic, so its line of the {@link DenseDictionary}
 * holds the reduced costs.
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

  private final DenseDictionary dictionary;

  /** By position, whether the nonbasic variable is at its upper bound. */
  private final boolean[] high;

  private int pivots;
  private long operations;

  /** The line that explains the last solve, and the sign that makes it grow with the trouble. */
  private int decisiveLine;

  private int decisiveSign;

  private DenseDualSimplex(DenseDictionary dictionary, boolean[] high) {
    this.dictionary = dictionary;
    this.high = high;
  }

  /** Pivots into an optimal basis of CLP's. All bounds and sides are still to be set. */
  static Optional<DenseDualSimplex> at(byte[] basis, List<Row> rows, int columns) {
    DenseDictionary dictionary = new DenseDictionary(columns, rows.size());
    for (Row row : rows) {
      dictionary.addRow(row.variables(), row.coefficients(), -INFINITY, 0);
    }
    DenseDualSimplex simplex = new DenseDualSimplex(dictionary, new boolean[columns]);
    for (int j = 0; j < columns; j++) {
      if (basis[j] == Clp.BASIC && j != ElasticLp.VIOLATION && !simplex.bringIn(j, basis)) {
        return Optional.empty();
      }
    }
    for (int j = 0; j < columns; j++) {
      int variable = dictionary.nonbasic(j);
      simplex.high[j] = variable >= columns || basis[variable] == Clp.AT_UPPER;
    }
    simplex.setBounds(StagedProgram.VALUE, -INFINITY, INFINITY);
    return dictionary.lineOf(StagedProgram.VALUE) < 0 ? Optional.empty() : Optional.of(simplex);
  }

  private boolean bringIn(int column, byte[] basis) {
    double[] slopes = dictionary.slopes(column);
    int best = -1;
    double largest = LEAST_PIVOT;
    for (int i = 0; i < dictionary.rowCount(); i++) {
      if (basis[dictionary.basic(i)] != Clp.BASIC && Math.abs(slopes[i]) > largest) {
        largest = Math.abs(slopes[i]);
        best = i;
      }
    }
    if (best >= 0) {
      exchange(best, column);
    }
    return best >= 0;
  }

  public DenseDualSimplex copy() {
    DenseDualSimplex copy = new DenseDualSimplex(new DenseDictionary(dictionary), high.clone());
    copy.pivots = pivots;
    return copy;
  }

  /** Returns whether it is time for a fresh dictionary. */
  public boolean isWorn() {
    return pivots > LIFETIME;
  }

  /** Returns the work since the last call, in the unit of {@link ElasticLp#work}. */
  public long takeWork() {
    long work = operations / OPERATIONS_PER_UNIT;
    operations = 0;
    return work;
  }

  public void setSide(int row, double side) {
    setBounds(high.length + row, -INFINITY, side);
  }

  /** Moves a variable's bounds. Which of them are infinite never changes. */
  public void setBounds(int variable, double least, double most) {
    dictionary.setBounds(variable, least, most);
    int position = dictionary.positionOf(variable);
    if (position >= 0) {
      double bound = high[position] ? most : least;
      if (Double.isFinite(bound) && bound != dictionary.value(variable)) {
        move(position, bound - dictionary.value(variable));
        dictionary.snap(variable, bound);
      }
    }
  }

  /** Returns the least value, infinity if there seems to be no solution, or NaN on giving up. */
  public double minimizeValue() {
    for (int step = 0; step <= PATIENCE * dictionary.rowCount(); step++) {
      int line = leavingLine();
      if (line < 0) {
        decisiveLine = dictionary.lineOf(StagedProgram.VALUE);
        decisiveSign = 1;
        return dictionary.basicValue(decisiveLine);
      }
      boolean tooHigh = dictionary.basicValue(line) > dictionary.upper(dictionary.basic(line));
      int position = enteringPosition(line, tooHigh ? -1 : 1);
      if (position < 0) {
        decisiveLine = line;
        decisiveSign = tooHigh ? 1 : -1;
        return INFINITY;
      }
      pivot(line, position, tooHigh);
    }
    pivots += LIFETIME;
    return Double.NaN;
  }

  /** Returns a column's value in the last solution. */
  public double value(int column) {
    return dictionary.value(column);
  }

  /** Returns how the value, or else the infeasibility, grows with the bound that a column is at. */
  public double price(int column) {
    int position = dictionary.positionOf(column);
    return position < 0 ? 0 : decisiveSign * dictionary.slopes(position)[decisiveLine];
  }

  /** Returns how the value, or else the infeasibility, falls as a row's side grows. */
  public double weight(int row) {
    int variable = high.length + row;
    return dictionary.basic(decisiveLine) == variable ? 1 : Math.max(0, -price(variable));
  }

  private int leavingLine() {
    int line = -1;
    double worst = ElasticLp.PRECISION;
    for (int i = 0; i < dictionary.rowCount(); i++) {
      double over = dictionary.basicValue(i) - dictionary.upper(dictionary.basic(i));
      double under = dictionary.lower(dictionary.basic(i)) - dictionary.basicValue(i);
      if (over > worst || under > worst) {
        worst = over > under ? over : under;
        line = i;
      }
    }
    operations += 4L * dictionary.rowCount();
    return line;
  }

  /**
   * Harris's ratio test: of the columns that keep the reduced costs within tolerance, the largest.
   */
  private int enteringPosition(int line, int direction) {
    int costLine = dictionary.lineOf(StagedProgram.VALUE);
    double limit = INFINITY;
    for (int j = 0; j < high.length; j++) {
      double[] slopes = dictionary.slopes(j);
      double size = help(j, direction * slopes[line]);
      if (size > LEAST_PIVOT) {
        limit = Math.min(limit, (Math.abs(slopes[costLine]) + ElasticLp.PRECISION) / size);
      }
    }
    int best = -1;
    double largest = LEAST_PIVOT;
    for (int j = 0; j < high.length; j++) {
      double[] slopes = dictionary.slopes(j);
      double size = help(j, direction * slopes[line]);
      if (size > largest && Math.abs(slopes[costLine]) <= limit * size) {
        largest = size;
        best = j;
      }
    }
    operations += 16L * high.length;
    return best;
  }

  /** Returns how fast a nonbasic variable helps a line if it moves the way its bounds allow. */
  private double help(int position, double rate) {
    int variable = dictionary.nonbasic(position);
    if (rate == 0 || variable == ElasticLp.VIOLATION) {
      return 0;
    }
    return high[position] ? -rate : dictionary.lower(variable) == -INFINITY ? Math.abs(rate) : rate;
  }

  private void pivot(int line, int position, boolean toUpper) {
    int leaving = dictionary.basic(line);
    double bound = toUpper ? dictionary.upper(leaving) : dictionary.lower(leaving);
    move(position, (bound - dictionary.basicValue(line)) / dictionary.slopes(position)[line]);
    dictionary.snap(leaving, bound);
    high[position] = toUpper;
    exchange(line, position);
    pivots++;
  }

  private void move(int position, double step) {
    dictionary.move(position, step);
    operations += dictionary.rowCount();
  }

  private void exchange(int line, int position) {
    operations += (long) dictionary.exchange(line, position, NOISE) * dictionary.rowCount();
  }
}
