package org.orthant.internal.milp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.RowsBuilder;
import org.orthant.number.Rational;

/**
 * A working copy of a MILP in rationals, which minimises and has no constant. {@link Tightening}
 * and {@link Divisibility} rewrite it so that its points remain points of the model, and at least
 * one optimum survives. The model's columns come first and keep their numbers.
 */
final class ExactMilp {
  final Model model;
  final List<MilpRow> rows = new ArrayList<>();
  final BitSet integer = new BitSet();
  private final List<Rational> costs = new ArrayList<>();

  /** The bounds. Those of a semicontinuous column enclose zero as well as its own range. */
  Domain domain;

  /** The values that the objective can take, if they are known to be evenly spaced. */
  Lattice.@Nullable Progression objectiveValues;

  ExactMilp(Model model, Run run) {
    this.model = model;
    Columns columns = model.columns();
    domain = new Domain(columns.count());
    for (int j = 0; j < columns.count(); j++) {
      costs.add(ExactLp.cost(model, j));
      integer.set(j, columns.isInteger(j));
      for (int direction = -1; direction <= 1; direction += 2) {
        Rational bound = ownBound(j, direction);
        boolean widened = isSemicontinuous(j) && bound != null && direction * bound.signum() < 0;
        domain.narrow(j, direction, widened ? Rational.ZERO : bound);
      }
    }
    for (int i = 0; i < model.rows().count(); i++) {
      run.throwIfStopped();
      rows.add(MilpRow.of(model.rows(), i, null));
    }
    for (int i = 0; i < model.conditions().size(); i++) {
      rows.add(MilpRow.of(model.indicatorRows(), i, model.conditions().get(i)));
    }
  }

  int columnCount() {
    return costs.size();
  }

  Rational cost(int column) {
    return costs.get(column);
  }

  boolean isAuxiliary(int column) {
    return column >= model.columns().count();
  }

  boolean isSemicontinuous(int column) {
    return !isAuxiliary(column) && model.columns().isSemicontinuous(column);
  }

  /** Returns a bound that the model states, rounded inwards for an integer. */
  @Nullable Rational ownBound(int column, int direction) {
    Columns columns = model.columns();
    Rational bound = ExactLp.bound(direction > 0 ? columns.upper() : columns.lower(), column);
    return bound == null ? null : inwards(column, direction, bound);
  }

  /** Rounds a bound of an integer column inwards, and leaves that of any other alone. */
  Rational inwards(int column, int direction, Rational bound) {
    return !integer.get(column) ? bound : direction > 0 ? bound.floor() : bound.ceiling();
  }

  /** Adds a free integer column of no cost and returns its number. */
  int addAuxiliary() {
    integer.set(columnCount());
    costs.add(Rational.ZERO);
    domain = domain.copy(columnCount());
    return columnCount() - 1;
  }

  /** Returns, for each column, the numbers of the rows that hold it or that it switches. */
  int[][] rowsByColumn() {
    int[][] lists = new int[columnCount()][2];
    int[] sizes = new int[columnCount()];
    for (int i = 0; i < rows.size(); i++) {
      MilpRow row = rows.get(i);
      for (int column : row.columns) {
        append(lists, sizes, column, i);
      }
      if (row.condition != null) {
        append(lists, sizes, row.condition.column(), i);
      }
    }
    Arrays.setAll(lists, j -> Arrays.copyOf(lists[j], sizes[j]));
    return lists;
  }

  private static void append(int[][] lists, int[] sizes, int column, int row) {
    if (sizes[column] == lists[column].length) {
      lists[column] = Arrays.copyOf(lists[column], 2 * sizes[column]);
    }
    lists[column][sizes[column]++] = row;
  }

  /** Returns whether a model could hold a bound or coefficient. */
  static boolean fits(@Nullable Rational number) {
    return number == null || Math.abs(number.doubleValue()) < Model.INFINITY;
  }

  /** Returns the program as a model, in the sense and with the constant of the original. */
  Model toModel() {
    IndexedBuilder builder = new IndexedBuilder(model.name());
    builder.setSense(model.sense());
    builder.setConstant(model.constant());
    for (int j = 0; j < columnCount(); j++) {
      if (isAuxiliary(j)) {
        builder.setInteger(builder.addColumn(" " + j, 0, 0));
      } else {
        builder.addColumn(model.columns(), j);
      }
      if (!isSemicontinuous(j)) {
        builder.setLower(j, orInfinite(domain.lower(j), -1));
        builder.setUpper(j, orInfinite(domain.upper(j), 1));
      }
    }
    for (MilpRow row : rows) {
      RowsBuilder system = row.condition == null ? builder.rows() : builder.indicatorRows();
      int i = system.add(row.name, orInfinite(row.lower, -1), orInfinite(row.upper, 1));
      for (int k = 0; k < row.size(); k++) {
        system.addEntry(i, row.columns[k], row.coefficients[k]);
      }
      if (row.condition != null) {
        builder.addCondition(row.condition);
      }
    }
    return builder.build();
  }

  private static Number orInfinite(@Nullable Rational bound, int direction) {
    return bound != null ? bound : Double.valueOf(direction * Double.POSITIVE_INFINITY);
  }
}
