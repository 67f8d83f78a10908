package org.orthant.internal.qlp.stage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.lp.RowBatch;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.run.Run;

/**
 * Inequalities over the game's value and further columns, all relaxed by one common violation. It
 * can minimise the violation for a given value, which always has an optimum, or the value itself.
 * Near-infeasibility thus shows as a small number and never as a verdict (Fischetti, Salvagnin and
 * Zanette, A Note on the Selection of Benders' Cuts).
 *
 * <p>The native LP is made when needed. Closing frees it and keeps its basis, for a {@link #copy}.
 */
public final class ElasticLp implements AutoCloseable {
  /** The column of the violation. The value has column {@link StagedProgram#VALUE}. */
  public static final int VIOLATION = 1;

  /** The first column that {@link #addColumn} gives out. */
  public static final int FIRST_COLUMN = 2;

  /** How far the LP engine may miss a row or a reduced cost. */
  public static final double PRECISION = 1e-9;

  /** The precision at which an LP that failed is tried again. */
  private static final double LAST_RESORT = 1e-7;

  /** CLP's perturbation leaves values about this far from the bounds that they are at. */
  private static final double RESIDUE = 1e-11;

  /**
   * Weights that sum to more than this come from a nearly singular basis on rows that leave no
   * room, and say nothing about the value. A trace of violation makes room.
   */
  private static final double HEAVIEST = 1e8;

  /** Room to spare is sought up to this much, which keeps moves away from the rows' edges. */
  private static final double ROOM = 1;

  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** From this many rows on, a solve without a basis starts with presolve. */
  private static final int LARGE = 600;

  /** So does one with this many columns, since presolve turns the value's row into costs. */
  private static final int WIDE = 5000;

  private final Run run;
  private final List<Row> rows = new ArrayList<>();
  private double[] lower = {-INFINITY, 0};
  private double[] upper = {INFINITY, 0};
  private double[] sides = {};
  private int columnCount = FIRST_COLUMN;
  private byte[] parkedBasis = {};
  private int parkedColumns;
  private @Nullable Clp clp;
  private boolean warm;
  private boolean minimizingValue;
  private double[] values = {};
  private long work;

  public ElasticLp(Run run) {
    this.run = run;
  }

  /** Returns an independent LP that starts from this one's basis. This one must be closed. */
  public ElasticLp copy() {
    ElasticLp copy = new ElasticLp(run);
    copy.rows.addAll(rows);
    copy.lower = lower.clone();
    copy.upper = upper.clone();
    copy.sides = sides.clone();
    copy.columnCount = columnCount;
    copy.parkedBasis = parkedBasis;
    copy.parkedColumns = parkedColumns;
    return copy;
  }

  public int rowCount() {
    return rows.size();
  }

  /** Returns a measure of the effort so far that does not depend on the clock. */
  public long work() {
    return work;
  }

  public int addColumn(double least, double most) {
    close();
    if (columnCount == lower.length) {
      lower = Arrays.copyOf(lower, 2 * columnCount);
      upper = Arrays.copyOf(upper, 2 * columnCount);
    }
    lower[columnCount] = least;
    upper[columnCount] = most;
    return columnCount++;
  }

  /** Adds a row that the violation relaxes, and returns its number. Its columns may be unsorted. */
  public int addRow(Row row) {
    int[] columns = Arrays.copyOf(row.variables(), row.size() + 1);
    double[] coefficients = Arrays.copyOf(row.coefficients(), row.size() + 1);
    columns[row.size()] = VIOLATION;
    coefficients[row.size()] = -1;
    return addHardRow(new Row(columns, coefficients, row.upper()));
  }

  /** Adds a row that must hold as it stands, and that some point always satisfies. */
  public int addHardRow(Row row) {
    if (rows.size() == sides.length) {
      sides = Arrays.copyOf(sides, 2 * sides.length + 8);
    }
    sides[rows.size()] = row.upper();
    rows.add(row);
    return rows.size() - 1;
  }

  /** Deletes rows, given in ascending order. */
  public void deleteRows(int[] doomed) {
    engine().deleteRows(doomed);
    for (int k = doomed.length - 1; k >= 0; k--) {
      rows.remove(doomed[k]);
      System.arraycopy(sides, doomed[k] + 1, sides, doomed[k], rows.size() - doomed[k]);
    }
  }

