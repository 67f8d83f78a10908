package org.orthant.model;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Builds a model from variables and expressions. Variables are played in the order in which they
 * are declared, so the stages of a game are simply written down one after another:
 *
 * <pre>{@code
 * ModelBuilder plan = new ModelBuilder("newsvendor");
 * Variable order = plan.variable("order", 0, 100);
 * Variable demand = plan.adversary().variable("demand", 20, 60);
 * Variable rush = plan.variable("rush", 0, 100);
 * plan.require("cover", order.plus(rush).atLeast(demand));
 * Model model = plan.minimize(order.plus(rush.times(3))).build();
 * }</pre>
 *
 * <p>Bounds may be infinite. Misuse throws {@link InputException}. A builder is for one thread.
 */
public final class ModelBuilder {
  private final IndexedBuilder model;
  private final Set<String> columnNames = new HashSet<>();
  private final Set<String> rowNames = new HashSet<>();
  private boolean hasObjective;

  /** Starts a model with no variables and no objective. */
  public ModelBuilder(String name) {
    model = new IndexedBuilder(name);
  }

  /** Declares a continuous variable. */
  public Variable variable(String name, Number lower, Number upper) {
    Ranges.requireBounds(lower, upper);
    claim(columnNames, name);
    return new Variable(this, model.addColumn(name, lower, upper), name);
  }

  /** Declares a variable that takes whole values. */
  public Variable integer(String name, Number lower, Number upper) {
    Variable variable = variable(name, lower, upper);
    model.setInteger(variable.column);
    return variable;
  }

  /** Declares a variable that is 0 or 1. */
  public Variable binary(String name) {
    return integer(name, 0, 1);
  }

  /** Returns the other player, whose variables and rows make this model a game. */
  public Adversary adversary() {
    return new Adversary();
  }

  /**
   * Adds a row that a solution must satisfy; in a game, whatever the adversary does. There a
   * variable of the adversary may multiply one of yours, as an uncertain coefficient.
   */
  public ModelBuilder require(String name, Constraint constraint) {
    addRow(model.rows(), true, name, constraint);
    return this;
  }

  /** Adds a row that must hold only where a binary variable has the given value. */
  public ModelBuilder requireIf(
      String name, Variable binary, boolean value, Constraint constraint) {
    Condition condition = new Condition(column(binary), value);
    addRow(model.indicatorRows(), false, name, constraint);
    model.addCondition(condition);
    return this;
  }

  /** Sets the objective, once. In a game it is the worst case that counts. */
  public ModelBuilder minimize(Expression objective) {
    return optimize(Sense.MINIMIZE, objective);
  }

  /** Sets the objective, once. In a game it is the worst case that counts. */
  public ModelBuilder maximize(Expression objective) {
    return optimize(Sense.MAXIMIZE, objective);
  }

  /** Returns the model as it stands. The builder can go on. */
  public Model build() {
    return model.build();
  }

  /** The universal player, who moves between the variables that are declared before and after. */
  public final class Adversary {
    private Adversary() {}

    /** Declares a continuous variable of the adversary. */
    public Variable variable(String name, Number lower, Number upper) {
      return universal(ModelBuilder.this.variable(name, lower, upper));
    }

    /** Declares a variable of the adversary that takes whole values. */
    public Variable integer(String name, Number lower, Number upper) {
      return universal(ModelBuilder.this.integer(name, lower, upper));
    }

    /** Declares a variable of the adversary that is 0 or 1. */
    public Variable binary(String name) {
      return integer(name, 0, 1);
    }

    /** Adds a row that the adversary must satisfy: part of the uncertainty set. */
    public Adversary require(String name, Constraint constraint) {
      addRow(model.universalRows(), false, name, constraint);
      return this;
    }

    private Variable universal(Variable variable) {
      model.setUniversal(variable.column);
      return variable;
    }
  }

  private ModelBuilder optimize(Sense sense, Expression objective) {
    if (hasObjective) {
      throw new InputException("the model has an objective already");
    }
    Map<List<Variable>, Rational> terms = ownTerms(objective);
    hasObjective = true;
    model.setSense(sense);
    terms.forEach(
        (factors, coefficient) -> {
          switch (factors.size()) {
            case 0 -> model.setConstant(coefficient);
            case 1 -> model.setCost(factors.get(0).column, coefficient);
            default ->
                model.addProduct(
                    new Product(coefficient, factors.stream().map(this::column).toList()));
          }
        });
    return this;
  }

  private void addRow(
      RowsBuilder rows, boolean mayBeUncertain, String name, Constraint constraint) {
    Map<List<Variable>, Rational> terms = ownTerms(constraint.expression);
    Rational constant = Objects.requireNonNullElse(terms.remove(List.of()), Rational.ZERO);
    for (List<Variable> factors : terms.keySet()) {
      if (factors.size() > 1 && !(mayBeUncertain && isUncertainCoefficient(factors))) {
        throw new InputException(
            "row %s multiplies variables; only the objective may, or the adversary's variable one of yours in a row of yours"
                .formatted(name));
      }
    }
    Ranges.requireBounds(constraint.lower, constraint.upper);
    claim(rowNames, name);
    int row = rows.add(name, less(constraint.lower, constant), less(constraint.upper, constant));
    terms.forEach(
        (factors, coefficient) -> {
          if (factors.size() == 1) {
            rows.addEntry(row, factors.get(0).column, coefficient);
          } else {
            model.addProduct(
                row, new Product(coefficient, factors.stream().map(this::column).toList()));
          }
        });
  }

  private boolean isUncertainCoefficient(List<Variable> factors) {
    return factors.size() == 2
        && model.isUniversal(factors.get(0).column) != model.isUniversal(factors.get(1).column);
  }

  private Map<List<Variable>, Rational> ownTerms(Expression expression) {
    Map<List<Variable>, Rational> terms = expression.terms();
    terms.keySet().forEach(factors -> factors.forEach(this::column));
    terms.values().forEach(Ranges::requireCoefficient);
    return terms;
  }

  @SuppressWarnings("ReferenceEquality")
  private int column(Variable variable) {
    if (variable.owner != this) {
      throw new InputException(variable + " is a variable of another builder");
    }
    return variable.column;
  }

  private static Number less(Number bound, Rational constant) {
    return Math.abs(bound.doubleValue()) < Model.INFINITY
        ? Expression.exact(bound).subtract(constant)
        : bound;
  }

  private static void claim(Set<String> names, String name) {
    if (name.isBlank() || !names.add(name)) {
      throw new InputException("the name '" + name + "' is empty or taken");
    }
  }
}
