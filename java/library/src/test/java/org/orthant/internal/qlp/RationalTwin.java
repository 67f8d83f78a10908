package org.orthant.internal.qlp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Rational;

/**
 * The twin that shares only {@link Rational} with the solver: every row in every corner, solved on
 * a dense dictionary by Bland's rule. All existential columns must have a lower bound of zero.
 */
final class RationalTwin {
  private static final Rational MINUS_ONE = Rational.of(-1);

  /** The key of an inequality's constant. The worst cost is variable 1 minus variable 2. */
  private static final int CONSTANT = 0;

  /** Each says that a sum of terms is not negative. */
  private final Set<Map<Integer, Rational>> inequalities = new LinkedHashSet<>();

  private final Map<String, Integer> copies = new HashMap<>();
  private Rational[][] dictionary = {};
  private int[] basic = {};
  private int[] nonbasic = {};

  private RationalTwin() {}

  /** Returns the least worst cost: positive infinity if lost, and negative if unbounded. */
  static double cost(Model model) {
    return cost(model, PlainEquivalent.corners(model));
  }

  /** Returns the same if the adversary has only some scenarios. */
  static double cost(Model model, List<double[]> scenarios) {
    RationalTwin twin = new RationalTwin();
    scenarios.forEach(scenario -> twin.add(model, scenario));
    return twin.solve();
  }

  private void add(Model model, double[] scenario) {
    Columns columns = model.columns();
    int[] key = new int[columns.count()];
    Rational[] factor = new Rational[key.length];
    Rational sign = Rational.of(model.sense().sign());
    Map<Integer, Rational> cost = new HashMap<>(Map.of(1, Rational.ONE, 2, MINUS_ONE));
    cost.put(CONSTANT, model.constant().multiply(sign).negate());
    for (int j = 0, seen = 0; j < key.length; j++) {
      if (columns.isUniversal(j)) {
        factor[j] = Rational.ofDecimal(scenario[seen++]);
      } else {
        assert columns.lower().get(j) == 0;
        factor[j] = Rational.ONE;
        String history = j + Arrays.toString(Arrays.copyOf(scenario, seen));
        key[j] = copies.computeIfAbsent(history, k -> copies.size() + 3);
        if (columns.upper().isFinite(j)) {
          inequalities.add(Map.of(CONSTANT, columns.upper().exact(j), key[j], MINUS_ONE));
        }
      }
      Rational term = columns.cost().exact(j).multiply(sign).multiply(factor[j]);
      cost.merge(key[j], term.negate(), Rational::add);
    }
    inequalities.add(cost);
    Rows rows = model.rows();
    for (int i = 0; i < rows.count(); i++) {
      for (Rational side : List.of(Rational.ONE, MINUS_ONE)) {
        var sides = side.signum() > 0 ? rows.upper() : rows.lower();
        if (sides.isFinite(i)) {
          Map<Integer, Rational> room = new HashMap<>();
          room.put(CONSTANT, sides.exact(i).multiply(side));
          for (int k = rows.start(i); k < rows.end(i); k++) {
            Rational term = rows.coefficients().exact(k).multiply(factor[rows.column(k)]);
            room.merge(key[rows.column(k)], term.multiply(side).negate(), Rational::add);
          }
          inequalities.add(room);
        }
      }
    }
  }

  /** With no costs every basis is dual feasible, so dual pivots find a point. Then primal ones. */
  private double solve() {
    int width = copies.size() + 3;
    List<Map<Integer, Rational>> lines = new ArrayList<>(inequalities);
    lines.add(0, Map.of(1, Rational.ONE, 2, MINUS_ONE));
    dictionary = new Rational[lines.size()][width];
    for (int i = 0; i < dictionary.length; i++) {
      Map<Integer, Rational> line = lines.get(i);
      Arrays.setAll(dictionary[i], j -> line.getOrDefault(j, Rational.ZERO));
    }
    basic = new int[dictionary.length];
    nonbasic = new int[width];
    Arrays.setAll(basic, i -> width + i);
    Arrays.setAll(nonbasic, j -> j);
    for (int row = violatedRow(); row > 0; row = violatedRow()) {
      int column = firstColumn(row, 1);
      if (column == 0) {
        return Double.POSITIVE_INFINITY;
      }
      pivot(row, column);
    }
    for (int column = firstColumn(0, -1); column > 0; column = firstColumn(0, -1)) {
      int row = blockingRow(column);
      if (row == 0) {
        return Double.NEGATIVE_INFINITY;
      }
      pivot(row, column);
    }
    return dictionary[0][CONSTANT].doubleValue();
  }

  private int violatedRow() {
    int best = 0;
    for (int i = 1; i < basic.length; i++) {
      if (dictionary[i][CONSTANT].signum() < 0 && (best == 0 || basic[i] < basic[best])) {
        best = i;
      }
    }
    return best;
  }

  private int firstColumn(int row, int sign) {
    int best = 0;
    for (int j = 1; j < nonbasic.length; j++) {
      if (dictionary[row][j].signum() == sign && (best == 0 || nonbasic[j] < nonbasic[best])) {
        best = j;
      }
    }
    return best;
  }

  private int blockingRow(int column) {
    int best = 0;
    Rational least = Rational.ZERO;
    for (int i = 1; i < basic.length; i++) {
      if (dictionary[i][column].signum() < 0) {
        Rational step = dictionary[i][CONSTANT].divide(dictionary[i][column]).negate();
        int order = best == 0 ? -1 : step.compareTo(least);
        if (order < 0 || (order == 0 && basic[i] < basic[best])) {
          best = i;
          least = step;
        }
      }
    }
    return best;
  }

  private void pivot(int row, int column) {
    Rational[] solved = dictionary[row];
    Rational scale = solved[column].reciprocal().negate();
    solved[column] = MINUS_ONE;
    Arrays.setAll(solved, j -> solved[j].multiply(scale));
    for (Rational[] other : dictionary) {
      Rational weight = other[column];
      if (other != solved && !weight.isZero()) {
        other[column] = Rational.ZERO;
        Arrays.setAll(
            other, j -> solved[j].isZero() ? other[j] : other[j].add(weight.multiply(solved[j])));
      }
    }
    int entering = nonbasic[column];
    nonbasic[column] = basic[row];
    basic[row] = entering;
  }
}
