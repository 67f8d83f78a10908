package org.orthant.internal.bilinear.form;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.bilinear.form.VariableBlock.Indicator;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Condition;
import org.orthant.model.Model;
import org.orthant.model.Product;
import org.orthant.model.Rows;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;

/**
 * A model as the minimisation of a polynomial over independent blocks, with no term that has two
 * factors from one block. The model's columns are the first variables.
 */
public record Program(List<String> names, List<VariableBlock> blocks, Polynomial objective) {
  /** Finds the blocks, or throws {@code InputException} if the model is not disjoint. */
  public static Program of(Model model, Run run) {
    Columns columns = model.columns();
    List<String> names =
        new ArrayList<>(IntStream.range(0, columns.count()).mapToObj(columns::name).toList());
    VariableBlock whole =
        new VariableBlock(new BitSet(), new BitSet(), new ArrayList<>(), new ArrayList<>());
    for (int j = 0; j < columns.count(); j++) {
      addColumn(whole, columns, j, names);
    }
    whole.variables().set(0, names.size());
    for (int i = 0; i < model.rows().count(); i++) {
      run.throwIfStopped();
      whole.constraints().addAll(sides(model.rows(), i));
    }
    for (int i = 0; i < model.conditions().size(); i++) {
      Condition condition = model.conditions().get(i);
      for (Constraint side : sides(model.indicatorRows(), i)) {
        whole.indicators().add(new Indicator(condition.column(), condition.value(), side));
      }
    }
    List<VariableBlock> blocks = whole.split();
    Disjointness.require(model, blocks);
    return new Program(names, blocks, objectiveOf(model));
  }

  private static Polynomial objectiveOf(Model model) {
    Polynomial.Sum sum = new Polynomial.Sum().add(model.constant(), Monomial.ONE);
    for (int j = 0; j < model.columns().count(); j++) {
      sum.add(model.columns().cost().exact(j), Monomial.of(j));
    }
    for (Product product : model.products()) {
      int[] factors = product.columns().stream().mapToInt(Integer::intValue).toArray();
      sum.add(product.coefficient(), Monomial.of(factors));
    }
    return sum.build().times(Rational.of(model.sense().sign()));
  }

  /** A semicontinuous column gets a binary that switches between its bounds and zero. */
  private static void addColumn(
      VariableBlock whole, Columns columns, int column, List<String> names) {
    whole.integers().set(column, columns.isInteger(column));
    Polynomial variable = Polynomial.variable(column);
    List<Constraint> bounds = sides(variable, columns.lower(), columns.upper(), column);
    if (!columns.isSemicontinuous(column)) {
      whole.constraints().addAll(bounds);
      return;
    }
    int flag = names.size();
    String name = columns.name(column) + "_on";
    while (columns.indexOf(name) >= 0) {
      name += "_";
    }
    names.add(name);
    whole.integers().set(flag);
    whole.constraints().add(Constraint.atLeastZero(Polynomial.variable(flag)));
    whole
        .constraints()
        .add(Constraint.atLeastZero(Polynomial.ONE.minus(Polynomial.variable(flag))));
    whole.indicators().add(new Indicator(flag, false, Constraint.zero(variable)));
    bounds.forEach(bound -> whole.indicators().add(new Indicator(flag, true, bound)));
    if (columns.lower().isFinite(column)) {
      Rational least = columns.lower().exact(column).min(Rational.ZERO);
      whole.constraints().add(Constraint.atLeastZero(variable.plus(least.negate())));
    }
    if (columns.upper().isFinite(column)) {
      Rational most = columns.upper().exact(column).max(Rational.ZERO);
      whole.constraints().add(Constraint.atLeastZero(variable.negate().plus(most)));
    }
  }

  public static Polynomial activity(Rows rows, int row) {
    int[] columns = IntStream.range(rows.start(row), rows.end(row)).map(rows::column).toArray();
    Rational[] coefficients =
        IntStream.range(rows.start(row), rows.end(row))
            .mapToObj(rows.coefficients()::exact)
            .toArray(Rational[]::new);
    return Polynomial.linear(columns, coefficients);
  }

  public static List<Constraint> sides(Rows rows, int row) {
    return sides(activity(rows, row), rows.lower(), rows.upper(), row);
  }

  private static List<Constraint> sides(Polynomial form, Numbers lower, Numbers upper, int index) {
    List<Constraint> sides = new ArrayList<>();
    if (lower.isFinite(index)) {
      Polynomial excess = form.plus(lower.exact(index).negate());
      if (upper.isFinite(index) && upper.exact(index).equals(lower.exact(index))) {
        return List.of(Constraint.zero(excess));
      }
      sides.add(Constraint.atLeastZero(excess));
    }
    if (upper.isFinite(index)) {
      sides.add(Constraint.atLeastZero(form.negate().plus(upper.exact(index))));
    }
    return sides;
  }
}
