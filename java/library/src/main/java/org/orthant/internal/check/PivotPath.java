package org.orthant.internal.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;

/**
 * Replays a label's path on an exact {@link Tableau}. The entering variable must improve the
 * objective, with no tolerance. The leaving one attains the minimum ratio exactly when the next
 * basis is feasible. On a path of the dual simplex method the leaving variable must violate a
 * bound, with no tolerance, and the entering one attains the minimum ratio exactly when the next
 * basis is dual feasible.
 */
final class PivotPath {
  private final Model model;
  private final Ledger ledger;
  private final Tableau tableau;
  private final boolean dual;
  private final int width;
  private final int size;
  private final BitSet basic = new BitSet();
  private final BitSet atUpper = new BitSet();

  /** Moves to a start, which must be feasible, or for the {@code dual} method dual feasible. */
  PivotPath(Model model, JsonValue start, boolean dual, Ledger ledger, Run run) {
    this(model, dual, ledger, new Tableau(Linear.rows(model.rows()), Linear.costs(model), run));
    start.get("basic").asList().forEach(variable -> basic.set(variable.asInt(0, size - 1)));
    if (basic.cardinality() != size - width) {
      throw start.get("basic").error("a basis has one variable for each row");
    }
    basic.stream().filter(variable -> variable < width).forEach(this::bringIn);
    for (int v = 0; v < size; v++) {
      atUpper.set(v, !bounds(v, -1).isFinite(place(v)) && bounds(v, 1).isFinite(place(v)));
    }
    for (JsonValue listed : start.get("at_upper").asList()) {
      int variable = listed.asInt(0, size - 1);
      if (basic.get(variable) || !bounds(variable, 1).isFinite(place(variable))) {
        throw listed.error("this variable cannot rest at an upper bound");
      }
      atUpper.set(variable);
    }
    requireLegal("at the start");
  }

  private PivotPath(Model model, boolean dual, Ledger ledger, Tableau tableau) {
    this.model = model;
    this.dual = dual;
    this.ledger = ledger;
    this.tableau = tableau;
    width = model.columns().count();
    size = width + model.rows().count();
  }

  /** Pivots on the sparsest line that is free to take a column. */
  private void bringIn(int column) {
    int best = -1;
    long fewest = Long.MAX_VALUE;
    for (int line = 0; line < tableau.objectiveLine(); line++) {
      if (!basic.get(tableau.basic(line))
          && tableau.slope(line, column).signum() != 0
          && tableau.nonzeros(line) < fewest) {
        best = line;
        fewest = tableau.nonzeros(line);
      }
    }
    if (best < 0) {
      throw new Rejection("the start is not a basis: its columns are dependent");
    }
    tableau.pivot(best, column);
  }

  /** Follows a path from here, and returns the minimised objective of the optimum at its end. */
  Rational follow(List<JsonValue> pivots) {
    PivotPath walker = new PivotPath(model, dual, ledger, new Tableau(tableau));
    walker.basic.or(basic);
    walker.atUpper.or(atUpper);
    for (int k = 0; k < pivots.size(); k++) {
      JsonValue pivot = pivots.get(k);
      walker.pivot(
          pivot.get(0).asInt(0, size - 1), pivot.get(1).asInt(0, size - 1), "pivot " + (k + 1));
    }
    return walker.optimum();
  }

  private void pivot(int entering, int leaving, String name) {
    int side = dual ? dualSide(entering, leaving, name) : primalSide(entering, leaving, name);
    if (leaving != entering) {
      tableau.pivot(tableau.lineOf(leaving), entering);
      basic.set(entering);
      basic.clear(leaving);
    }
    atUpper.set(leaving, side > 0);
    requireLegal("after " + name);
  }

  /** Returns the bound at which a primal pivot leaves its variable: -1 or 1 for lower or upper. */
  private int primalSide(int entering, int leaving, String name) {
    int direction = improvingDirection(entering);
    if (direction == 0) {
      throw new Rejection("in " + name + ", " + name(entering) + " does not improve the objective");
    }
    int line = tableau.lineOf(leaving);
    int side = line < 0 ? 0 : direction * tableau.slope(line, entering).signum();
    side = leaving == entering ? direction : side;
    if (side == 0 || !bounds(leaving, side).isFinite(place(leaving))) {
      throw new Rejection("in " + name + ", " + name(leaving) + " does not move towards a bound");
    }
    return side;
  }

