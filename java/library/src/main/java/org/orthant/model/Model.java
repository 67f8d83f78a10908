package org.orthant.model;

import java.util.ArrayList;
import java.util.List;
import org.orthant.number.Rational;

/**
 * An immutable optimisation problem of any {@link Kind}: columns, rows and an objective, and
 * optionally quantifiers, universal rows, indicator rows, products and uncertain coefficients. It
 * keeps the numbers exactly as they were written. Make one with {@link ModelBuilder} or {@link
 * IndexedBuilder}, or read one.
 */
public final class Model {
  /** Bounds of this size or more are infinite, and coefficients of this size are refused. */
  public static final double INFINITY = 1e20;

  private final String name;
  private final Sense sense;
  private final Rational constant;
  private final boolean quantified;
  private final Columns columns;
  private final Rows rows;
  private final Rows universalRows;
  private final Rows indicatorRows;
  private final List<Condition> conditions;
  private final List<Product> products;
  private final List<UncertainCoefficient> uncertainCoefficients;

  Model(
      String name,
      Sense sense,
      Rational constant,
      boolean quantified,
      Columns columns,
      Rows rows,
      Rows universalRows,
      Rows indicatorRows,
      List<Condition> conditions,
      List<Product> products,
      List<UncertainCoefficient> uncertainCoefficients) {
    this.name = name;
    this.sense = sense;
    this.constant = constant;
    this.quantified = quantified;
    this.columns = columns;
    this.rows = rows;
    this.universalRows = universalRows;
    this.indicatorRows = indicatorRows;
    this.conditions = List.copyOf(conditions);
    this.products = List.copyOf(products);
    this.uncertainCoefficients = List.copyOf(uncertainCoefficients);
  }

  /** Returns the name that the file or the builder gave. */
  public String name() {
    return name;
  }

  /** Returns the class of problem. */
  public Kind kind() {
    if (quantified) {
      return columns.allContinuous() && universalRows.count() == 0 ? Kind.QLP : Kind.QIP;
    }
    if (!products.isEmpty()) {
      return Kind.BILINEAR;
    }
    return columns.allContinuous() && conditions.isEmpty() ? Kind.LP : Kind.MILP;
  }

  /**
   * Returns whether this is a game. A game has no indicators or semicontinuous columns, and each of
   * its products is of one universal and one existential column.
   */
  public boolean isQuantified() {
    return quantified;
  }

  /** Returns the direction of the objective. */
  public Sense sense() {
    return sense;
  }

  /** Returns the objective's constant term. */
  public Rational constant() {
    return constant;
  }

  /** Returns the variables. */
  public Columns columns() {
    return columns;
  }

  /** Returns the rows that a solution, or the existential player, must satisfy. */
  public Rows rows() {
    return rows;
  }

  /** Returns the rows that the universal player must satisfy: the uncertainty set. */
  public Rows universalRows() {
    return universalRows;
  }

  /** Returns the rows that hold only under their {@link #conditions()}. */
  public Rows indicatorRows() {
    return indicatorRows;
  }

  /** Returns the condition of each indicator row. */
  public List<Condition> conditions() {
    return conditions;
  }

  /** Returns the nonlinear terms of the objective. No two have the same columns. */
  public List<Product> products() {
    return products;
  }

  /**
   * Returns the products in a game's {@link #rows()}, which add to the linear terms that are stored
   * there. They are sorted by row, universal column and existential column.
   */
  public List<UncertainCoefficient> uncertainCoefficients() {
    return uncertainCoefficients;
  }

  /** Returns whether the adversary multiplies a column, in a row or in the objective. */
  public boolean hasUncertainCoefficients() {
    return quantified && !(uncertainCoefficients.isEmpty() && products.isEmpty());
  }

  /** Returns the moves of the game in order. The players alternate. */
  public List<Block> blocks() {
    List<Block> blocks = new ArrayList<>();
    int start = 0;
    for (int j = 1; j <= columns.count(); j++) {
      if (j == columns.count() || columns.isUniversal(j) != columns.isUniversal(start)) {
        blocks.add(new Block(columns.isUniversal(start), start, j));
        start = j;
      }
    }
    return List.copyOf(blocks);
  }

  /** Returns the objective at a point, constant and products included, in floating point. */
  public double objectiveAt(double[] point) {
    double sum = constant.doubleValue();
    for (int j = 0; j < columns.count(); j++) {
      sum += columns.cost().get(j) * point[j];
    }
    for (Product product : products) {
      double term = product.coefficient().doubleValue();
      for (int j : product.columns()) {
        term *= point[j];
      }
      sum += term;
    }
    return sum;
  }

  @Override
  public String toString() {
    return name + ": " + kind() + ", " + rows.count() + " rows, " + columns.count() + " columns";
  }
}
