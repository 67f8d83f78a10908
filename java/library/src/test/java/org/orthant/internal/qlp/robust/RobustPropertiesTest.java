package org.orthant.internal.qlp.robust;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.Orthant;
import org.orthant.internal.check.Recheck;
import org.orthant.internal.qlp.robust.VertexTwin.Value;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.model.Strategy;
import org.orthant.number.Rational;
import org.orthant.run.Options;

/** Holds the solver to {@link VertexTwin}. {@code -Drobust.cases=N} draws more games. */
class RobustPropertiesTest {
  private static final int CASES = Integer.getInteger("robust.cases", 120);
  private static final long FIRST_SEED = Long.getLong("robust.seed", 0);

  @TempDir Path folder;

  private static Result solve(Model model, Options options) {
    try (Run run = Run.start(options.withThreads(1))) {
      return RobustSolver.solve(model, run).toResult(model, run);
    }
  }

  private static void forSeeds(int count, LongConsumer test) {
    List<String> failures = new ArrayList<>();
    for (long seed = FIRST_SEED; seed < FIRST_SEED + count && failures.size() < 5; seed++) {
      try {
        test.accept(seed);
      } catch (AssertionError | RuntimeException e) {
        failures.add("seed " + seed + ": " + e);
      }
    }
    assertEquals(List.of(), failures);
  }

  private Set<Status> agree(int count, LongFunction<Model> draw) {
    Set<Status> seen = EnumSet.noneOf(Status.class);
    forSeeds(count, seed -> seen.add(agree(draw.apply(seed))));
    return seen;
  }

  private Status agree(Model model) {
    VertexTwin twin = new VertexTwin(model);
    List<List<Rational>> vertices = twin.vertices();
    Result result = solve(model, Options.defaults());
    if (vertices.isEmpty()) {
      assertTrue(Set.of(Status.FORFEIT, Status.INFEASIBLE).contains(result.status()));
      return result.status();
    }
    Value truth = twin.against(vertices);
    assertEquals(truth.status(), result.status());
    if (truth.status() == Status.OPTIMAL) {
      double tolerance = 1.5e-7 * Math.max(1, Math.abs(truth.objective()));
      assertEquals(truth.objective(), result.objective().orElseThrow(), tolerance);
      assertEquals(truth.objective(), result.bound().orElseThrow(), tolerance);
      double[] variation = result.play().values().stream().mapToDouble(value -> value).toArray();
      assertEquals(truth.objective(), model.objectiveAt(variation), 2 * tolerance, "the variation");
      keepsItsWord(result, vertices);
    }
    if (truth.status() == Status.INFEASIBLE) {
      List<List<Rational>> refutation =
          vertices.stream()
              .filter(
                  vertex ->
                      result.scenarios().stream()
                          .anyMatch(s -> List.copyOf(s.values()).equals(rounded(vertex))))
              .toList();
      assertEquals(Status.INFEASIBLE, twin.against(refutation).status(), "the refutation");
    }
    return result.status();
  }

  private static List<Double> rounded(List<Rational> point) {
    return point.stream().map(Rational::doubleValue).toList();
  }

  /** Plays the saved strategy at vertices, and at points between two of them. */
  private void keepsItsWord(Result result, List<List<Rational>> plays) {
    Model model = result.model();
    result.strategy().orElseThrow().save(folder.resolve("plan.json"));
    Strategy strategy = Orthant.readStrategy(model, folder.resolve("plan.json"));
    boolean convex =
        IntStream.range(0, model.columns().count())
            .noneMatch(j -> model.columns().isUniversal(j) && model.columns().isInteger(j));
    SplittableRandom random = new SplittableRandom(1);
    double promise = result.objective().orElseThrow();
    for (int p = 0; p < 4; p++) {
      List<Double> first = rounded(plays.get(random.nextInt(plays.size())));
      List<Double> second = rounded(plays.get(random.nextInt(plays.size())));
      double share = convex && p > 0 ? random.nextDouble() : 0;
      double[] moves = new double[first.size()];
      Arrays.setAll(moves, k -> first.get(k) + share * (second.get(k) - first.get(k)));
      double[] play = strategy.play(moves);
      assertTrue(Recheck.usual(model).violation(play).isEmpty());
      double excess = model.sense().sign() * (model.objectiveAt(play) - promise);
      assertTrue(excess <= 1e-6 * Math.max(1, Math.abs(promise)), "a play misses by " + excess);
    }
  }

