package org.orthant.internal.lp;

import java.util.Objects;
import org.orthant.internal.run.Run;
import org.orthant.presets.ClpShim;
import org.orthant.presets.Natives;

/**
 * One native CLP minimisation that keeps its basis and factorisation between edits. Separate
 * objects may be used from separate threads. Equal sequences of calls give equal results.
 *
 * <p>"Infeasible" and "unbounded" are returned only with a ray that the shim has checked, after its
 * fallbacks. The exception is crossed bounds, which are infeasible with a ray of zeros.
 */
public final class Clp implements AutoCloseable {
  /** Statuses in a {@link #basis}. A fixed variable is at its lower bound. */
  public static final byte FREE = 0;

  public static final byte BASIC = 1;
  public static final byte AT_UPPER = 2;
  public static final byte AT_LOWER = 3;

  /** An estimate of what CLP's presolve takes for each entry, row and column. */
  private static final long PRESOLVE_BYTES = 150;

  /** How to solve. */
  public enum Algorithm {
    /** From the current basis; best after bounds changed or rows were added. */
    DUAL,
    /** From the current basis; best after costs changed. */
    PRIMAL,
    /**
     * From scratch; best for the first solve of a large LP. CLP's presolve heeds no limit, so it is
     * left out where it might take long or exceed the memory limit.
     */
    PRESOLVE_DUAL
  }

  private long handle;
  private final int columnCount;
  private int rowCount;

  /** The entries that were added, including those of rows deleted since. */
  private long entryCount;

  /** Copies a program into native memory. */
  public Clp(LinearProgram program) {
    Natives.load(Natives.Library.CLP);
    handle = ClpShim.orthant_clp_new();
    Guard.succeeded(handle == 0 ? 1 : 0);
    columnCount = program.columnCount;
    try {
      Guard.succeeded(
          ClpShim.orthant_clp_add_columns(
              handle, columnCount, program.lower, program.upper, program.cost));
      addRows(program.rows);
    } catch (OutOfMemoryError e) {
      close();
      throw e;
    }
  }

  /** Returns the version of the bundled CLP. */
  public static String version() {
    Natives.load(Natives.Library.CLP);
    return ClpShim.orthant_clp_version();
  }

  public int columnCount() {
    return columnCount;
  }

  public int rowCount() {
    return rowCount;
  }

  /** Sets the feasibility and optimality tolerances, 1e-7 at first, and whether CLP may scale. */
  public void configure(double primalTolerance, double dualTolerance, boolean scaled) {
    if (!(primalTolerance > 0 && primalTolerance < 1 && dualTolerance > 0 && dualTolerance < 1)) {
      throw new IllegalArgumentException("tolerances lie between 0 and 1");
    }
    Guard.succeeded(
        ClpShim.orthant_clp_configure(open(), primalTolerance, dualTolerance, scaled ? 1 : 0));
  }

  public void addRows(RowBatch rows) {
    Objects.checkFromToIndex(0, rows.width(), columnCount);
    Guard.succeeded(
        ClpShim.orthant_clp_add_rows(
            open(),
            rows.count(),
            rows.lower,
            rows.upper,
            rows.matrix.start,
            rows.matrix.index,
            rows.matrix.value));
    rowCount += rows.count();
    entryCount += rows.matrix.size();
  }

  /** Deletes rows, given in ascending order. Later rows move up. */
  public void deleteRows(int... rows) {
    for (int k = 0; k < rows.length; k++) {
      Objects.checkFromToIndex(k == 0 ? 0 : rows[k - 1] + 1, rows[k], rowCount - 1);
    }
    Guard.succeeded(ClpShim.orthant_clp_delete_rows(open(), rows.length, rows));
    rowCount -= rows.length;
  }

  public void setRowBounds(int row, double lower, double upper) {
    setRowBounds(row, new double[] {lower}, new double[] {upper});
  }

  /** Sets the bounds of consecutive rows. */
  public void setRowBounds(int first, double[] lower, double[] upper) {
    Guard.bounds(lower, upper);
    Objects.checkFromIndexSize(first, lower.length, rowCount);
    Guard.succeeded(ClpShim.orthant_clp_set_row_bounds(open(), first, lower.length, lower, upper));
  }

  public void setColumnBounds(int column, double lower, double upper) {
    setColumnBounds(column, new double[] {lower}, new double[] {upper});
  }

