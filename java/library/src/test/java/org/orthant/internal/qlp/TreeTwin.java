package org.orthant.internal.qlp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.Options;

/**
 * The twin for long games. It knows nothing of states: it writes out every history of the
 * adversary's moves on a grid, and solves that one LP in rationals.
 */
final class TreeTwin {
  private TreeTwin() {}

  /** Lists the legal plays in which each universal column is a multiple of 1 / steps in [0, 1]. */
  static List<double[]> grid(Model model, int steps) {
    List<double[]> points = List.of(new double[model.columns().count()]);
    for (int j : universals(model)) {
      List<double[]> longer = new ArrayList<>();
      for (double[] point : points) {
        for (int step = 0; step <= steps; step++) {
          longer.add(point.clone());
          longer.get(longer.size() - 1)[j] = (double) step / steps;
        }
      }
      points = longer;
    }
    return points.stream()
        .filter(point -> isLegal(model, point))
        .map(point -> Arrays.stream(universals(model)).mapToDouble(j -> point[j]).toArray())
        .toList();
  }

  private static int[] universals(Model model) {
    return IntStream.range(0, model.columns().count())
        .filter(model.columns()::isUniversal)
        .toArray();
  }

  private static boolean isLegal(Model model, double[] point) {
    Rows rows = model.universalRows();
    return IntStream.range(0, rows.count())
        .allMatch(
            i ->
                rows.lower().get(i) <= rows.activity(i, point)
                    && rows.activity(i, point) <= rows.upper().get(i));
  }

  /** Returns the least worst cost against some plays. The first column may be a binary of ours. */
  static double cost(Model model, List<double[]> plays) {
    return model.columns().isInteger(0)
        ? Math.min(cost(model, plays, Rational.ZERO), cost(model, plays, Rational.ONE))
        : cost(model, plays, null);
  }

  private static double cost(Model model, List<double[]> plays, Rational first) {
    Columns columns = model.columns();
    ExactLp lp = new ExactLp();
    int worst = lp.addColumn(null, null, Rational.ONE);
    Map<String, Integer> copies = new HashMap<>();
    Set<List<Integer>> written = new HashSet<>();
    for (double[] play : plays) {
      int[] copy = new int[columns.count()];
      for (int j = 0, seen = 0; j < copy.length; j++) {
        Rational fixed =
            columns.isUniversal(j) ? Rational.ofBinary(play[seen++]) : j == 0 ? first : null;
        Rational lower = fixed != null ? fixed : ExactLp.bound(columns.lower(), j);
        Rational upper = fixed != null ? fixed : ExactLp.bound(columns.upper(), j);
        String history = j + Arrays.toString(Arrays.copyOf(play, historyLength(columns, j)));
        copy[j] = copies.computeIfAbsent(history, key -> lp.addColumn(lower, upper, Rational.ZERO));
      }
      Rows rows = model.rows();
      for (int i = 0; i < rows.count(); i++) {
        if (written.add(List.of(i, copy[rows.column(rows.end(i) - 1)]))) {
          for (int k = rows.start(i); k < rows.end(i); k++) {
            lp.addEntry(copy[rows.column(k)], rows.coefficients().exact(k));
          }
          lp.endRow(ExactLp.bound(rows.lower(), i), ExactLp.bound(rows.upper(), i));
        }
      }
      for (int j = 0; j < copy.length; j++) {
        lp.addEntry(copy[j], ExactLp.cost(model, j));
      }
      lp.addEntry(worst, Rational.of(-1));
      lp.endRow(null, Rational.ZERO);
    }
    try (Run run = Run.start(Options.defaults())) {
      ExactSolution solution = lp.solve(run);
      return solution.status() == Status.INFEASIBLE
          ? Double.POSITIVE_INFINITY
          : model.sense().sign() * ExactLp.objective(model, solution.objective()).doubleValue();
    }
  }

  /**
   * Returns how many universal columns there are up to a column, or to the end of its own block.
   */
  private static int historyLength(Columns columns, int column) {
    int end = column;
    while (end < columns.count() && columns.isUniversal(end)) {
      end++;
    }
    return (int) IntStream.range(0, end).filter(columns::isUniversal).count();
  }
}
