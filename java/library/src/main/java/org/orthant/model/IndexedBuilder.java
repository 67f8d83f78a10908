package org.orthant.model;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Builds a model by column and row numbers, for programs that produce large ones. {@link
 * ModelBuilder} reads better for the rest.
 *
 * <p>A {@link Rational}, {@code BigDecimal} or {@code Long} is kept exactly, and a double stands
 * for its decimal. A NaN, or a coefficient of size {@link Model#INFINITY}, throws {@link
 * InputException}.
 */
public final class IndexedBuilder {
  private final String name;
  private Sense sense = Sense.MINIMIZE;
  private Rational constant = Rational.ZERO;
  private boolean quantified;
  private final List<String> names = new ArrayList<>();
  private final PackedNumbers lower = new PackedNumbers(0);
  private final PackedNumbers upper = new PackedNumbers(0);
  private final PackedNumbers cost = new PackedNumbers(0);
  private final BitSet integer = new BitSet();
  private final BitSet semicontinuous = new BitSet();
  private final BitSet universal = new BitSet();
  private final RowsBuilder rows = new RowsBuilder(names::size);
  private final RowsBuilder universalRows = new RowsBuilder(names::size);
  private final RowsBuilder indicatorRows = new RowsBuilder(names::size);
  private final List<Condition> conditions = new ArrayList<>();
  private final Map<List<Integer>, Rational> products = new LinkedHashMap<>();
  private final Map<RowTerm, Rational> rowProducts = new LinkedHashMap<>();

  private record RowTerm(int row, List<Integer> columns) {}

  /** Starts an empty minimisation. */
  public IndexedBuilder(String name) {
    this.name = name;
  }

  /** Sets the direction of the objective. */
  public void setSense(Sense sense) {
    this.sense = sense;
  }

  /** Sets the objective's constant term. */
  public void setConstant(Rational constant) {
    Ranges.requireCoefficient(constant);
    this.constant = constant;
  }

  /** Makes the model a game even if it gets no universal column or row. */
  public void setQuantified() {
    quantified = true;
  }

  /** Returns the number of columns so far. */
  public int columnCount() {
    return names.size();
  }

  /** Adds a continuous, existential column of no cost and returns its number. Names must differ. */
  public int addColumn(String columnName, Number lowerBound, Number upperBound) {
    Ranges.requireBounds(lowerBound, upperBound);
    int column = names.size();
    names.add(columnName);
    lower.addZero();
    upper.addZero();
    cost.addZero();
    setLower(column, lowerBound);
    setUpper(column, upperBound);
    return column;
  }

  /** Adds a copy of a column of another model, with its cost, type and player. */
  public int addColumn(Columns columns, int column) {
    int copy =
        addColumn(
            columns.name(column), columns.lower().number(column), columns.upper().number(column));
    setCost(copy, columns.cost().number(column));
    integer.set(copy, columns.isInteger(column));
    semicontinuous.set(copy, columns.isSemicontinuous(column));
    universal.set(copy, columns.isUniversal(column));
    return copy;
  }

  /** Sets a column's lower bound. */
  public void setLower(int column, Number bound) {
    Ranges.setBound(lower, column, bound, -1);
  }

  /** Sets a column's upper bound. */
  public void setUpper(int column, Number bound) {
    Ranges.setBound(upper, column, bound, 1);
  }

  /** Sets a column's objective coefficient. */
  public void setCost(int column, Number value) {
    Ranges.requireCoefficient(value);
    cost.set(column, value);
  }

  /** Restricts a column to whole values. */
  public void setInteger(int column) {
    integer.set(Objects.checkIndex(column, columnCount()));
  }

  /** Lets a column be zero as well as within its bounds. */
  public void setSemicontinuous(int column) {
    semicontinuous.set(Objects.checkIndex(column, columnCount()));
  }

  /** Gives a column to the adversary. */
  public void setUniversal(int column) {
    universal.set(Objects.checkIndex(column, columnCount()));
  }

