package org.orthant.internal.milp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.orthant.internal.check.Recheck;
import org.orthant.internal.run.Run;
import org.orthant.internal.run.Warnings;
import org.orthant.internal.solve.Solvers;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.model.Strategy;
import org.orthant.number.Rational;
import org.orthant.run.Listener;
import org.orthant.run.Options;

/** Holds every method to the {@link RationalTwin} on {@link PlannersModels}. */
class PlannersNumbersTest {
  private static final int CASES = Integer.getInteger("orthant.cases", 150);

  /** The limit turns a search that would never end into a failure. */
  private static final Options AUTO =
      Options.defaults().withThreads(1).withTimeLimit(Duration.ofSeconds(60));

  @Test
  void lps() {
    compare(PlannersModels::lp, model -> model, AUTO);
  }

  @Test
  void lpsOfManyRows() {
    compare(PlannersModels::lp, model -> PlannersModels.padded(model, 400), AUTO);
  }

  /** These are large enough for the exact search to lean on CLP's safe bounds. */
  @Test
  void severalMilpsInOne() {
    int seed = 0;
    for (int k = 0; k < CASES / 5; k++) {
      List<Model> parts = new ArrayList<>();
      Rational sum = Rational.ZERO;
      while (parts.size() < 5) {
        Model part = PlannersModels.milp(seed++);
        RationalTwin.Value value = RationalTwin.of(part);
        if (value.status() == Status.OPTIMAL) {
          parts.add(part);
          sum = sum.add(value.minimum());
        }
      }
      Model model = PlannersModels.sideBySide(parts);
      for (Options options : List.of(AUTO, AUTO.withExact(true))) {
        check(
            new RationalTwin.Value(Status.OPTIMAL, sum),
            Solvers.solve(model, options),
            options.exact());
      }
    }
  }

  /** With no work allowed for verifying, these stand for models that are too large for it. */
  @Test
  void aVerdictOfCbcIsRightOrComesWithAWarning() {
    int silent = 0;
    for (int seed = 0; seed < CASES; seed++) {
      Model model = PlannersModels.milp(seed);
      List<String> warnings = new ArrayList<>();
      Listener listener = Warnings.into(warnings);
      try (Run run = Run.start(AUTO.withListener(listener))) {
        Result result = MilpSolver.solveWithin(0, model, run).toResult(model, run);
        if (warnings.isEmpty()) {
          check(RationalTwin.of(model), result, false);
          silent++;
        }
      }
    }
    assertTrue(silent > CASES / 2);
  }

  @Test
  void milps() {
    compare(PlannersModels::milp, model -> model, AUTO, AUTO.withExact(true));
  }

  @Test
  void milpsWithUnboundedIntegers() {
    compare(
        PlannersModels::milp,
        model -> PlannersModels.withUnboundedIntegers(model, model.name().hashCode()),
        AUTO);
  }

  @Test
  void mixedGames() {
    compare(
        PlannersModels::mixedGame,
        model -> model,
        AUTO,
        AUTO.withMethod("dep"),
        AUTO.withMethod("search"),
        AUTO.withMethod("ab-nbd"));
  }

  private static void compare(
      LongFunction<Model> draw, UnaryOperator<Model> disguise, Options... methods) {
    List<String> failures = new ArrayList<>();
    Set<Status> seen = EnumSet.noneOf(Status.class);
    for (int seed = 0; seed < CASES; seed++) {
      Model plain = draw.apply(seed);
      RationalTwin.Value truth = RationalTwin.of(plain);
      seen.add(truth.status());
      Model model = disguise.apply(plain);
      for (Options options : methods) {
        try {
          check(truth, Solvers.solve(model, options), options.exact());
        } catch (AssertionError | RuntimeException e) {
          failures.add("%s by %s: %s%n".formatted(model.name(), options.method(), e));
        }
      }
    }
    assertTrue(
        failures.isEmpty(),
        () -> failures.size() + " failed: " + failures.stream().limit(20).toList());
    assertEquals(Set.of(Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED), seen);
  }

  private static void check(RationalTwin.Value truth, Result result, boolean exact) {
    String name = result.model().name();
    assertEquals(truth.status(), result.status(), name);
    if (truth.status() == Status.OPTIMAL) {
      Rational optimum = truth.minimum().multiply(Rational.of(result.model().sense().sign()));
      double slack = 1.01 * AUTO.gap() * Math.max(1, Math.abs(optimum.doubleValue()));
      assertEquals(optimum.doubleValue(), result.objective().getAsDouble(), slack, name);
      assertEquals(optimum.doubleValue(), result.bound().getAsDouble(), slack, name);
      if (exact) {
        assertEquals(optimum, result.exact().orElseThrow(), name);
      }
      if (result.model().isQuantified()) {
        playAtRandom(result.strategy().orElseThrow(), truth.minimum().doubleValue() + slack);
      }
    }
  }

  /** Each play must keep the rows, and cost no more than was promised. */
  private static void playAtRandom(Strategy strategy, double promised) {
    Model model = strategy.model();
    Columns columns = model.columns();
    Random random = new Random(model.name().hashCode());
    for (int k = 0; k < 3; k++) {
      double[] play =
          strategy.play(
              IntStream.range(0, columns.count())
                  .filter(columns::isUniversal)
                  .mapToDouble(
                      j ->
                          random.nextInt(
                              (int) columns.lower().get(j), (int) columns.upper().get(j) + 1))
                  .toArray());
      assertEquals(Optional.empty(), Recheck.usual(model).violation(play));
      assertTrue(model.sense().sign() * model.objectiveAt(play) <= promised, "the promise is kept");
    }
  }
}
