package org.orthant.internal.check;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.orthant.model.Columns;
import org.orthant.model.Condition;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.UncertainCoefficient;
import org.orthant.number.Numbers;

/**
 * Checks a solver's answer in floating point against the model as it was read, before anyone sees
 * the answer. A sum may miss its bound by a small absolute amount plus a fixed share of the sum of
 * its terms' absolute values.
 */
public final class Recheck {
  private static final double USUAL = 1e-6;
  private static final double STRICT_SHARE = 1e-10;
  private static final double STRICT_FLOOR = 1e-11;
  private static final int SMALL_ROWS = 300;
  private static final int MEDIUM_ROWS = 3000;
  private static final double PENALTY = 1e7;

  /** A reduced cost may miss its sign by at most this share of the smallest cost. */
  private static final double COST_SHARE = 1e-2;

  /** The share of its terms' sizes that a proof's margin must exceed to be more than rounding. */
  private static final double ROUNDING = 1e-13;

  private final Model model;
  private final Columns columns;
  private final Rows rows;
  private final double share;
  private final double primalFloor;
  private final double dualFloor;

  private Recheck(Model model, double share, double primalFloor, double dualFloor) {
    this.model = model;
    this.columns = model.columns();
    this.rows = model.rows();
    this.share = share;
    this.primalFloor = primalFloor;
    this.dualFloor = dualFloor;
  }

  /** Accepts what is right to the tolerance of 1e-6 that is usual among LP solvers. */
  public static Recheck usual(Model model) {
    return new Recheck(model, USUAL, USUAL, USUAL);
  }

  /**
   * Returns the check of an LP or MILP. It is {@link #strict} where the exact simplex is quick
   * enough to settle every doubt, and somewhat beyond that where a penalty would turn the usual
   * tolerance into real cost. Otherwise it is the {@link #usual} one, except that no cost is small
   * enough to pass for zero.
   */
  public static Recheck forProgram(Model model) {
    Numbers costs = model.columns().cost();
    boolean penalised = Arrays.stream(costs.toArray()).anyMatch(cost -> Math.abs(cost) >= PENALTY);
    return model.rows().count() <= (penalised ? MEDIUM_ROWS : SMALL_ROWS)
        ? strict(model)
        : new Recheck(model, USUAL, USUAL, Math.min(USUAL, COST_SHARE * smallest(costs)));
  }

  /** Accepts little more than rounding errors, also where the model's own numbers are tiny. */
  public static Recheck strict(Model model) {
    Columns columns = model.columns();
    Rows rows = model.rows();
    double floor = STRICT_FLOOR * smallest(rows.coefficients());
    return new Recheck(
        model,
        STRICT_SHARE,
        floor * smallest(columns.lower(), columns.upper(), rows.lower(), rows.upper()),
        floor * smallest(columns.cost()));
  }

  /** Returns the name of a column or row that the point violates, if there is one. */
  public Optional<String> violation(double[] point) {
    for (int j = 0; j < columns.count(); j++) {
      if (!columnHolds(j, point[j])) {
        return Optional.of(columns.name(j));
      }
    }
    List<UncertainCoefficient> products = model.uncertainCoefficients();
    for (int i = 0, p = 0; i < rows.count(); i++) {
      Sum sum = activity(rows, i, point);
      for (; p < products.size() && products.get(p).row() == i; p++) {
        UncertainCoefficient term = products.get(p);
        sum.add(term.factor().doubleValue() * point[term.universal()] * point[term.existential()]);
      }
      if (!sum.within(rows.lower().get(i), rows.upper().get(i), this)) {
        return Optional.of(rows.name(i));
      }
    }
    for (int i = 0; i < model.conditions().size(); i++) {
      if (!indicatorHolds(i, point)) {
        return Optional.of(model.indicatorRows().name(i));
      }
    }
    return Optional.empty();
  }

  /** Returns whether a column's bounds and type allow a value. */
  public boolean columnHolds(int column, double value) {
    if (columns.isSemicontinuous(column) && Math.abs(value) <= primalFloor) {
      return true;
    }
    return Sum.of(value).within(columns.lower().get(column), columns.upper().get(column), this)
        && (!columns.isInteger(column) || Math.abs(value - Math.rint(value)) <= share);
  }

  /** Returns whether an indicator row is switched off or satisfied. */
  public boolean indicatorHolds(int row, double[] point) {
    Condition condition = model.conditions().get(row);
    return (point[condition.column()] > 0.5) != condition.value()
        || rowHolds(model.indicatorRows(), row, point);
  }

