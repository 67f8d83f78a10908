package org.orthant.internal.qlp.form;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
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
      List<Definition> definitions) {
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

  /** Returns a scenario of the game as a set of the model's columns. */
  public BitSet columns(BitSet scenario) {
    BitSet high = new BitSet();
    for (int v = scenario.nextSetBit(0); v >= 0; v = scenario.nextSetBit(v + 1)) {
      high.set(columns[v]);
    }
    return high;
  }
}
