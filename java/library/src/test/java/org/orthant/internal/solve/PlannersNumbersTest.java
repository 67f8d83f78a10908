package org.orthant.internal.solve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.Options;

/** Holds every method to the {@link RationalTwin} on {@link PlannersModels}. */
class PlannersNumbersTest {
  private static final int CASES = Integer.getInteger("orthant.cases", 300);

  /** The limit turns a search that would never end into a failure. */
  private static final Options AUTO =
      Options.defaults().withThreads(1).withTimeLimit(Duration.ofSeconds(60));

  @Test
  void lps() {
    compare(PlannersModels::lp, model -> model, AUTO);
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
    assertEquals(truth.status(), result.status());
    if (truth.status() == Status.OPTIMAL) {
      Rational optimum = truth.minimum().multiply(Rational.of(result.model().sense().sign()));
      double slack = 1.01 * AUTO.gap() * Math.max(1, Math.abs(optimum.doubleValue()));
      assertEquals(optimum.doubleValue(), result.objective().getAsDouble(), slack);
      assertEquals(optimum.doubleValue(), result.bound().getAsDouble(), slack);
      if (exact) {
        assertEquals(optimum, result.exact().orElseThrow());
      }
    }
  }
}
