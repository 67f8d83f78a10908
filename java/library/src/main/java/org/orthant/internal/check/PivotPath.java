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
 * basis is feasible.
 */
final class PivotPath {
  private final Model model;
  private final Ledger ledger;
  private final Tableau tableau;
  private final int width;
  private final int size;
  private final BitSet basic = new BitSet();
  private final BitSet atUpper = new BitSet();

  /** Moves to a start, which must be a feasible basis. */
  PivotPath(Model model, JsonValue start, Ledger ledger, Run run) {
    this(model, ledger, new Tableau(Linear.rows(model.rows()), Linear.costs(model), run));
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
    requireFeasible("at the start");
  }

  private PivotPath(Model model, Ledger ledger, Tableau tableau) {
    this.model = model;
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
    PivotPath walker = new PivotPath(model, ledger, new Tableau(tableau));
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
    if (leaving != entering) {
      tableau.pivot(line, entering);
      basic.set(entering);
      basic.clear(leaving);
    }
    atUpper.set(leaving, side > 0);
    requireFeasible("after " + name);
  }

  /** Returns the way in which a nonbasic variable can move to lower the objective, or zero. */
  private int improvingDirection(int variable) {
    int direction = -tableau.slope(tableau.objectiveLine(), variable).signum();
    Numbers ahead = bounds(variable, direction);
    boolean blocked =
        ahead.isFinite(place(variable)) && ahead.exact(place(variable)).equals(rest(variable));
    return basic.get(variable) || blocked ? 0 : direction;
  }

  private Rational optimum() {
    int line = tableau.objectiveLine();
    for (int v = 0; v < size; v++) {
      if (improvingDirection(v) != 0) {
        String fault = "at the end, " + name(v) + " still improves the objective";
        Rational cost = v < width ? model.columns().cost().exact(v) : Rational.ZERO;
        ledger.allow(
            Rational.of(tableau.slope(line, v).abs(), tableau.scale(line)), cost, () -> fault);
      }
    }
    Scaled nonbasic = nonbasic();
    return Rational.of(
        tableau.value(line, nonbasic.numerators),
        tableau.scale(line).multiply(nonbasic.denominator));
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
