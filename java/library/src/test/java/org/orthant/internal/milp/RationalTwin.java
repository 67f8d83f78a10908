package org.orthant.internal.milp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * Values a tiny LP, MILP or game in rationals, with no code of the solvers. It tries every value of
 * the integers, which come first and are bounded, and removes the continuous columns by
 * Fourier-Motzkin elimination.
 */
final class RationalTwin {
  /** An outcome for a player who minimises. */
  record Value(Status status, Rational minimum) implements Comparable<Value> {
    static final Value LOST = new Value(Status.INFEASIBLE, Rational.ZERO);
    static final Value UNBOUNDED = new Value(Status.UNBOUNDED, Rational.ZERO);

    @Override
    public int compareTo(Value other) {
      return status == other.status ? minimum.compareTo(other.minimum) : rank() - other.rank();
    }

    private int rank() {
      return status == Status.OPTIMAL ? 0 : status == Status.INFEASIBLE ? 1 : -1;
    }
  }

  private final Model model;
  private final Columns columns;
  private final Rational[] point;

  private RationalTwin(Model model) {
    this.model = model;
    columns = model.columns();
    point = new Rational[columns.count()];
  }

  static Value of(Model model) {
    return new RationalTwin(model).from(0);
  }

  private Value from(int column) {
    if (column == columns.count() || !columns.isInteger(column)) {
      return eliminate(column);
    }
    int sign = columns.isUniversal(column) ? -1 : 1;
    Value best = sign > 0 ? Value.LOST : Value.UNBOUNDED;
    for (long x = (long) columns.lower().get(column); x <= columns.upper().get(column); x++) {
      point[column] = Rational.of(x);
      Value value = from(column + 1);
      best = sign * value.compareTo(best) < 0 ? value : best;
    }
    return best;
  }

  /** The system maps left sides to limits. Its last variable is at least the objective. */
  private Value eliminate(int first) {
    int count = columns.count();
    Map<List<Rational>, Rational> system = new HashMap<>();
    Rational[] objective = zeros();
    for (int j = 0; j < count; j++) {
      objective[j] = columns.cost().exact(j).multiply(Rational.of(model.sense().sign()));
    }
    objective[count] = Rational.ONE.negate();
    add(system, objective, 1, Rational.ZERO, first);
    Rows rows = model.rows();
    for (int sign = -1; sign <= 1; sign += 2) {
      for (int j = first; j < count; j++) {
        Rational[] unit = zeros();
        unit[j] = Rational.ONE;
        if ((sign > 0 ? columns.upper() : columns.lower()).isFinite(j)) {
          add(system, unit, sign, (sign > 0 ? columns.upper() : columns.lower()).exact(j), first);
        }
      }
      for (int i = 0; i < rows.count(); i++) {
        Rational[] terms = zeros();
        for (int k = rows.start(i); k < rows.end(i); k++) {
          terms[rows.column(k)] = rows.coefficients().exact(k);
        }
        if ((sign > 0 ? rows.upper() : rows.lower()).isFinite(i)) {
          add(system, terms, sign, (sign > 0 ? rows.upper() : rows.lower()).exact(i), first);
        }
      }
    }
    for (int j = first; j < count; j++) {
      system = without(j, system);
    }
    if (system.getOrDefault(List.of(zeros()), Rational.ZERO).signum() < 0) {
      return Value.LOST;
    }
    Rational[] floor = zeros();
    floor[count] = Rational.ONE.negate();
    Rational limit = system.get(List.of(floor));
    return limit == null ? Value.UNBOUNDED : new Value(Status.OPTIMAL, limit.negate());
  }

  private Map<List<Rational>, Rational> without(int column, Map<List<Rational>, Rational> system) {
    Map<List<Rational>, Rational> rest = new HashMap<>();
    system.forEach(
        (above, limit) -> {
          if (above.get(column).isZero()) {
            rest.merge(above, limit, Rational::min);
          }
          system.forEach(
              (below, other) -> {
                // Each left side starts with 1 or -1, so the column cancels in the plain sum.
                if (above.get(column).signum() > 0 && below.get(column).signum() < 0) {
                  Rational[] sum = zeros();
                  Arrays.setAll(sum, j -> above.get(j).add(below.get(j)));
                  add(rest, sum, 1, limit.add(other), 0);
                }
              });
        });
    return rest;
  }

  /** Adds {@code sign terms <= sign side}, with the columns before {@code first} at the point. */
  private void add(
      Map<List<Rational>, Rational> system, Rational[] terms, int sign, Rational side, int first) {
    List<Rational> left = new ArrayList<>(List.of(terms));
    Rational limit = side;
    for (int j = 0; j < first; j++) {
      limit = limit.subtract(left.set(j, Rational.ZERO).multiply(point[j]));
    }
    Rational lead = left.stream().filter(a -> !a.isZero()).findFirst().orElse(Rational.ONE);
    Rational factor = Rational.of(sign).divide(lead.abs());
    left.replaceAll(factor::multiply);
    system.merge(left, limit.multiply(factor), Rational::min);
  }

  private Rational[] zeros() {
    Rational[] zeros = new Rational[columns.count() + 1];
    Arrays.fill(zeros, Rational.ZERO);
    return zeros;
  }
}