  /** Adds a product to the objective. Products of the same columns are added up. */
  public void addProduct(Product product) {
    Ranges.requireCoefficient(product.coefficient());
    product.columns().forEach(column -> Objects.checkIndex(column, columnCount()));
    products.merge(product.columns(), product.coefficient(), Rational::add);
  }

  /**
   * Adds a product to one of the {@link #rows()} of a game. By the time the model is built, one of
   * its two columns must be universal. Products of the same columns are added up.
   */
  public void addProduct(int row, Product product) {
    Objects.checkIndex(row, rows.count());
    Ranges.requireCoefficient(product.coefficient());
    product.columns().forEach(column -> Objects.checkIndex(column, columnCount()));
    rowProducts.merge(new RowTerm(row, product.columns()), product.coefficient(), Rational::add);
  }

  /** Returns the rows that a solution, or the existential player, must satisfy. */
  public RowsBuilder rows() {
    return rows;
  }

  /** Returns the rows that the universal player must satisfy. */
  public RowsBuilder universalRows() {
    return universalRows;
  }

  /** Returns the indicator rows. Each needs one {@link #addCondition}, in the same order. */
  public RowsBuilder indicatorRows() {
    return indicatorRows;
  }

  /** Gives the next indicator row its condition. */
  public void addCondition(Condition condition) {
    Objects.checkIndex(condition.column(), columnCount());
    conditions.add(condition);
  }

  /** Returns the model, or throws {@link InputException} for a mix of features with no meaning. */
  public Model build() {
    List<Product> terms = new ArrayList<>();
    products.forEach(
        (factors, coefficient) -> {
          if (!coefficient.isZero()) {
            terms.add(new Product(coefficient, factors));
          }
        });
    boolean game = quantified || !universal.isEmpty() || universalRows.count() > 0;
    if (game && !(conditions.isEmpty() && semicontinuous.isEmpty())) {
      throw new InputException(
          "a quantified model cannot have indicator rows or semicontinuous variables");
    }
    if (game) {
      terms.forEach(term -> requireUncertainCoefficient("the objective", term.columns()));
    }
    Rows plainRows = rows.build();
    requireBinaryConditions();
    return new Model(
        name,
        sense,
        constant,
        game,
        new Columns(
            names, lower.copy(), upper.copy(), cost.copy(), integer, semicontinuous, universal),
        plainRows,
        universalRows.build(),
        indicatorRows.build(),
        conditions,
        terms,
        uncertainCoefficients(plainRows));
  }

  private List<UncertainCoefficient> uncertainCoefficients(Rows plainRows) {
    List<UncertainCoefficient> coefficients = new ArrayList<>();
    rowProducts.forEach(
        (term, factor) -> {
          if (!factor.isZero()) {
            requireUncertainCoefficient("row " + plainRows.name(term.row), term.columns);
            int place = universal.get(term.columns.get(0)) ? 0 : 1;
            coefficients.add(
                new UncertainCoefficient(
                    term.row, term.columns.get(place), term.columns.get(1 - place), factor));
          }
        });
    coefficients.sort(
        Comparator.comparingInt(UncertainCoefficient::row)
            .thenComparingInt(UncertainCoefficient::universal)
            .thenComparingInt(UncertainCoefficient::existential));
    return coefficients;
  }

  private void requireUncertainCoefficient(String place, List<Integer> factors) {
    if (factors.size() != 2 || universal.get(factors.get(0)) == universal.get(factors.get(1))) {
      throw new InputException(
          "%s multiplies %s; a product there must be of one universal and one existential variable"
              .formatted(place, String.join(" and ", factors.stream().map(names::get).toList())));
    }
  }

  boolean isUniversal(int column) {
    return universal.get(column);
  }

  private void requireBinaryConditions() {
    if (conditions.size() != indicatorRows.count()) {
      throw new IllegalStateException("each indicator row needs exactly one condition");
    }
    for (Condition condition : conditions) {
      int j = condition.column();
      if (!integer.get(j) || lower.get(j) < 0 || upper.get(j) > 1) {
        throw new InputException(
            names.get(j) + " switches an indicator row but is not binary; declare it binary");
      }
    }
  }
}
