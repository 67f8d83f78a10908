package org.orthant.internal.qlp.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.orthant.internal.linear.SparseMatrix;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;

/**
 * A model's {@link StagedProgram}, and the way back from the game's variables to the model's
 * columns.
 */
public final class Postsolve {
  private final Model model;
  private final StagedProgram game;
  private final int[] columns;
  private final double[] units;
  private final double constant;
  private final List<Definition> definitions;
  private final DualPostsolve duals;

  /** How many rows presolve began with. The last of them are the model's, and then its cost. */
  private final int ranges;

  /**
   * An eliminated column: {@code terms + constant}. The terms number columns from 1, as {@link
   * Presolve} does, and use only columns that are known when this one is played.
   */
  record Definition(int column, Row terms, double constant) {}

  Postsolve(
      Model model,
      StagedProgram game,
      int[] columns,
      double[] units,
      double constant,
      List<Definition> definitions,
      DualPostsolve duals,
      int ranges) {
    this.duals = duals;
    this.ranges = ranges;
    this.model = model;
    this.game = game;
    this.columns = columns;
    this.units = units;
    this.constant = constant;
    this.definitions = definitions;
  }

  /** Presolves and scales a QLP whose universal variables have finite bounds. */
  public static Postsolve of(Model model, Care care, Run run) {
    Presolve presolve = new Presolve(model, care);
    presolve.reduce(run);
    return presolve.finish();
  }

  public Model model() {
    return model;
  }

  public StagedProgram game() {
    return game;
  }

  /** Returns the column that a variable stands for. */
  public int column(int variable) {
    return columns[variable];
  }

  /** Returns the variable that stands for a column, or a negative number if presolve removed it. */
  public int variable(int column) {
    return Arrays.binarySearch(columns, column);
  }

  /** Returns what one unit of a variable is in the model. */
  public double unit(int variable) {
    return units[variable];
  }

  /** Returns the model's objective, negated if it maximises, for a value of the game. */
  public double cost(double value) {
    return value * units[StagedProgram.VALUE] + constant;
  }

  /** Returns all columns at a point. A universal one is given as its share of its range. */
  public double[] expand(double[] point) {
    return expand(point, 1);
  }

  /** Returns how {@link #expand} changes along a direction. */
  public double[] expandDirection(double[] direction) {
    return expand(direction, 0);
  }

  /**
   * Returns by column how the moves change with each universal variable, given that by variable.
   */
  public Row[] expandSlopes(Row[] slopes) {
    int count = model.columns().count();
    List<Row> terms = new ArrayList<>();
    for (Definition definition : definitions) {
      terms.add(definition.terms());
    }
    SparseMatrix users = SparseSum.columnsOf(terms, count + 1);
    SparseSum defined = new SparseSum(definitions.size());
    SparseSum moves = new SparseSum(count);
    Row[] byColumn = Row.emptyTable(count);
    for (int u = 1; u < game.size(); u++) {
      if (!game.isUniversal(u)) {
        continue;
      }
      defined.add(units[u], users, columns[u] + 1);
      for (int k = 0; k < slopes[u].size(); k++) {
        int v = slopes[u].variables()[k];
        double slope = slopes[u].coefficients()[k] * units[v];
        moves.add(columns[v], slope);
        defined.add(slope, users, columns[v] + 1);
      }
      // A definition is used only by earlier ones.
      for (int d = defined.previous(definitions.size()); d >= 0; d = defined.previous(d - 1)) {
        moves.add(definitions.get(d).column() - 1, defined.get(d));
        defined.add(defined.get(d), users, definitions.get(d).column());
      }
      defined.take();
      byColumn[columns[u]] = moves.take();
    }
    return byColumn;
  }

  private double[] expand(double[] point, double weightOfConstants) {
    int count = model.columns().count();
    double[] full = new double[count + 1];
    for (int v = 1; v < point.length; v++) {
      full[columns[v] + 1] = point[v] * units[v];
    }
    for (int k = definitions.size() - 1; k >= 0; k--) {
      Definition definition = definitions.get(k);
      full[definition.column()] =
          definition.terms().activity(full, 1, full.length)
              + weightOfConstants * definition.constant();
    }
    double[] byColumn = new double[count];
    System.arraycopy(full, 1, byColumn, 0, count);
    return byColumn;
  }

  /**
   * Turns the weights of the game's rows in some scenarios into those of the model's rows, after
   * which comes its cost. A weight is positive on an upper side.
   */
  public List<Row> rowWeights(List<BitSet> scenarios, List<Map<Row, Double>> weights) {
    ScenarioTree tree = new ScenarioTree(game, 0, 0);
    List<int[]> paths = new ArrayList<>();
    for (BitSet scenario : scenarios) {
      tree.add(scenario);
      int[] path = new int[game.stages()];
      for (int t = 0; t < path.length; t++) {
        path[t] = tree.nodeAt(t, scenario).firstColumn() - game.moveStart(t);
      }
      paths.add(path);
    }
    double[] byCopy = new double[tree.columnEnd()];
    for (int s = 0; s < scenarios.size(); s++) {
      addPrices(weights.get(s), paths.get(s), byCopy);
    }
    List<Row> byScenario = new ArrayList<>();
    for (int s = 0; s < scenarios.size(); s++) {
      // A move's whole price goes to the first scenario that plays it.
      double[] prices = new double[model.columns().count() + 1];
      for (int v = 1; v < game.size(); v++) {
        if (!game.isUniversal(v)) {
          int copy = paths.get(s)[game.stageOf(v)] + v;
          prices[columns[v] + 1] = byCopy[copy] / units[v];
          byCopy[copy] = 0;
        }
      }
      double[] byRange = duals.undo(weights.get(s), prices, ranges);
      byScenario.add(
          Row.of(Arrays.copyOfRange(byRange, ranges - model.rows().count() - 1, ranges), 0));
    }
    return byScenario;
  }

  /** Goes through the rows in the game's order, so that the sums are the same in every run. */
  private void addPrices(Map<Row, Double> weights, int[] path, double[] byCopy) {
    for (Row row : game.rowsFrom(0)) {
      Double weight = weights.get(row);
      for (int k = 0; weight != null && k < row.size(); k++) {
        int v = row.variables()[k];
        if (v != StagedProgram.VALUE && !game.isUniversal(v)) {
          byCopy[path[game.stageOf(v)] + v] += weight * row.coefficients()[k];
        }
      }
    }
  }

  /** Returns a scenario of the game as a set of the model's columns. */
  public BitSet columns(BitSet scenario) {
    BitSet high = new BitSet();
    for (int v = scenario.nextSetBit(0); v >= 0; v = scenario.nextSetBit(v + 1)) {
      high.set(columns[v]);
    }
    return high;
  }
}