  /** Returns the same for a dual pivot, which is the bound that the leaving variable violates. */
  private int dualSide(int entering, int leaving, String name) {
    int line = tableau.lineOf(leaving);
    Rational value = line < 0 ? rest(leaving) : valueOf(line);
    int side = isBeyond(leaving, value, 1) ? 1 : isBeyond(leaving, value, -1) ? -1 : 0;
    if (side == 0) {
      throw new Rejection("in " + name + ", " + name(leaving) + " violates no bound");
    }
    if (!mayMove(entering, -side * tableau.slope(line, entering).signum())) {
      throw new Rejection(
          "in %s, %s cannot move so as to repair %s"
              .formatted(name, name(entering), name(leaving)));
    }
    return side;
  }

  private boolean isBeyond(int variable, Rational value, int side) {
    Numbers bounds = bounds(variable, side);
    return bounds.isFinite(place(variable))
        && value.subtract(bounds.exact(place(variable))).signum() == side;
  }

  /** Returns the way in which a nonbasic variable can move to lower the objective, or zero. */
  private int improvingDirection(int variable) {
    int direction = -tableau.slope(tableau.objectiveLine(), variable).signum();
    return mayMove(variable, direction) ? direction : 0;
  }

  private boolean mayMove(int variable, int direction) {
    Numbers ahead = bounds(variable, direction);
    boolean blocked =
        ahead.isFinite(place(variable)) && ahead.exact(place(variable)).equals(rest(variable));
    return direction != 0 && !basic.get(variable) && !blocked;
  }

  private Rational optimum() {
    if (dual) {
      requireFeasible("at the end");
    } else {
      requireDualFeasible("at the end");
    }
    return valueOf(tableau.objectiveLine());
  }

  private Rational valueOf(int line) {
    Scaled nonbasic = nonbasic();
    return Rational.of(
        tableau.value(line, nonbasic.numerators),
        tableau.scale(line).multiply(nonbasic.denominator));
  }

  private void requireLegal(String when) {
    if (dual) {
      requireDualFeasible(when);
    } else {
      requireFeasible(when);
    }
  }

  private void requireDualFeasible(String when) {
    int line = tableau.objectiveLine();
    for (int v = 0; v < size; v++) {
      if (improvingDirection(v) != 0) {
        String fault = when + ", " + name(v) + " still improves the objective";
        Rational cost = v < width ? model.columns().cost().exact(v) : Rational.ZERO;
        ledger.allow(
            Rational.of(tableau.slope(line, v).abs(), tableau.scale(line)), cost, () -> fault);
      }
    }
  }

  private void requireFeasible(String when) {
    Scaled nonbasic = nonbasic();
    for (int v = 0; v < size; v++) {
      int line = basic.get(v) ? tableau.lineOf(v) : -1;
      ledger.allowWithin(
          line < 0 ? nonbasic.numerators[v] : tableau.value(line, nonbasic.numerators),
          line < 0 ? nonbasic.denominator : nonbasic.denominator.multiply(tableau.scale(line)),
          bounds(v, -1),
          bounds(v, 1),
          place(v),
          when + ", " + name(v));
    }
  }

  private Scaled nonbasic() {
    Rational[] values = new Rational[size];
    Arrays.setAll(values, v -> basic.get(v) ? Rational.ZERO : rest(v));
    return Scaled.of(values);
  }

  /** Returns the value that a variable has while it is nonbasic. */
  private Rational rest(int variable) {
    Numbers bounds = bounds(variable, atUpper.get(variable) ? 1 : -1);
    return bounds.isFinite(place(variable)) ? bounds.exact(place(variable)) : Rational.ZERO;
  }

  private Numbers bounds(int variable, int side) {
    if (variable < width) {
      return side > 0 ? model.columns().upper() : model.columns().lower();
    }
    return side > 0 ? model.rows().upper() : model.rows().lower();
  }

  private int place(int variable) {
    return variable < width ? variable : variable - width;
  }

  private String name(int variable) {
    return variable < width
        ? model.columns().name(variable)
        : "row " + model.rows().name(variable - width);
  }
}