  /** Sets the bounds of consecutive columns. */
  public void setColumnBounds(int first, double[] lower, double[] upper) {
    Guard.bounds(lower, upper);
    Objects.checkFromIndexSize(first, lower.length, columnCount);
    Guard.succeeded(
        ClpShim.orthant_clp_set_column_bounds(open(), first, lower.length, lower, upper));
  }

  /** Sets the costs of consecutive columns. */
  public void setCosts(int first, double... cost) {
    for (double value : cost) {
      Guard.coefficient(value);
    }
    Objects.checkFromIndexSize(first, cost.length, columnCount);
    Guard.succeeded(ClpShim.orthant_clp_set_costs(open(), first, cost.length, cost));
  }

  /** Returns the status of each column, then of each row's activity. */
  public byte[] basis() {
    byte[] basis = new byte[columnCount + rowCount];
    ClpShim.orthant_clp_get_basis(open(), basis);
    return basis;
  }

  /** Starts the next solve from a {@link #basis}. CLP repairs one that is singular. */
  public void setBasis(byte[] basis) {
    if (basis.length != columnCount + rowCount) {
      throw new IllegalArgumentException("a basis has one status for each column and row");
    }
    for (byte entry : basis) {
      Objects.checkIndex(entry, AT_LOWER + 1);
    }
    Guard.succeeded(ClpShim.orthant_clp_set_basis(open(), basis));
  }

  /** Solves, and counts one LP solve in the run. */
  public LpStatus solve(Algorithm algorithm, Run run) {
    run.countLpSolves(1);
    long presolveBytes = PRESOLVE_BYTES * (entryCount + columnCount + rowCount);
    boolean tooLarge =
        algorithm == Algorithm.PRESOLVE_DUAL && presolveBytes > run.options().memoryLimit();
    int code = code(tooLarge ? Algorithm.DUAL : algorithm);
    return LpStatus.of(ClpShim.orthant_clp_solve(open(), code, run.stopFlag()));
  }

  public double objective() {
    return ClpShim.orthant_clp_objective(open());
  }

  /** Returns the pivots of the last solve. */
  public int iterations() {
    return ClpShim.orthant_clp_iterations(open());
  }

  public double[] values() {
    return read(ClpShim.ORTHANT_VALUES, columnCount);
  }

  /**
   * Returns the values after an optimal solve, worked out afresh from its basis. Perturbation
   * leaves those of {@link #values} about 1e-12 from the bounds that they are at.
   */
  public double[] valuesAtBasis(Run run) {
    double[] perturbed = values();
    setBasis(basis());
    int status = ClpShim.orthant_clp_solve(open(), ClpShim.ORTHANT_DUAL, run.stopFlag());
    return LpStatus.of(status) == LpStatus.OPTIMAL ? values() : perturbed;
  }

  public double[] activities() {
    return read(ClpShim.ORTHANT_ACTIVITIES, rowCount);
  }

  /** Returns y, positive on a row's lower bound, such that c - A'y are the reduced costs. */
  public double[] duals() {
    return read(ClpShim.ORTHANT_DUALS, rowCount);
  }

  public double[] reducedCosts() {
    return read(ClpShim.ORTHANT_REDUCED_COSTS, columnCount);
  }

  /**
   * Returns y after an infeasible solve, scaled to a largest size of 1. It is positive on a row's
   * lower bound and negative on its upper, and its sum with those bounds exceeds the maximum of
   * y'Ax over the column bounds. Entries of A'y that are rounding noise may face an infinite bound.
   */
  public double[] farkas() {
    return read(ClpShim.ORTHANT_FARKAS, rowCount);
  }

  /**
   * Returns the improving direction after an unbounded solve, from the feasible {@link #values}.
   */
  public double[] ray() {
    return read(ClpShim.ORTHANT_RAY, columnCount);
  }

  @Override
  public void close() {
    ClpShim.orthant_clp_free(handle);
    handle = 0;
  }

  private double[] read(int vector, int length) {
    double[] out = new double[length];
    ClpShim.orthant_clp_read(open(), vector, out);
    return out;
  }

  private long open() {
    if (handle == 0) {
      throw new IllegalStateException("this LP is closed");
    }
    return handle;
  }

  private static int code(Algorithm algorithm) {
    return switch (algorithm) {
      case DUAL -> ClpShim.ORTHANT_DUAL;
      case PRIMAL -> ClpShim.ORTHANT_PRIMAL;
      case PRESOLVE_DUAL -> ClpShim.ORTHANT_PRESOLVE_DUAL;
    };
  }
}
