package org.orthant.internal.qlp.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.linear.DualBound;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.lp.RowBatch;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;

/** An {@link EditableLp} that CLP solves. */
final class FloatingLp extends EditableLp {
  /** The amounts by which a row may miss. */
  static final double STRICT = 1e-9;

  static final double LENIENT = 3e-8;
  static final double FORGIVING = 2e-7;

  private static final double DUAL_TOLERANCE = 1e-9;

  /** The share of an optimum by which it may be in doubt. It is well below the default gap. */
  private static final double DOUBT = 5e-9;

  /** The share of a value, and the size of a zero, that count as rounding. */
  private static final double ROUNDING = 1e-14;

  private static final double ZERO = 1e-11;

  /** From this many rows and columns on, CLP's own presolve pays for a first solve. */
  private static final int LARGE = 2000;

  private record Line(int[] columns, double[] entries, double lower, double upper) {}

  private final double tolerance;
  private final List<Line> lines = new ArrayList<>();
  private @Nullable Clp clp;
  private @Nullable WarmStart start;
  private double @Nullable [] point;
  private Clp.Algorithm algorithm = Clp.Algorithm.DUAL;

  FloatingLp(double tolerance) {
    this.tolerance = tolerance;
  }

  @Override
  public Status solve(Run run) {
    run.throwIfStopped();
    try {
      load();
    } catch (InputException beyondClp) {
      throw new Imprecision("a number is too large for CLP");
    }
    Clp.Algorithm chosen = algorithm;
    algorithm = Clp.Algorithm.DUAL;
    point = null;
    return switch (clp().solve(chosen, run)) {
      case OPTIMAL -> Status.OPTIMAL;
      case INFEASIBLE -> Status.INFEASIBLE;
      case UNBOUNDED -> Status.UNBOUNDED;
      case STOPPED -> throw new LimitException("the run was stopped");
      case FAILED -> throw new Imprecision("CLP gave no verdict");
    };
  }

  private Clp clp() {
    return Objects.requireNonNull(clp);
  }

  private void load() {
    int loaded = lines.size();
    for (int i = loaded; i < rows.size(); i++) {
      LpRow row = rows.get(i);
      int[] indices = new int[row.terms().size()];
      double[] entries = new double[indices.length];
      for (int t = 0; t < indices.length; t++) {
        indices[t] = row.terms().monomial(t).factor(0);
        entries[t] = row.terms().coefficient(t).doubleValue();
      }
      lines.add(new Line(indices, entries, bound(row.lower(), -1), bound(row.upper(), 1)));
    }
    if (clp == null || clp.columnCount() < columns.size()) {
      rebuild();
    } else if (loaded < lines.size()) {
      clp.addRows(batch(loaded));
    }
    if (start != null) {
      clp().setBasis(extended(start));
      start = null;
    }
  }

  /** CLP's wrapper takes no new columns, so a new one starts from the old one's basis. */
  private void rebuild() {
    LinearProgram program = new LinearProgram();
    for (LpColumn column : columns) {
      program.addColumn(bound(column.lower, -1), bound(column.upper, 1), column.cost.doubleValue());
    }
    start = start == null ? warmStart() : start;
    close();
    clp = new Clp(program);
    clp.addRows(batch(0));
    clp.configure(tolerance, DUAL_TOLERANCE, true);
    algorithm = start == null && size() >= LARGE ? Clp.Algorithm.PRESOLVE_DUAL : Clp.Algorithm.DUAL;
  }

  /** Extends a basis by new rows, which are basic, and new columns, which are not. */
  private byte[] extended(WarmStart known) {
    byte[] basis = new byte[size()];
    Arrays.fill(basis, Clp.BASIC);
    System.arraycopy(known.statuses(), 0, basis, 0, known.columns());
    int knownRows = known.statuses().length - known.columns();
    System.arraycopy(known.statuses(), known.columns(), basis, columns.size(), knownRows);
    for (int j = known.columns(); j < columns.size(); j++) {
      LpColumn column = columns.get(j);
      basis[j] =
          column.lower != null ? Clp.AT_LOWER : column.upper != null ? Clp.AT_UPPER : Clp.FREE;
    }
    return basis;
  }