  /** Replaces a row's right-hand side. */
  public void setSide(int row, double side) {
    sides[row] = side;
  }

  public void setBounds(int column, double least, double most) {
    lower[column] = least;
    upper[column] = most;
  }

  /** Returns the least violation at a value. It is negative if every row can have room to spare. */
  public double minimizeViolation(double value) {
    require(leastViolation(value, value));
    return values[VIOLATION];
  }

  /**
   * Minimises the value and returns the violation that this needs: zero, or else the least there
   * can be. If that exceeds the tolerance, the solution is the one of least violation.
   *
   * @return negative infinity if the value has no minimum; see {@link #ray}
   */
  public double minimizeValue(double tolerance) {
    LpStatus status = leastValue(0);
    if (status != LpStatus.OPTIMAL && status != LpStatus.UNBOUNDED) {
      require(leastViolation(-INFINITY, INFINITY));
      if (values[VIOLATION] > tolerance) {
        return values[VIOLATION];
      }
      status = leastValue(Math.max(0, values[VIOLATION]) + PRECISION);
    }
    if (status == LpStatus.OPTIMAL && Math.abs(reducedCosts()[VIOLATION]) > HEAVIEST) {
      startFrom(slackBasis());
      status = leastValue(values[VIOLATION] + PRECISION);
    }
    if (status == LpStatus.UNBOUNDED) {
      return Double.NEGATIVE_INFINITY;
    }
    require(status);
    return Math.min(tolerance, values[VIOLATION]);
  }

  /** Returns the last solution, by column. */
  public double[] values() {
    return values;
  }

  /** Returns the multiplier of each row in the last solution. None is negative. */
  public double[] weights() {
    double[] weights = engine().duals();
    for (int i = 0; i < weights.length; i++) {
      weights[i] = -weights[i] > Row.CANCELLATION ? -weights[i] : 0;
    }
    return weights;
  }

  /** Returns the last solution's status of each column, and then of each row. */
  byte[] basis() {
    return engine().basis();
  }

