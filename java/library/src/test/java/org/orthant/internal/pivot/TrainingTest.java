package org.orthant.internal.pivot;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orthant.internal.pivot.TestLps.ONE_THREAD;

import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.orthant.Orthant;
import org.orthant.label.Basis;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Ties;
import org.orthant.label.LabelOptions.Variant;
import org.orthant.label.Pivot;
import org.orthant.label.PivotEnvironment;
import org.orthant.label.PivotRule;
import org.orthant.label.PivotState;
import org.orthant.model.Model;
import org.orthant.run.InputException;

/** Holds the environment, its expert and the states of a user's rule to breadth-first search. */
class TrainingTest {
  private static final LabelOptions DEFAULTS = LabelOptions.defaults();
  private static final PivotRule FIRST = state -> state.candidates().get(0);

  @ParameterizedTest
  @EnumSource(Variant.class)
  void theExpertIsRightWhereverRandomPivotsLead(Variant simplex) {
    int asked = 0;
    for (int seed = 0; seed < 60; seed++) {
      Model lp = TestLps.degenerate(4, 5, seed, seed % 3 * 2);
      LabelOptions options = DEFAULTS.withSimplex(simplex).withTies(Ties.values()[seed % 2]);
      Label label = TestLps.label(lp, options);
      PivotEnvironment environment = Orthant.environment(options, ONE_THREAD);
      if (label.paths().isEmpty()) {
        assertThrows(InputException.class, () -> environment.reset(lp));
        continue;
      }
      environment.reset(lp);
      Basis start = environment.state().basis();
      assertEquals(label.start().orElseThrow(), start);
      Random random = new Random(seed);
      for (int episode = 0; episode < 2; episode++) {
        for (int t = 0; t < 8 && !environment.isOptimal(); t++, asked++) {
          PivotState state = environment.state();
          Label.Step advice = environment.expert();
          assertEquals(state.basis(), advice.state().basis());
          assertTrue(advice.optimal().contains(advice.chosen()));
          BreadthFirst twin = assertExact(lp, options, advice);
          Pivot pivot = state.candidates().get(random.nextInt(state.candidates().size()));
          environment.step(pivot);
          assertEquals(
              twin.vertex(state.basis()).pivots(options).get(pivot), environment.state().basis());
        }
        environment.reset(lp, start);
      }
    }
    assertTrue(asked > 50, "asked " + asked);
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void aRulesStatesGetTheirOptimalPivots(Variant simplex) {
    int mistakes = 0;
    for (int seed = 0; seed < 60; seed++) {
      Model lp = TestLps.degenerate(4, 5, seed, seed % 3 * 2);
      LabelOptions options = DEFAULTS.withSimplex(simplex);
      Label plain = TestLps.label(lp, options.withRule(FIRST));
      Label label = TestLps.label(lp, options.withRule(FIRST).withOptimalPivots(true));
      assertEquals(plain.paths(), label.paths());
      assertEquals(TestLps.label(lp, options).length(), label.lowerBound());
      for (Label.Step step : label.states()) {
        assertEquals(FIRST.choose(step.state()), step.chosen());
        assertExact(lp, options, step);
        mistakes += step.optimal().contains(step.chosen()) ? 0 : 1;
      }
    }
    assertTrue(mistakes > 0);
  }

  @Test
  void followingTheExpertTakesNoMorePivotsThanItsFirstPath() {
    Model lp = Orthant.generateLp("set-cover", 60, 120, 1);
    LabelOptions hurried = DEFAULTS.withPivotLimit(0);
    Label label = TestLps.label(lp, hurried);
    PivotEnvironment environment = Orthant.environment(hurried, ONE_THREAD);
    environment.reset(lp);
    assertArrayEquals(
        label.states().get(0).state().candidateFeatures(), environment.state().candidateFeatures());
    for (int t = 0; t < label.length() && !environment.isOptimal(); t++) {
      environment.step(environment.expert().chosen());
    }
    assertTrue(environment.isOptimal());
    assertEquals(label.objective().orElseThrow(), environment.state().objective(), 1e-9);
    assertEquals(List.of(), environment.state().candidates());
    assertThrows(IllegalStateException.class, environment::expert);
  }

  @Test
  void misuseIsRefusedAndMovesNothing() {
    Model lp = TestLps.parse("max\n x + y\nst\n c: x + y <= 4\n d: x <= 1\nend\n");
    PivotEnvironment environment = Orthant.environment(DEFAULTS, ONE_THREAD);
    assertThrows(IllegalStateException.class, environment::state);
    environment.reset(lp);
    PivotState before = environment.state();
    assertThrows(IllegalArgumentException.class, () -> environment.step(new Pivot(0, 2)));
    Basis infeasible = new Basis(List.of(0, 3), List.of());
    String message =
        assertThrows(InputException.class, () -> environment.reset(lp, infeasible)).getMessage();
    assertTrue(String.valueOf(message).contains("row d"), message);
    assertEquals(before.basis(), environment.state().basis());
    assertThrows(
        InputException.class, () -> Orthant.environment(DEFAULTS.withRule(FIRST), ONE_THREAD));
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void aRuleThatMeetsALimitKeepsItsStates(Variant simplex) {
    Model lp = Orthant.generateLp("set-cover", 20, 30, 2);
    LabelOptions options = DEFAULTS.withSimplex(simplex).withRule(FIRST);
    Label whole = TestLps.label(lp, options);
    assertFalse(whole.ruleStoppedAfter().isPresent());
    Label cut = TestLps.label(lp, options.withPivotLimit(3).withOptimalPivots(true));
    assertEquals(OptionalInt.of(3), cut.ruleStoppedAfter());
    assertEquals(whole.paths().get(0).subList(0, 3), cut.paths().get(0).subList(0, 3));
    assertEquals(whole.states().get(2).state().basis(), cut.states().get(2).state().basis());
    BreadthFirst.assertLegal(lp, cut.start().orElseThrow(), options, cut.paths().get(0));
  }

  @Test
  void aRuleThatRunsOutOfTimeKeepsItsStates() {
    Model lp = Orthant.generateLp("klee-minty", 12, 12, 0);
    PivotRule slow =
        state -> {
          LockSupport.parkNanos(20_000_000);
          return FIRST.choose(state);
        };
    Label cut =
        TestLps.label(lp, DEFAULTS.withRule(slow), ONE_THREAD.withTimeLimit(Duration.ofSeconds(1)));
    assertTrue(cut.ruleStoppedAfter().orElseThrow() <= cut.length());
    assertEquals(Math.pow(5, 12), cut.objective().orElseThrow(), 1e-3);
  }

  private static BreadthFirst assertExact(Model lp, LabelOptions options, Label.Step step) {
    Basis basis = step.state().basis();
    BreadthFirst twin = new BreadthFirst(lp, basis, options);
    assertEquals(
        twin.vertex(basis).pivots(options).keySet(), Set.copyOf(step.state().candidates()));
    assertEquals(Set.copyOf(twin.optimalPivots(basis)), Set.copyOf(step.optimal()), lp.name());
    assertTrue(step.complete());
    return twin;
  }
}