  /** Returns the bound on an LP's optimum that these duals prove, both in the model's sense. */
  public OptionalDouble dualBound(double[] duals) {
    int sign = model.sense().sign();
    return lagrangian(sign, duals, sign, dualFloor)
        .map(sum -> OptionalDouble.of(sign * sum.value + model.constant().doubleValue()))
        .orElse(OptionalDouble.empty());
  }

  /** Returns whether multipliers, of largest size 1, combine the rows into a contradiction. */
  public boolean provesInfeasible(double[] farkas) {
    return hasCrossedBounds(columns.lower(), columns.upper())
        || hasCrossedBounds(rows.lower(), rows.upper())
        || lagrangian(0, farkas, 1, rayFloor())
            .filter(sum -> sum.value > ROUNDING * sum.size)
            .isPresent();
  }

  /** Returns whether a direction, of largest size 1, improves for ever from any feasible point. */
  public boolean provesUnbounded(double[] ray) {
    Sum gain = new Sum();
    for (int j = 0; j < columns.count(); j++) {
      if (ray[j] != 0 && (ray[j] > 0 ? columns.upper() : columns.lower()).isFinite(j)) {
        return false;
      }
      gain.add(model.sense().sign() * columns.cost().get(j) * ray[j]);
    }
    for (int i = 0; i < rows.count(); i++) {
      Sum slope = activity(rows, i, ray);
      boolean blocked = (slope.value > 0 ? rows.upper() : rows.lower()).isFinite(i);
      if (blocked && Math.abs(slope.value) > share * slope.size + rayFloor()) {
        return false;
      }
    }
    return gain.value < -ROUNDING * gain.size;
  }

  /**
   * Minimises {@code costWeight c'x - y'(Ax - s)} over the bounds of columns x and activities s,
   * where y is {@code sign} times the multipliers. It is empty if the minimum is not finite.
   */
  private Optional<Sum> lagrangian(int costWeight, double[] multipliers, int sign, double floor) {
    Sum[] reduced = new Sum[columns.count()];
    for (int j = 0; j < reduced.length; j++) {
      reduced[j] = Sum.of(costWeight * columns.cost().get(j));
    }
    Sum total = new Sum();
    for (int i = 0; i < rows.count(); i++) {
      double y = sign * multipliers[i];
      double side = (y > 0 ? rows.lower() : rows.upper()).get(i);
      if (Double.isFinite(side)) {
        total.add(y * side);
        for (int k = rows.start(i); k < rows.end(i); k++) {
          reduced[rows.column(k)].add(-y * rows.coefficients().get(k));
        }
      }
    }
    for (int j = 0; j < reduced.length; j++) {
      double slope = reduced[j].value;
      double side = (slope > 0 ? columns.lower() : columns.upper()).get(j);
      if (Math.abs(slope) <= ROUNDING * reduced[j].size) {
        continue;
      }
      if (Double.isFinite(side)) {
        total.add(slope * side);
      } else if (!(Math.abs(slope) <= share * reduced[j].size + floor)) {
        return Optional.empty();
      }
    }
    return Optional.of(total);
  }

  private double rayFloor() {
    return Math.min(STRICT_FLOOR, dualFloor);
  }

  /** Returns whether a row of one of the model's systems holds at a point. */
  public boolean rowHolds(Rows system, int row, double[] point) {
    return activity(system, row, point)
        .within(system.lower().get(row), system.upper().get(row), this);
  }

  private static Sum activity(Rows system, int row, double[] point) {
    Sum sum = new Sum();
    for (int k = system.start(row); k < system.end(row); k++) {
      sum.add(system.coefficients().get(k) * point[system.column(k)]);
    }
    return sum;
  }

  private static boolean hasCrossedBounds(Numbers lower, Numbers upper) {
    for (int k = 0; k < lower.size(); k++) {
      if (lower.get(k) > upper.get(k)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the smallest size of a nonzero number, or 1 if that is less. */
  private static double smallest(Numbers... lists) {
    double least = 1;
    for (Numbers list : lists) {
      for (int k = 0; k < list.size(); k++) {
        least = list.get(k) == 0 ? least : Math.min(least, Math.abs(list.get(k)));
      }
    }
    return least;
  }

  /** A sum, with the sum of its terms' sizes. */
  private static final class Sum {
    double value;
    double size;

    static Sum of(double term) {
      Sum sum = new Sum();
      sum.add(term);
      return sum;
    }

    void add(double term) {
      value += term;
      size += Math.abs(term);
    }

    boolean within(double lower, double upper, Recheck tolerances) {
      double slack = tolerances.share * size + tolerances.primalFloor;
      return value >= lower - slack && value <= upper + slack;
    }
  }
}
