package org.orthant.internal.qlp.adaptive;

import static org.orthant.internal.qlp.form.QlpTuning.TUNING;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.linear.SparseMatrix;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.stage.DenseDualSimplex;
import org.orthant.internal.qlp.stage.ElasticLp;
import org.orthant.internal.qlp.stage.StageLp;
import org.orthant.internal.run.Run;

/**
 * An LP that is solved again and again only to find good points. CLP solves it first, and then a
 * {@link DenseDualSimplex} if it is small. Either way a point counts only once {@link #achieves}
 * has checked it against the rows.
 */
final class HeuristicLp implements AutoCloseable {

  /** What setting and checking one row costs, in the unit of {@link ElasticLp#work}. */
  private static final int WORK_PER_ROW = 1;

  private final List<Row> rows;
  private final ElasticLp sparse;
  private final double[] sides;
  private final double[] lower;
  private final double[] upper;
  private final double[] point;
  private @Nullable DenseDualSimplex tableau;

  /** The tableau, if the last solution is its own. */
  private @Nullable DenseDualSimplex solver;

  private long work;

  /**
   * Takes rows over the columns of an {@link ElasticLp}. All sides and bounds are still to be set.
   */
  HeuristicLp(List<Row> rows, int variables, Run run) {
    this(rows, new ElasticLp(run), ElasticLp.FIRST_COLUMN + variables);
    for (int k = 0; k < variables; k++) {
      sparse.addColumn(0, 0);
    }
    for (Row row : rows) {
      sparse.addRow(row);
    }
  }

  private HeuristicLp(List<Row> rows, ElasticLp sparse, int columns) {
    this.rows = rows;
    this.sparse = sparse;
    sides = new double[rows.size()];
    lower = new double[columns];
    upper = new double[columns];
    point = new double[columns];
  }

  /**
   * Returns an independent LP with the same basis and no sides or bounds. This one must be closed.
   */
  HeuristicLp copy() {
    HeuristicLp copy = new HeuristicLp(rows, sparse.copy(), point.length);
    copy.tableau = tableau == null ? null : tableau.copy();
    return copy;
  }

  long work() {
    return work + sparse.work();
  }

  void setSide(int row, double side) {
    sides[row] = side;
  }

  /** Adds a multiple of a matrix's line, from place {@code offset} on, to the sides. */
  void shiftSides(double factor, SparseMatrix matrix, int line, int offset) {
    for (int k = matrix.start[line + 1] - 1;
        k >= matrix.start[line] && matrix.index[k] >= offset;
        k--) {
      sides[matrix.index[k] - offset] += factor * matrix.value[k];
    }
  }

  void startFrom(byte[] basis) {
    sparse.startFrom(basis);
  }

  /** Bounds may cross, and then no point achieves anything. */
  void setBounds(int column, double least, double most) {
    lower[column] = least;
    upper[column] = most;
  }

  /** Returns the least value, or infinity if no point was found. */
  double minimizeValue() {
    work += (long) WORK_PER_ROW * rows.size();
    solver = tableau;
    if (solver != null && !solver.isWorn()) {
      for (int i = 0; i < sides.length; i++) {
        solver.setSide(i, sides[i]);
      }
      for (int j = ElasticLp.FIRST_COLUMN; j < point.length; j++) {
        solver.setBounds(j, Math.min(lower[j], upper[j]), upper[j]);
      }
      double value = solver.minimizeValue();
      work += solver.takeWork();
      if (!Double.isNaN(value)) {
        return value;
      }
    }
    return solveByClp();
  }

  private double solveByClp() {
    for (int i = 0; i < sides.length; i++) {
      sparse.setSide(i, sides[i]);
    }
    for (int j = ElasticLp.FIRST_COLUMN; j < point.length; j++) {
      sparse.setBounds(j, Math.min(lower[j], upper[j]), upper[j]);
    }
    // Even with its rows violated, the LP ends in a basis that the dual simplex can start from.
    boolean feasible =
        Math.abs(sparse.minimizeValue(Double.POSITIVE_INFINITY)) <= StageLp.tolerance(0);
    boolean small = (long) sides.length * point.length <= TUNING.denseEntries();
    solver = null;
    tableau = small ? sparse.tableau().orElse(null) : null;
    return feasible ? sparse.values()[StagedProgram.VALUE] : Double.POSITIVE_INFINITY;
  }

  /** Returns a column's value in the last solution, within its bounds. */
  double value(int column) {
    double value = solver == null ? sparse.values()[column] : solver.value(column);
    return value < lower[column] ? lower[column] : value > upper[column] ? upper[column] : value;
  }

  /** Returns whether the last solution, with another value, keeps every row and bound. */
  boolean achieves(double value, double tolerance) {
    point[StagedProgram.VALUE] = value;
    for (int j = ElasticLp.FIRST_COLUMN; j < point.length; j++) {
      point[j] = value(j);
      if (lower[j] > upper[j] + tolerance) {
        return false;
      }
    }
    for (int i = sides.length - 1; i >= 0; i--) {
      if (!(rows.get(i).activity(point) <= sides[i] + tolerance)) {
        return false;
      }
    }
    return true;
  }

  /** Returns each row's multiplier in the last solution. */
  double[] weights() {
    if (solver == null) {
      return sparse.weights();
    }
    double[] weights = new double[sides.length];
    Arrays.setAll(weights, solver::weight);
    return weights;
  }

  /** Returns each column's reduced cost in the last solution. */
  double[] prices() {
    if (solver == null) {
      return sparse.reducedCosts();
    }
    double[] prices = new double[point.length];
    Arrays.setAll(prices, solver::price);
    return prices;
  }

  @Override
  public void close() {
    sparse.close();
  }
}
