package org.orthant.internal.pivot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.orthant.internal.generate.RandomLps;
import org.orthant.label.Basis;
import org.orthant.label.Label;
import org.orthant.label.Label.Status;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Ties;
import org.orthant.label.LabelOptions.Variant;
import org.orthant.label.Pivot;
import org.orthant.label.PivotState;
import org.orthant.model.Model;

/** Holds {@code auto} to a breadth-first search in rationals. */
class ShortestPathsTest {
  private static final int SEEDS = Integer.getInteger("orthant.test.seeds", 150);
  private static final int LISTED = 4;
  private static final LabelOptions DEFAULTS = LabelOptions.defaults();

  @ParameterizedTest
  @CsvSource({"PRIMAL, ANY", "PRIMAL, INDEX", "DUAL, ANY", "DUAL, INDEX"})
  void degenerateLpsWithBoundedAndFreeVariables(Variant simplex, Ties ties) {
    LabelOptions options = DEFAULTS.withSimplex(simplex).withTies(ties);
    int compared = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      compared += compare(TestLps.degenerate(2 + seed % 5, 3 + seed % 6, seed), options) ? 1 : 0;
    }
    assertTrue(compared > SEEDS / 2);
  }

  @ParameterizedTest
  @EnumSource(Ties.class)
  void packingLps(Ties ties) {
    for (int seed = 0; seed < SEEDS / 15; seed++) {
      assertTrue(compare(RandomLps.packing(6, 6, seed), DEFAULTS.withTies(ties)));
    }
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void badlyScaledLps(Variant simplex) {
    int compared = 0;
    for (int seed = 0; seed < SEEDS / 2; seed++) {
      compared += compare(TestLps.degenerate(4, 5, seed, 4), DEFAULTS.withSimplex(simplex)) ? 1 : 0;
    }
    assertTrue(compared > SEEDS / 4);
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void boundsHoldWhereverALimitOrAnotherMethodLeavesThem(Variant simplex) {
    int unproved = 0;
    for (int seed = 0; seed < SEEDS / 3; seed++) {
      Model model = TestLps.degenerate(5, 7, seed, 2);
      LabelOptions options =
          DEFAULTS.withSimplex(simplex).withOptimalPivots(true).withPivotLimit(10 + seed % 5 * 10);
      String method = seed % 4 == 0 ? "greatest" : "auto";
      Label label = TestLps.label(model, options, TestLps.ONE_THREAD.withMethod(method));
      for (Label.Step step : label.states()) {
        assertBoundsHold(model, options, step);
        unproved += step.complete() ? 0 : 1;
      }
    }
    assertTrue(unproved > 5);
  }

  @Test
  void costsFarBelowTheOthersStillCount() {
    LabelOptions options = LabelOptions.defaults();
    assertEquals(
        Status.UNBOUNDED, TestLps.label(TestLps.degenerate(4, 5, 351, 4), options).status());
    assertTrue(compare(TestLps.degenerate(4, 5, 554, 4), options));
    assertTrue(compare(TestLps.degenerate(4, 5, 228, 6), options));
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void featuresAreThoseOfTheExactTableau(Variant simplex) {
    LabelOptions options = DEFAULTS.withSimplex(simplex);
    int width = PivotState.VARIABLE_FEATURES.size();
    int value = PivotState.VARIABLE_FEATURES.indexOf("value");
    int reducedCost = PivotState.VARIABLE_FEATURES.indexOf("reduced_cost");
    int norm = PivotState.CANDIDATE_FEATURES.indexOf("column_norm");
    int improvement = PivotState.CANDIDATE_FEATURES.indexOf("improvement");
    for (int seed = 0; seed < 20; seed++) {
      Model model = TestLps.degenerate(4, 6, seed, 1);
      for (Label.Step step : TestLps.label(model, options).states()) {
        PivotState state = step.state();
        Vertex vertex = new Vertex(model, state.basis());
        for (int v = 0; v < 10; v++) {
          float[] table = v < 6 ? state.columnFeatures() : state.rowFeatures();
          assertClose(vertex.value(v), table[v % 6 * width + value]);
          assertClose(vertex.reducedCost(v), table[v % 6 * width + reducedCost]);
        }
        int at = state.candidates().indexOf(step.chosen()) * PivotState.CANDIDATE_FEATURES.size();
        Vertex next =
            new Vertex(model, vertex.pivots(options).getOrDefault(step.chosen(), state.basis()));
        assertClose(
            simplex == Variant.DUAL
                ? vertex.rowNorm(step.chosen().leaving())
                : vertex.columnNorm(step.chosen().entering()),
            state.candidateFeatures()[at + norm]);
        assertClose(
            Math.abs(next.objective() - vertex.objective()),
            state.candidateFeatures()[at + improvement]);
        double[] activities = new double[4];
        for (int e = 0; e < state.edgeValues().length; e++) {
          activities[state.edgeRows()[e]] +=
              state.edgeValues()[e] * vertex.value(state.edgeColumns()[e]);
        }
        for (int i = 0; i < activities.length; i++) {
          assertClose(vertex.value(6 + i), activities[i]);
        }
      }
    }
  }

  /** Returns false for an unbounded LP, which has no path to compare. */
  private static boolean compare(Model model, LabelOptions options) {
    Label label = TestLps.label(model, options.withPaths(LISTED));
    if (label.status() == Status.UNBOUNDED) {
      return false;
    }
    String name = model.name();
    Basis start = label.start().orElseThrow();
    BreadthFirst twin = new BreadthFirst(model, start, options);
    assertEquals(Status.SHORTEST, label.status(), name);
    assertEquals(twin.length, label.length(), name);
    assertEquals(Optional.of(BigInteger.valueOf(twin.count())), label.pathCount(), name);
    assertEquals(Math.min(LISTED, twin.count()), Set.copyOf(label.paths()).size(), name);
    for (List<Pivot> path : label.paths()) {
      assertEquals(twin.length, path.size(), name);
      Vertex end = BreadthFirst.assertLegal(model, start, options, path);
      assertClose(end.objective(), label.objective().orElseThrow());
    }
    for (Label.Step step : TestLps.label(model, options.withOptimalPivots(true)).states()) {
      Basis basis = step.state().basis();
      assertEquals(
          List.copyOf(twin.vertex(basis).pivots(options).keySet()),
          step.state().candidates(),
          name);
      assertEquals(twin.optimalPivots(basis), step.optimal(), name);
      assertTrue(step.complete() && step.optimal().contains(step.chosen()), name);
      int[] distances = assertBoundsHold(model, options, step);
      int least = Arrays.stream(distances).min().orElseThrow();
      for (int c = 0; c < distances.length; c++) {
        assertEquals(distances[c] == least, step.candidateLower()[c] == least, name);
        assertEquals(distances[c] == least, step.candidateUpper()[c] == least, name);
        assertTrue(step.candidateUpper()[c] > 0 || options.ties() == Ties.INDEX, name);
      }
    }
    return true;
  }

  /** Returns the true distance through each candidate. */
  private static int[] assertBoundsHold(Model model, LabelOptions options, Label.Step step) {
    int[] distances =
        new Vertex(model, step.state().basis())
            .pivots(options).values().stream()
                .mapToInt(child -> 1 + new BreadthFirst(model, child, options).length)
                .toArray();
    for (int c = 0; c < distances.length; c++) {
      int upper = step.candidateUpper()[c];
      assertTrue(step.candidateLower()[c] <= distances[c], model.name());
      assertTrue(upper == -1 || upper >= distances[c], model.name());
    }
    return distances;
  }

  private static void assertClose(double expected, double actual) {
    assertEquals(expected, actual, 1e-5 * (1 + Math.abs(expected)));
  }
}
