package org.orthant.internal.elimination;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.internal.check.Recheck;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.exact.RandomLps;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Rows;
import org.orthant.model.Status;
import org.orthant.model.Strategy;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.Listener;
import org.orthant.run.Options;

class EliminationSolverTest {
  private static Result solve(Model model, Options options) {
    try (Run run = Run.start(options)) {
      return EliminationSolver.solve(model, run).toResult(model, run);
    }
  }

  private static double[] array(Map<String, Double> values) {
    return values.values().stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** Returns the corner whose bits name the universal columns at their upper bounds. */
  private static double[] corner(Columns columns, int bits) {
    int[] universal = IntStream.range(0, columns.count()).filter(columns::isUniversal).toArray();
    return IntStream.range(0, universal.length)
        .mapToDouble(
            k -> ((bits >> k & 1) == 0 ? columns.lower() : columns.upper()).get(universal[k]))
        .toArray();
  }

  /** The twin: one LP with a copy of each column for each history of corners. */
  private static ExactSolution solveEquivalent(Model model) {
    Columns columns = model.columns();
    Rows rows = model.rows();
    ExactLp lp = new ExactLp();
    int worst = lp.addColumn(null, null, Rational.ONE);
    Map<List<Integer>, Integer> copies = new HashMap<>();
    for (int bits = 0; bits < 1 << columns.universalCount(); bits++) {
      int[] place = new int[columns.count()];
      for (int j = 0, seen = 0; j < place.length; j++) {
        boolean atLower = columns.isUniversal(j) && (bits >> seen++ & 1) == 0;
        Rational lower =
            ExactLp.bound(
                columns.isUniversal(j) && !atLower ? columns.upper() : columns.lower(), j);
        Rational upper = ExactLp.bound(atLower ? columns.lower() : columns.upper(), j);
        place[j] =
            copies.computeIfAbsent(
                List.of(j, bits % (1 << seen)), key -> lp.addColumn(lower, upper, Rational.ZERO));
        lp.addEntry(place[j], ExactLp.cost(model, j).negate());
      }
      lp.addEntry(worst, Rational.ONE);
      lp.endRow(Rational.ZERO, null);
      for (int i = 0; i < rows.count(); i++) {
        for (int k = rows.start(i); k < rows.end(i); k++) {
          lp.addEntry(place[rows.column(k)], rows.coefficients().exact(k));
        }
        lp.endRow(ExactLp.bound(rows.lower(), i), ExactLp.bound(rows.upper(), i));
      }
    }
    try (Run run = Run.start(Options.defaults())) {
      return lp.solve(run);
    }
  }

  @Test
  void lpsAndGamesMatchTheSimplexOnTheirEquivalents() {
    Random random = new Random(1);
    Set<Status> seen = EnumSet.noneOf(Status.class);
    for (int round = 0; round < 400; round++) {
      int rows = 1 + random.nextInt(7);
      int columns = 1 + random.nextInt(7);
      Model model =
          round % 2 == 0
              ? RandomLps.lp(random, rows, columns)
              : RandomLps.qlp(random, rows, columns);
      Result result = solve(model, Options.defaults());
      ExactSolution twin = solveEquivalent(model);
      assertEquals(twin.status(), result.status(), "round " + round);
      seen.add(result.status());
      if (result.status() == Status.OPTIMAL) {
        assertEquals(Optional.of(ExactLp.objective(model, twin.objective())), result.exact());
        assertAchieved(result);
      } else if (result.status() == Status.UNBOUNDED) {
        assertTrue(Recheck.usual(model).provesUnbounded(array(result.ray())));
      }
    }
    assertEquals(3, seen.size());
  }

  private static void assertAchieved(Result result) {
    Model model = result.model();
    double value = result.objective().orElseThrow();
    double[] point = array(model.isQuantified() ? result.play() : result.values());
    assertEquals(Optional.empty(), Recheck.strict(model).violation(point));
    assertEquals(value, model.objectiveAt(point), 1e-9);
    for (int bits = 0;
        model.isQuantified() && bits < 1 << model.columns().universalCount();
        bits++) {
      double[] play = result.strategy().orElseThrow().play(corner(model.columns(), bits));
      assertEquals(Optional.empty(), Recheck.strict(model).violation(play));
      assertTrue(model.sense().sign() * (model.objectiveAt(play) - value) < 1e-9);
    }
  }

  @Test
  void aStrategyIsSavedAndTheFirstVersionStillOpens(@TempDir Path folder) {
    Model game = ProjectionTest.read("example.qlp", ProjectionTest.EXAMPLE_2);
    solve(game, Options.defaults()).strategy().orElseThrow().save(folder.resolve("s.json"));
    Path sample = Path.of("java/library/src/test/resources/formats/elimination-strategy-1.json");
    for (Path file : List.of(folder.resolve("s.json"), sample)) {
      Strategy strategy = EliminationSolver.readStrategy(game, JsonValue.read(file));
      assertArrayEquals(new double[] {0}, strategy.play());
      assertArrayEquals(new double[] {0, 0.25, 0.75}, strategy.play(0.25));
      assertThrows(InputException.class, () -> strategy.play(2));
      assertThrows(InputException.class, () -> strategy.play(0, 0));
    }
  }

  @Test
  void eachStepIsExplained() {
    List<String> lines = new ArrayList<>();
    Listener listener =
        new Listener() {
          @Override
          public void explanation(String text) {
            lines.add(text.strip());
          }
        };
    Model model =
        ProjectionTest.read("a.lp", "Maximize 2 x + y\nSubject To\n x + y <= 6\n x <= 5\nEnd");
    solve(model, Options.defaults().withListener(listener));
    assertEquals(List.of(), lines);
    solve(model, Options.defaults().withListener(listener).withExplanation(true));
    assertTrue(
        lines.containsAll(
            List.of(
                "Substitute y = -2 x + objective.",
                "The best objective is 11.",
                "5 <= x <= 5: take 5")),
        String.join("\n", lines));
  }

  @Test
  void aLimitIsAStatus() {
    Model model = ProjectionTest.around(new Random(3), 60, 14, 9);
    assertEquals(Status.LIMIT, solve(model, Options.defaults().withSizeLimit(100)).status());
    assertEquals(
        Status.LIMIT, solve(model, Options.defaults().withCancellation(() -> true)).status());
  }
}
