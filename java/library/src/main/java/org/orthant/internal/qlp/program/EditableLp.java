package org.orthant.internal.qlp.program;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.run.Run;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * A minimisation that is stated in rationals, and can grow and change between solves, each of which
 * starts from the last basis. The same statement is solved by CLP or exactly, so a method is
 * written once for both. A null bound is infinite, and a polynomial is linear in the LP's columns.
 */
public abstract sealed class EditableLp implements AutoCloseable permits FloatingLp, RationalLp {
  /** A column as it now stands. */
  static final class LpColumn {
    @Nullable Rational lower;
    @Nullable Rational upper;
    Rational cost = Rational.ZERO;
  }

  /** A row. Its terms hold no constant. */
  record LpRow(Polynomial terms, @Nullable Rational lower, @Nullable Rational upper) {}

  /** The statuses of some columns and then of some rows, from which a later solve can start. */
  public record WarmStart(int columns, byte[] statuses) {}

  final List<LpColumn> columns = new ArrayList<>();
  final List<LpRow> rows = new ArrayList<>();
  Rational constant = Rational.ZERO;

  /** Starts an LP whose solution other LPs will take as given, so that it must be accurate. */
  public static EditableLp strict(boolean exact) {
    return exact ? new RationalLp() : new FloatingLp(FloatingLp.STRICT);
  }

  /** Starts an LP that is given such a solution, and so must forgive its errors. */
  public static EditableLp lenient(boolean exact) {
    return exact ? new RationalLp() : new FloatingLp(FloatingLp.LENIENT);
  }

  /** Starts an LP that must succeed wherever a {@link #lenient} one has. */
  public static EditableLp forgiving(boolean exact) {
    return exact ? new RationalLp() : new FloatingLp(FloatingLp.FORGIVING);
  }

  /** Adds a column of no cost and returns its number. */
  public int addColumn(@Nullable Rational lower, @Nullable Rational upper) {
    columns.add(new LpColumn());
    setBounds(columns.size() - 1, lower, upper);
    return columns.size() - 1;
  }

  /** Adds a row and returns its number. */
  public int addRow(Polynomial form, @Nullable Rational lower, @Nullable Rational upper) {
    assert form.degree() <= 1;
    Rational shift = form.constant();
    rows.add(
        new LpRow(
            shift.isZero() ? form : form.plus(shift.negate()),
            lower == null ? null : lower.subtract(shift),
            upper == null ? null : upper.subtract(shift)));
    return rows.size() - 1;
  }

  /** Adds a form to the objective. */
  public void addCost(Polynomial form) {
    constant = constant.add(form.constant());
    for (int t = 0; t < form.size() && form.monomial(t).degree() > 0; t++) {
      int column = form.monomial(t).factor(0);
      setCost(column, columns.get(column).cost.add(form.coefficient(t)));
    }
  }

  public void setCost(int column, Rational cost) {
    if (!cost.equals(columns.get(column).cost)) {
      columns.get(column).cost = cost;
      costChanged(column);
    }
  }

  public void setBounds(int column, @Nullable Rational lower, @Nullable Rational upper) {
    LpColumn changed = columns.get(column);
    if (!(Objects.equals(changed.lower, lower) && Objects.equals(changed.upper, upper))) {
      changed.lower = lower;
      changed.upper = upper;
      boundsChanged(column);
    }
  }

  public void fix(int column, Rational value) {
    setBounds(column, value, value);
  }

  /** Returns the number of rows and columns together. */
  public int size() {
    return rows.size() + columns.size();
  }

  /** Returns the program as a MILP in which the given columns are integers. */
  public Model toModel(String name, List<Integer> integers) {
    return toBuilder(name, integers).build();
  }

  /** Returns the same before it is built, so that it can get terms that no LP has. */
  public IndexedBuilder toBuilder(String name, List<Integer> integers) {
    IndexedBuilder builder = new IndexedBuilder(name);
    builder.setConstant(constant);
    for (LpColumn column : columns) {
      int j = builder.columnCount();
      builder.addColumn("x" + j, orInfinite(column.lower, -1), orInfinite(column.upper, 1));
      builder.setCost(j, column.cost);
    }
    integers.forEach(builder::setInteger);
    for (LpRow row : rows) {
      int i = builder.rows().count();
      builder.rows().add("r" + i, orInfinite(row.lower, -1), orInfinite(row.upper, 1));
      for (int t = 0; t < row.terms.size(); t++) {
        builder.rows().addEntry(i, row.terms.monomial(t).factor(0), row.terms.coefficient(t));
      }
    }
    return builder;
  }

  /** Returns a bound as a model takes it. The direction is 1 for an upper one, and else -1. */
  public static Number orInfinite(@Nullable Rational bound, int direction) {
    return bound == null ? Double.valueOf(direction * Double.POSITIVE_INFINITY) : bound;
  }

  /**
   * Solves to an optimum, or finds the program infeasible or unbounded. In doubles, an optimum has
   * been checked by CLP's shim on the unscaled rows.
   *
   * @throws Imprecision if floating point gives no verdict
   * @throws org.orthant.run.LimitException if the run stops
   */
  public abstract Status solve(Run run);

  /**
   * Solves as {@link #solve} does, and also requires that the multipliers prove the optimum, and
   * that the rows' errors, priced by their multipliers, are negligible beside it.
   */
  public abstract Status solveAndVerify(Run run);

  public abstract double objective();

  /** Returns the optimum exactly, or as the simple fraction that a double was rounded from. */
  public abstract Rational exactObjective();

  /** Returns a column's value, which lies within its bounds. */
  public abstract Rational value(int column);

  /** Returns the objective's rate of change with each column that is at a bound. */
  public abstract double[] reducedCosts();

  /** Returns the multiplier of each row, positive on its lower side. */
  public abstract double[] duals();

  /** Returns where the last solve ended, or null if that cannot be returned to. */
  public @Nullable WarmStart warmStart() {
    return null;
  }

  /** Lets the next solve start from an earlier basis. The LP may have grown since. */
  public void startFrom(@Nullable WarmStart start) {}

  abstract void boundsChanged(int column);

  abstract void costChanged(int column);

  @Override
  public abstract void close();
}
