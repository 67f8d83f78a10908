package org.orthant.internal.pivot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.label.Basis;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Ties;
import org.orthant.label.LabelOptions.Variant;
import org.orthant.label.Pivot;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.Sense;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;

/** The slow twin of the simplex: one basis, solved from scratch in rationals, with no tolerance. */
final class Vertex {
  private final Model model;
  private final Basis basis;
  private final int n;
  private final int size;

  /**
   * Row {@code i} is {@code [A, -I]} solved for basic variable {@code i}; the last holds the costs.
   */
  private final Rational[][] tableau;

  private final Rational[] values;

  Vertex(Model model, Basis basis) {
    this.model = model;
    this.basis = basis;
    Rows rows = model.rows();
    int m = rows.count();
    n = model.columns().count();
    size = n + m;
    tableau = new Rational[m + 1][size];
    Arrays.stream(tableau).forEach(row -> Arrays.fill(row, Rational.ZERO));
    for (int i = 0; i < m; i++) {
      for (int k = rows.start(i); k < rows.end(i); k++) {
        tableau[i][rows.column(k)] = rows.coefficients().exact(k);
      }
      tableau[i][n + i] = Rational.ONE.negate();
    }
    for (int j = 0; j < n; j++) {
      Rational cost = model.columns().cost().exact(j);
      tableau[m][j] = model.sense() == Sense.MAXIMIZE ? cost.negate() : cost;
    }
    for (int i = 0; i < m; i++) {
      eliminate(i, basis.basic().get(i));
    }
    values = new Rational[size];
    Arrays.setAll(values, this::restingValue);
    Rational[] resting = values.clone();
    for (int i = 0; i < m; i++) {
      for (int v = 0; v < size; v++) {
        int basic = basis.basic().get(i);
        values[basic] = values[basic].subtract(tableau[i][v].multiply(resting[v]));
      }
    }
  }

  boolean isFeasible() {
    return IntStream.range(0, size).allMatch(v -> hasRoom(v, 1, 0) && hasRoom(v, -1, 0));
  }

  boolean isOptimal() {
    return isFeasible() && isDualFeasible();
  }

  boolean isDualFeasible() {
    return IntStream.range(0, size).allMatch(v -> direction(v) == 0);
  }

  double objective() {
    return model.objectiveAt(Arrays.stream(values).mapToDouble(Rational::doubleValue).toArray());
  }

  double value(int v) {
    return values[v].doubleValue();
  }

  double reducedCost(int v) {
    return tableau[tableau.length - 1][v].doubleValue();
  }

  double columnNorm(int v) {
    return Math.sqrt(
        IntStream.range(0, tableau.length - 1)
            .mapToDouble(i -> Math.pow(tableau[i][v].doubleValue(), 2))
            .sum());
  }

  /** Returns the legal pivots, by entering and then leaving variable, and where each leads. */
  Map<Pivot, Basis> pivots(LabelOptions options) {
    return options.simplex() == Variant.DUAL ? dualPivots(options.ties()) : pivots(options.ties());
  }

  private Map<Pivot, Basis> dualPivots(Ties ties) {
    Map<Pivot, Basis> pivots = new TreeMap<>(StateSnapshot.ORDER);
    for (int leaving : basis.basic()) {
      int side = !hasRoom(leaving, 1, 0) ? 1 : !hasRoom(leaving, -1, 0) ? -1 : 0;
      List<Integer> tied = repairers(leaving, side);
      for (int entering : ties == Ties.INDEX ? tied.stream().limit(1).toList() : tied) {
        pivots.put(new Pivot(entering, leaving), after(entering, leaving, side));
      }
    }
    return pivots;
  }

  /** Returns the variables with the least dual ratio that move a basic one back from a side. */
  private List<Integer> repairers(int leaving, int side) {
    TreeMap<Rational, List<Integer>> byRatio = new TreeMap<>();
    for (int v = 0; v < size; v++) {
      Rational entry = tableau[basis.basic().indexOf(leaving)][v];
      int direction = side * entry.signum();
      if (v != leaving && direction != 0 && hasRoom(v, direction, 1)) {
        Rational ratio = tableau[tableau.length - 1][v].divide(entry).abs();
        byRatio.computeIfAbsent(ratio, key -> new ArrayList<>()).add(v);
      }
    }
    return byRatio.isEmpty() ? List.of() : byRatio.firstEntry().getValue();
  }