  @Override
  public @Nullable WarmStart warmStart() {
    return clp == null ? null : new WarmStart(clp.columnCount(), clp.basis());
  }

  @Override
  public void startFrom(@Nullable WarmStart earlier) {
    start = earlier;
  }

  private RowBatch batch(int first) {
    RowBatch batch = new RowBatch();
    for (Line line : lines.subList(first, lines.size())) {
      for (int k = 0; k < line.columns.length; k++) {
        batch.addEntry(line.columns[k], line.entries[k]);
      }
      batch.endRow(line.lower, line.upper);
    }
    return batch;
  }

  private static double bound(@Nullable Rational bound, int direction) {
    return bound == null ? direction * Double.POSITIVE_INFINITY : bound.doubleValue();
  }

  @Override
  public Status solveAndVerify(Run run) {
    Status status = solve(run);
    if (status == Status.OPTIMAL && !isProved()) {
      clp().configure(tolerance / 10, DUAL_TOLERANCE / 10, false);
      algorithm = Clp.Algorithm.PRIMAL;
      status = solve(run);
      boolean proved = status == Status.OPTIMAL && isProved();
      clp().configure(tolerance, DUAL_TOLERANCE, true);
      if (!proved) {
        throw new Imprecision("an LP's multipliers do not prove its optimum");
      }
    }
    return status;
  }

  private boolean isProved() {
    double[] lower = new double[columns.size()];
    double[] upper = new double[lower.length];
    double[] costs = new double[lower.length];
    for (int j = 0; j < lower.length; j++) {
      lower[j] = bound(columns.get(j).lower, -1);
      upper[j] = bound(columns.get(j).upper, 1);
      costs[j] = columns.get(j).cost.doubleValue();
    }
    DualBound bound = new DualBound(costs);
    double[] duals = duals();
    double[] values = point();
    double pricedErrors = 0;
    for (int i = 0; i < duals.length; i++) {
      Line line = lines.get(i);
      if (duals[i] != 0) {
        bound.addRow(duals[i], line.columns, line.entries, line.lower, line.upper);
        double activity = 0;
        for (int k = 0; k < line.columns.length; k++) {
          activity += line.entries[k] * values[line.columns[k]];
        }
        double miss = Math.max(activity - line.upper, line.lower - activity);
        pricedErrors += Math.abs(duals[i]) * Math.max(0, miss);
      }
    }
    double shortfall = clp().objective() - bound.least(lower, upper, 10 * DUAL_TOLERANCE);
    return Math.max(shortfall, pricedErrors) <= DOUBT * Math.max(1, Math.abs(objective()));
  }

  private double[] point() {
    if (point == null) {
      point = clp().values();
    }
    return point;
  }

  @Override
  public double objective() {
    return clp().objective() + constant.doubleValue();
  }

  @Override
  public Rational exactObjective() {
    return Simplest.near(objective(), ROUNDING);
  }

  @Override
  public Rational value(int column) {
    double found = point()[column];
    Rational value = Math.abs(found) < ZERO ? Rational.ZERO : Simplest.near(found, ROUNDING);
    LpColumn bounds = columns.get(column);
    value = bounds.lower == null ? value : value.max(bounds.lower);
    return bounds.upper == null ? value : value.min(bounds.upper);
  }

  @Override
  public double[] reducedCosts() {
    return clp().reducedCosts();
  }

  @Override
  public double[] duals() {
    return clp().duals();
  }

  @Override
  void boundsChanged(int column) {
    if (clp != null && column < clp.columnCount()) {
      LpColumn changed = columns.get(column);
      clp.setColumnBounds(column, bound(changed.lower, -1), bound(changed.upper, 1));
    }
  }

  @Override
  void costChanged(int column) {
    if (clp != null && column < clp.columnCount()) {
      clp.setCosts(column, columns.get(column).cost.doubleValue());
      algorithm = Clp.Algorithm.PRIMAL;
    }
  }

  @Override
  public void close() {
    if (clp != null) {
      clp.close();
      clp = null;
    }
  }
}
