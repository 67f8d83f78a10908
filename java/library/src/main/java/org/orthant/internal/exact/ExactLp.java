package org.orthant.internal.exact;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;

/**
 * An LP to be minimised in rational arithmetic, built column by column and row by row. A null bound
 * is infinite. It keeps its basis, so a solve after a small edit is quick. A small program is
 * usually solved without loading native code.
 */
public final class ExactLp {
  /** A column, or the activity of a row times its scale. */
  static final class Variable {
    @Nullable Rational lower;
    @Nullable Rational upper;
    Rational cost = Rational.ZERO;
    byte status;

    Variable(@Nullable Rational lower, @Nullable Rational upper, byte status) {
      this.lower = lower;
      this.upper = upper;
      this.status = status;
    }
  }

  final List<Variable> columns = new ArrayList<>();
  final List<Variable> activities = new ArrayList<>();

  /** Each row times its scale, which makes it whole. */
  final List<SparseVector> rows = new ArrayList<>();

  final List<BigInteger> scales = new ArrayList<>();

  /** Whether the statuses come from a solve. */
  boolean warm;

  private final Map<Integer, Rational> entries = new TreeMap<>();

  /** Returns a model's columns and ordinary rows, with the costs negated if it maximises. */
  public static ExactLp of(Model model, Run run) {
    ExactLp lp = new ExactLp();
    Columns columns = model.columns();
    for (int j = 0; j < columns.count(); j++) {
      lp.addColumn(bound(columns.lower(), j), bound(columns.upper(), j), cost(model, j));
    }
    for (int i = 0; i < model.rows().count(); i++) {
      run.throwIfStopped();
      lp.addRow(model.rows(), i);
    }
    return lp;
  }

  /** Returns a model's bound as this class takes it. */
  public static @Nullable Rational bound(Numbers bounds, int index) {
    return bounds.isFinite(index) ? bounds.exact(index) : null;
  }

  /** Returns a model's cost, negated if it maximises. */
  public static Rational cost(Model model, int column) {
    return model.columns().cost().exact(column).multiply(Rational.of(model.sense().sign()));
  }

  /** Returns the model's own objective where the sum of the minimised {@link #cost}s is given. */
  public static Rational objective(Model model, Rational minimised) {
    return minimised.multiply(Rational.of(model.sense().sign())).add(model.constant());
  }

  public int columnCount() {
    return columns.size();
  }

  public int rowCount() {
    return rows.size();
  }

  /** Adds a column and returns its number. */
  public int addColumn(@Nullable Rational lower, @Nullable Rational upper, Rational cost) {
    columns.add(new Variable(lower, upper, Clp.AT_LOWER));
    setCost(columns.size() - 1, cost);
    return columns.size() - 1;
  }

  public void setCost(int column, Rational cost) {
    columns.get(column).cost = cost;
  }

  public void setColumnBounds(int column, @Nullable Rational lower, @Nullable Rational upper) {
    columns.get(column).lower = lower;
    columns.get(column).upper = upper;
  }

  /** Adds a term to the row being written. Terms of one column are added up. */
  public void addEntry(int column, Rational coefficient) {
    entries.merge(Objects.checkIndex(column, columnCount()), coefficient, Rational::add);
  }

  /** Ends the row being written and returns its number. */
  public int endRow(@Nullable Rational lower, @Nullable Rational upper) {
    entries.values().removeIf(Rational::isZero);
    Fractions whole = Fractions.of(new ArrayList<>(entries.values()));
    int[] indices = entries.keySet().stream().mapToInt(Integer::intValue).toArray();
    entries.clear();
    rows.add(new SparseVector(indices, whole.numerators()));
    scales.add(whole.denominator());
    activities.add(new Variable(null, null, Clp.BASIC));
    setRowBounds(rows.size() - 1, lower, upper);
    return rows.size() - 1;
  }

  /** Adds a model's row, with the same column numbers. */
  public void addRow(Rows source, int row) {
    for (int k = source.start(row); k < source.end(row); k++) {
      addEntry(source.column(k), source.coefficients().exact(k));
    }
    endRow(bound(source.lower(), row), bound(source.upper(), row));
  }

  public void setRowBounds(int row, @Nullable Rational lower, @Nullable Rational upper) {
    Rational scale = Rational.of(scales.get(row));
    activities.get(row).lower = lower == null ? null : lower.multiply(scale);
    activities.get(row).upper = upper == null ? null : upper.multiply(scale);
  }

  /** Solves, or throws {@link org.orthant.run.LimitException} if the run stops first. */
  public ExactSolution solve(Run run) {
    ExactSolution solution = new GuidedSolve(this, run).solve(false);
    warm = true;
    return solution;
  }

  /**
   * Solves from statuses that are likely to be optimal, given as in {@link Clp#basis}. They need
   * not name a basis.
   */
  public ExactSolution solveFrom(byte[] statuses, Run run) {
    for (int v = 0; v < size(); v++) {
      variable(v).status = statuses[v];
    }
    warm = true;
    return new GuidedSolve(this, run).solve(true);
  }

  /** Returns a program with these rows, and variables of its own that start as these are. */
  ExactLp copy() {
    ExactLp copy = new ExactLp();
    for (int v = 0; v < size(); v++) {
      Variable own = variable(v);
      (v < columns.size() ? copy.columns : copy.activities)
          .add(new Variable(own.lower, own.upper, own.status));
      copy.variable(v).cost = own.cost;
    }
    copy.rows.addAll(rows);
    copy.scales.addAll(scales);
    return copy;
  }

  /** Returns the number of columns and rows together. */
  int size() {
    return columns.size() + rows.size();
  }

  /** Numbers the columns first and then the rows. */
  Variable variable(int index) {
    return index < columns.size() ? columns.get(index) : activities.get(index - columns.size());
  }
}
