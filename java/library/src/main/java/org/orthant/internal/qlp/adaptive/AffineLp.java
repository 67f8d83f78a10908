package org.orthant.internal.qlp.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.orthant.internal.qlp.form.Pattern;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.SparseSum;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.stage.ElasticLp;
import org.orthant.internal.qlp.stage.StageLp;
import org.orthant.internal.qlp.uncertainty.UnitBox;
import org.orthant.internal.run.Run;

/**
 * The best affine policy as one LP (Ben-Tal, Goryashko, Guslitzer and Nemirovski, Adjustable Robust
 * Solutions of Uncertain Linear Programs). A row holds on the box if it holds with all its positive
 * slopes added. The duals give a {@link ScenarioHint} for each binding row and bound.
 */
final class AffineLp implements AutoCloseable {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final StagedProgram game;

  private final int[] universals;
  private final ElasticLp lp;

  /**
   * Each existential variable's first column: its intercept, followed by the positive and the
   * negative part of its slope in each universal variable that comes before it.
   */
  private final int[] columnOf;

  private final List<Copy> copies = new ArrayList<>();

  /**
   * A row of the game. The LP's rows from {@code first} on bound its first {@code count} slopes.
   */
  private record Copy(int first, int count) {}

  AffineLp(StagedProgram game, Run run) {
    this.game = game;
    universals = game.universals(0, game.size()).stream().toArray();
    lp = new ElasticLp(run);
    columnOf = new int[game.size()];
    for (int v = 1; v < game.size(); v++) {
      if (!game.isUniversal(v)) {
        addVariable(v);
      }
    }
    for (Row row : game.rowsFrom(0)) {
      run.throwIfStopped();
      addRow(row);
    }
  }

  /** Returns the slopes of the best policy, or if there is none, of the one that fails least. */
  Slopes solve() {
    lp.minimizeValue(StageLp.tolerance(0));
    double[] values = lp.values();
    Row[] moves = Row.emptyTable(game.size());
    SparseSum move = new SparseSum(game.size());
    for (int k = 0; k < universals.length; k++) {

      for (int v = universals[k]; v < game.size(); v++) {
        if (columnOf[v] > 0) {
          move.add(v, values[rise(v, k)] - values[rise(v, k) + 1]);
        }
      }
      moves[universals[k]] = move.take();
    }
    return Slopes.of(game, moves);
  }

  /** Returns the scenarios that the duals name, the weightiest first. */
  List<Pattern> scenarios() {
    double[] weights = lp.weights();
    double[] prices = lp.reducedCosts();
    List<ScenarioHint> hints = new ArrayList<>();
    for (Copy copy : copies) {
      double weight = weights[copy.first() + copy.count()];
      if (weight > ElasticLp.PRECISION) {
        ScenarioHint hint = new ScenarioHint(weight);
        for (int k = 0; k < copy.count(); k++) {
          hint.note(universals[k], weights[copy.first() + k]);
        }
        hints.add(hint);
      }
    }
    for (int v = 1; v < game.size(); v++) {
      int count = columnOf[v] > 0 ? seenBy(v) : 0;
      double weight = count == 0 ? 0 : prices[rise(v, 0)] + prices[rise(v, 0) + 1];
      if (weight > ElasticLp.PRECISION) {
        ScenarioHint hint = new ScenarioHint(weight);
        for (int k = 0; k < count; k++) {
          hint.note(universals[k], prices[rise(v, k) + (game.lower(v) > -INFINITY ? 0 : 1)]);
        }
        hints.add(hint);
      }
    }
    return ScenarioHint.scenarios(hints);
  }

  private void addVariable(int v) {
    int count = seenBy(v);
    columnOf[v] = lp.addColumn(game.lower(v), game.upper(v));
    for (int k = 0; k < 2 * count; k++) {
      lp.addColumn(0, INFINITY);
    }
    if (count > 0 && game.lower(v) > -INFINITY) {
      addBound(v, -1, -game.lower(v));
    }
    if (count > 0 && game.upper(v) < INFINITY) {
      addBound(v, 1, game.upper(v));
    }
  }

  private void addBound(int v, int sign, double side) {
    int[] columns = new int[seenBy(v) + 1];
    double[] coefficients = new double[columns.length];
    Arrays.fill(coefficients, 1);
    Arrays.setAll(columns, k -> k == 0 ? columnOf[v] : rise(v, k - 1) + (sign > 0 ? 0 : 1));
    coefficients[0] = sign;
    lp.addHardRow(new Row(columns, coefficients, side));
  }

  private void addRow(Row row) {
    int[] columns = new int[row.size() + universals.length];
    double[] coefficients = new double[columns.length];
    int size = 0;
    int last = 0;
    for (int k = 0; k < row.size(); k++) {
      int v = row.variables()[k];
      if (v == StagedProgram.VALUE || columnOf[v] > 0) {
        columns[size] = columnOf[v];
        coefficients[size++] = row.coefficients()[k];
        last = v;
      }
    }
    Copy copy = new Copy(lp.rowCount(), seenBy(last));
    double rest = row.upper();
    for (int k = 0; k < universals.length; k++) {
      if (k < copy.count()) {
        columns[size] = addSlope(row, k);
        coefficients[size++] = 1;
      } else {
        rest -= UnitBox.worst(row.coefficientOf(universals[k]));
      }
    }
    lp.addRow(new Row(Arrays.copyOf(columns, size), Arrays.copyOf(coefficients, size), rest));
    copies.add(copy);
  }

  /** Returns a new column that is at least zero and at least a row's slope in one variable. */
  private int addSlope(Row row, int k) {
    int[] columns = new int[2 * row.size() + 1];
    double[] coefficients = new double[columns.length];
    int size = 0;
    for (int entry = 0; entry < row.size(); entry++) {
      int v = row.variables()[entry];
      if (v > universals[k] && columnOf[v] > 0) {
        columns[size] = rise(v, k);
        coefficients[size++] = row.coefficients()[entry];
        columns[size] = rise(v, k) + 1;
        coefficients[size++] = -row.coefficients()[entry];
      }
    }
    int column = lp.addColumn(0, INFINITY);
    columns[size] = column;
    coefficients[size++] = -1;
    double side = -row.coefficientOf(universals[k]);
    lp.addHardRow(new Row(Arrays.copyOf(columns, size), Arrays.copyOf(coefficients, size), side));
    return column;
  }

  /** Returns how many universal variables come before an existential one. */
  private int seenBy(int v) {
    return -Arrays.binarySearch(universals, v) - 1;
  }

  private int rise(int v, int k) {
    return columnOf[v] + 1 + 2 * k;
  }

  @Override
  public void close() {
    lp.close();
  }
}