  /**
   * Adds up the rows by weights, moves the further columns to the side at their most favourable
   * bounds, and returns that side. Unlike the optimum, it is valid however inexact the solution is.
   */
  double impliedSide(double[] weights) {
    double side = 0;
    double[] sums = new double[columnCount];
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] > 0) {
        Row row = rows.get(i);
        side += weights[i] * sides[i];
        for (int k = 0; k < row.size(); k++) {
          sums[row.variables()[k]] += weights[i] * row.coefficients()[k];
        }
      }
    }
    for (int j = FIRST_COLUMN; j < columnCount; j++) {
      double bound = sums[j] > 0 ? lower[j] : upper[j];
      if (Double.isInfinite(bound) && Math.abs(sums[j]) > 10 * LAST_RESORT) {
        throw SearchStalled.rounding();
      }
      // A sum that faces no bound, or a far one, is zero but for rounding.
      side -=
          sums[j] * (Double.isFinite(bound) && Math.abs(sums[j]) > PRECISION ? bound : values[j]);
    }
    return side;
  }

  public double[] reducedCosts() {
    return engine().reducedCosts();
  }

  /** Returns a tableau at the basis of the last solution, which must have minimised the value. */
  public Optional<DenseDualSimplex> tableau() {
    return DenseDualSimplex.at(engine().basis(), rows, columnCount);
  }

  /** Returns a direction, by column, along which the value falls for ever. */
  public double[] ray() {
    return engine().ray();
  }

  private LpStatus leastViolation(double leastValue, double mostValue) {
    setBounds(StagedProgram.VALUE, leastValue, mostValue);
    setBounds(VIOLATION, -ROOM, INFINITY);
    return solve(false);
  }

  private LpStatus leastValue(double violation) {
    setBounds(StagedProgram.VALUE, -INFINITY, INFINITY);
    setBounds(VIOLATION, violation, violation);
    return solve(true);
  }

  private LpStatus solve(boolean forValue) {
    Clp lp = engine();
    if (forValue != minimizingValue) {
      minimizingValue = forValue;
      lp.setCosts(0, forValue ? 1 : 0, forValue ? 0 : 1);
    }
    double[] noBound = new double[rows.size()];
    Arrays.fill(noBound, -INFINITY);
    lp.setRowBounds(0, noBound, Arrays.copyOf(sides, rows.size()));
    lp.setColumnBounds(0, Arrays.copyOf(lower, columnCount), Arrays.copyOf(upper, columnCount));
    boolean fresh = !warm && (rows.size() >= LARGE || columnCount >= WIDE);
    warm = true;
    LpStatus status = lp.solve(fresh ? Clp.Algorithm.PRESOLVE_DUAL : Clp.Algorithm.DUAL, run);
    if (status == LpStatus.FAILED) {
      lp.configure(LAST_RESORT, LAST_RESORT, true);
      status = lp.solve(Clp.Algorithm.PRIMAL, run);
      lp.configure(PRECISION, PRECISION, false);
    }
    work += (lp.iterations() + 4L) * (rows.size() + columnCount + 30);
    values = lp.values();
    snapToBounds();
    return status;
  }

  private void snapToBounds() {
    for (int j = FIRST_COLUMN; j < columnCount; j++) {
      if (Math.abs(values[j] - lower[j]) < RESIDUE) {
        values[j] = lower[j];
      } else if (Math.abs(values[j] - upper[j]) < RESIDUE) {
        values[j] = upper[j];
      }
    }
  }

  private void require(LpStatus status) {
    if (status != LpStatus.OPTIMAL) {
      run.throwIfStopped();
      throw SearchStalled.rounding();
    }
  }

  /** Returns the native LP, brought up to date with the rows. */
  private Clp engine() {
    Clp lp = clp;
    if (lp == null) {
      LinearProgram program = new LinearProgram();
      for (int j = 0; j < columnCount; j++) {
        program.addColumn(lower[j], upper[j], j == VIOLATION ? 1 : 0);
      }
      lp = new Clp(program);
      clp = lp;
      lp.configure(PRECISION, PRECISION, false);
      minimizingValue = false;
      addNewRows(lp);
      warm = parkedBasis.length > 0;
      if (warm) {
        lp.setBasis(resumedBasis());
      }
    }
    addNewRows(lp);
    return lp;
  }

  private void addNewRows(Clp lp) {
    if (lp.rowCount() < rows.size()) {
      RowBatch batch = new RowBatch();
      for (Row row : rows.subList(lp.rowCount(), rows.size())) {
        for (int k = 0; k < row.size(); k++) {
          batch.addEntry(row.variables()[k], row.coefficients()[k]);
        }
        batch.endRow(-INFINITY, row.upper());
      }
      lp.addRows(batch);
    }
  }

  /** Returns whether the LP was ever solved, or given a basis. */
  boolean hasBasis() {
    return clp != null || parkedBasis.length > 0;
  }

  /** Closes the LP and returns the basis that it would resume from. */
  byte[] park() {
    close();
    return resumedBasis();
  }

  /** Makes the next solve start from a basis, with a status for each column and then each row. */
  public void startFrom(byte[] basis) {
    close();
    parkedBasis = basis;
    parkedColumns = columnCount;
  }

  /** Returns the basis of no history: every row is slack. */
  byte[] slackBasis() {
    byte[] basis = new byte[columnCount + rows.size()];
    for (int j = 0; j < columnCount; j++) {
      basis[j] =
          lower[j] > -INFINITY ? Clp.AT_LOWER : upper[j] < INFINITY ? Clp.AT_UPPER : Clp.FREE;
    }
    Arrays.fill(basis, columnCount, basis.length, Clp.BASIC);
    return basis;
  }

  /** Extends the parked basis: new columns start at a bound, and new rows are slack. */
  private byte[] resumedBasis() {
    byte[] basis = slackBasis();
    System.arraycopy(parkedBasis, 0, basis, 0, parkedColumns);
    System.arraycopy(
        parkedBasis, parkedColumns, basis, columnCount, parkedBasis.length - parkedColumns);
    return basis;
  }

  @Override
  public void close() {
    if (clp != null) {
      parkedBasis = clp.basis();
      parkedColumns = clp.columnCount();
      clp.close();
      clp = null;
    }
  }
}