  @Test
  void twoStagesAgreeWithEnumeration() {
    Set<Status> seen = agree(CASES, seed -> RandomRobustGames.twoStages(seed, false, 4));
    assertTrue(
        seen.containsAll(Set.of(Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED)), "" + seen);
  }

  @Test
  void widerGamesAgreeWithEnumeration() {
    agree(CASES / 12, seed -> RandomRobustGames.twoStages(seed, false, 6));
  }

  @Test
  void penaltiesAndLooseBoundsChangeNothing() {
    agree(CASES / 2, seed -> RandomRobustGames.twoStages(seed, true, 4));
  }

  @Test
  void aNominalPlanKeepsTheWorstCaseAndIsNoDearerAtAVertex() {

    forSeeds(
        CASES,
        seed -> {
          Model model = RandomRobustGames.twoStages(seed, seed % 4 == 0, 3);
          Result plain = solve(model, Options.defaults());
          if (plain.status() == Status.OPTIMAL) {
            List<List<Rational>> vertices = new VertexTwin(model).vertices();
            double[] usual = vertices.get(0).stream().mapToDouble(Rational::doubleValue).toArray();
            Map<String, Double> named = new HashMap<>();
            IntStream.range(0, model.columns().count())
                .filter(model.columns()::isUniversal)
                .forEach(j -> named.put(model.columns().name(j), usual[named.size()]));
            Result nominal = solve(model, Options.defaults().withNominal(named));
            double size = Math.max(1, Math.abs(plain.objective().orElseThrow()));
            assertEquals(Status.OPTIMAL, nominal.status());
            assertEquals(
                plain.objective().orElseThrow(), nominal.objective().orElseThrow(), 1e-9 * size);
            keepsItsWord(nominal, vertices);
            double saving =
                model.sense().sign()
                    * (model.objectiveAt(plain.strategy().orElseThrow().play(usual))
                        - model.objectiveAt(nominal.strategy().orElseThrow().play(usual)));
            assertTrue(saving >= -1e-6 * size, "it is dearer by " + -saving);
          }
        });
  }

  @Test
  void aPolytopeForEachBlockAgreesWithEnumeration() {
    agree(CASES / 4, seed -> RandomRobustGames.threeStages(seed, false));
  }

  /**
   * A grid weakens the adversary, so no plan beats its value. The bound must hold up in rationals
   * on the grid, together with the solver's own scenarios.
   */
  @Test
  void boundsEncloseAFineGridWhereVerticesAreNotEnough() {
    forSeeds(
        CASES / 6,
        seed -> {
          Model model = RandomRobustGames.threeStages(seed, true);
          VertexTwin twin = new VertexTwin(model);
          Value grid = twin.against(twin.grid(8));
          Result result =
              solve(model, Options.defaults().withGap(1e-3).withTimeLimit(Duration.ofSeconds(20)));
          if (grid.status() != Status.OPTIMAL) {
            assertEquals(grid.status(), result.status());
          } else if (result.objective().isPresent()) {
            int sign = model.sense().sign();
            double size = Math.max(1, Math.abs(grid.objective()));
            assertTrue(
                sign * (result.objective().orElseThrow() - grid.objective()) >= -1e-7 * size);
            List<List<Rational>> plays = new ArrayList<>(twin.grid(8));
            try (Run run = Run.start(Options.defaults().withGap(1e-3))) {
              RobustSolver.provingScenarios(result, run)
                  .forEach(proving -> plays.add(proving.moves()));
            }
            double proved = twin.against(plays).objective();
            assertTrue(sign * (result.bound().orElseThrow() - proved) <= 1e-3 * size);
            keepsItsWord(result, twin.vertices());
          }
        });
  }
}