  /** Returns the norm of a basic variable's row of the tableau. */
  double rowNorm(int v) {
    Rational[] row = tableau[basis.basic().indexOf(v)];
    return Math.sqrt(Arrays.stream(row).mapToDouble(e -> Math.pow(e.doubleValue(), 2)).sum() - 1);
  }

  /** Returns the norm of a basic variable's row of the basis inverse. */
  double inverseNorm(int v) {
    Rational[] row = tableau[basis.basic().indexOf(v)];
    return Math.sqrt(
        Arrays.stream(row).skip(n).mapToDouble(e -> Math.pow(e.doubleValue(), 2)).sum());
  }

  double violation(int v) {
    Rational bound = !hasRoom(v, 1, 0) ? bound(v, 1) : !hasRoom(v, -1, 0) ? bound(v, -1) : null;
    return bound == null ? 0 : bound.subtract(values[v]).abs().doubleValue();
  }

  private Map<Pivot, Basis> pivots(Ties ties) {
    Map<Pivot, Basis> pivots = new LinkedHashMap<>();
    for (int entering = 0; entering < size; entering++) {
      List<Integer> tied = blockers(entering);
      for (int leaving : ties == Ties.INDEX ? tied.stream().limit(1).toList() : tied) {
        pivots.put(
            new Pivot(entering, leaving),
            after(entering, leaving, rate(entering, leaving).signum()));
      }
    }
    return pivots;
  }

  private List<Integer> blockers(int entering) {
    List<Integer> tied = new ArrayList<>();
    Rational least = null;
    for (int v = 0; v < size && direction(entering) != 0; v++) {
      Rational rate = rate(entering, v);
      Rational bound = rate.isZero() ? null : bound(v, rate.signum());
      if (bound != null) {
        Rational step = bound.subtract(values[v]).divide(rate);
        if (least == null || step.compareTo(least) < 0) {
          least = step;
          tied.clear();
        }
        if (step.equals(least)) {
          tied.add(v);
        }
      }
    }
    return tied;
  }

  private Basis after(int entering, int leaving, int side) {
    List<Integer> basic = new ArrayList<>(basis.basic());
    List<Integer> atUpper = new ArrayList<>(basis.atUpper());
    basic.add(entering);
    basic.remove((Object) leaving);
    atUpper.remove((Object) entering);
    Rational upper = bound(leaving, 1);
    if (side > 0 && upper != null && !upper.equals(bound(leaving, -1))) {
      atUpper.add(leaving);
    }
    return new Basis(basic, atUpper);
  }

  /** Returns how fast {@code v} changes as a variable enters. */
  private Rational rate(int entering, int v) {
    int i = basis.basic().indexOf(v);
    Rational rate =
        v == entering ? Rational.ONE : i < 0 ? Rational.ZERO : tableau[i][entering].negate();
    return rate.multiply(Rational.of(direction(entering)));
  }

  /** Returns the way in which a variable can move to improve the objective, or 0. */
  private int direction(int v) {
    int side = -tableau[tableau.length - 1][v].signum();
    return side != 0 && hasRoom(v, side, 1) ? side : 0;
  }

  private boolean hasRoom(int v, int side, int leastSign) {
    Rational bound = bound(v, side);
    return bound == null || side * bound.subtract(values[v]).signum() >= leastSign;
  }

  private @Nullable Rational bound(int v, int side) {
    Numbers ofColumns = side < 0 ? model.columns().lower() : model.columns().upper();
    Numbers ofRows = side < 0 ? model.rows().lower() : model.rows().upper();
    Numbers bounds = v < n ? ofColumns : ofRows;
    int index = v < n ? v : v - n;
    return bounds.isFinite(index) ? bounds.exact(index) : null;
  }

  private Rational restingValue(int v) {
    Rational bound = bound(v, basis.atUpper().contains(v) ? 1 : -1);
    return bound == null || basis.basic().contains(v) ? Rational.ZERO : bound;
  }

  private void eliminate(int i, int v) {
    int source = i;
    while (tableau[source][v].isZero()) {
      source++;
    }
    Rational[] found = tableau[source];
    tableau[source] = tableau[i];
    tableau[i] = Arrays.stream(found).map(entry -> entry.divide(found[v])).toArray(Rational[]::new);
    for (int other = 0; other < tableau.length; other++) {
      Rational factor = tableau[other][v];
      for (int u = 0; u < size && other != i && !factor.isZero(); u++) {
        tableau[other][u] = tableau[other][u].subtract(factor.multiply(tableau[i][u]));
      }
    }
  }
}
