package org.orthant.internal.qlp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.orthant.internal.format.ModelFiles;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Block;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Rows;
import org.orthant.model.Strategy;
import org.orthant.run.Listener;
import org.orthant.run.Options;

/** Runs the solver, and holds its strategies to the model's own rows. */
final class Referee {
  static final List<String> METHODS = List.of("auto", "dep", "nbd", "ab-nbd");
  static final Options ONE_THREAD = Options.defaults().withThreads(1);

  private static final double TOLERANCE = 1e-6;

  private Referee() {}

  static Model read(String text) {
    return ModelFiles.read(TextSource.of("example.qlp", text), Listener.SILENT);
  }

  static Result solve(Model model, Options options) {
    try (Run run = Run.start(options)) {
      Answer answer =
          options.method().equals("rddp")
              ? Planner.solve(model, run, QlpSolver::solve)
              : QlpSolver.solve(model, run);
      return answer.toResult(model, run);
    }
  }

  static void assertNear(double expected, double actual, String message) {
    assertEquals(expected, actual, Double.isFinite(expected) ? slack(expected) : 0, message);
  }

  static List<double[]> scenarios(Result result) {
    return result.scenarios().stream().map(Referee::numbers).toList();
  }

  static double[] numbers(Map<String, Double> byName) {
    return byName.values().stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** Plays every corner and some points between them. */
  static void assertAchieves(Strategy strategy, double objective, String message) {
    List<double[]> plays = new ArrayList<>(PlainEquivalent.corners(strategy.model()));
    double[] low = plays.get(0);
    double[] high = plays.get(plays.size() - 1);
    Random random = new Random(0);
    for (int trial = 0; trial < 3; trial++) {
      double[] inside = new double[low.length];
      Arrays.setAll(inside, k -> low[k] + 0.99 * random.nextDouble() * (high[k] - low[k]));
      plays.add(inside);
      assertLooksOnlyBack(strategy, inside, message);
    }
    int sign = strategy.model().sense().sign();
    for (double[] moves : plays) {
      double[] point = strategy.play(moves);
      assertFeasible(strategy.model(), point, message);
      assertTrue(
          sign * strategy.model().objectiveAt(point) <= sign * objective + slack(objective),
          message);
    }
  }

  private static void assertLooksOnlyBack(Strategy strategy, double[] moves, String message) {
    double[] whole = strategy.play(moves);
    int seen = 0;
    for (Block block : strategy.model().blocks()) {
      if (block.universal()) {
        double[] early = strategy.play(Arrays.copyOf(moves, seen));
        assertArrayEquals(Arrays.copyOf(whole, block.start()), early, message);
        seen += block.size();
      }
    }
  }

  private static void assertFeasible(Model model, double[] point, String message) {
    for (int j = 0; j < point.length; j++) {
      assertTrue(model.columns().lower().get(j) <= point[j], message);
      assertTrue(model.columns().upper().get(j) >= point[j], message);
    }
    Rows rows = model.rows();
    for (int i = 0; i < rows.count(); i++) {
      double size = 1;
      for (int k = rows.start(i); k < rows.end(i); k++) {
        size += Math.abs(rows.coefficients().get(k) * point[rows.column(k)]);
      }
      assertTrue(rows.activity(i, point) >= rows.lower().get(i) - TOLERANCE * size, message);
      assertTrue(rows.activity(i, point) <= rows.upper().get(i) + TOLERANCE * size, message);
    }
  }

  private static double slack(double value) {
    return TOLERANCE * Math.max(1, Math.abs(value));
  }
}
