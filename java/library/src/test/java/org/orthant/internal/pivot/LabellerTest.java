package org.orthant.internal.pivot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orthant.internal.pivot.TestLps.ONE_THREAD;
import static org.orthant.internal.pivot.TestLps.label;
import static org.orthant.internal.pivot.TestLps.parse;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.orthant.Orthant;
import org.orthant.internal.generate.RandomLps;
import org.orthant.label.Basis;
import org.orthant.label.Label;
import org.orthant.label.Label.Status;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Ties;
import org.orthant.label.Pivot;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Listener;
import org.orthant.run.Options;
import org.orthant.run.Progress;

/** Verdicts, starts, rules and limits. */
class LabellerTest {
  private static final LabelOptions DEFAULTS = LabelOptions.defaults();
  private static final Model SMALL =
      parse("max\n x + y\nst\n a: x + 2 y <= 4\n b: 2 x + 4 y <= 10\nend\n");

  /** Beale's LP, on which Dantzig's rule cycles. */
  private static final Model BEALE =
      parse(
          """
          min
           -0.75 w + 150 x - 0.02 y + 6 z
          st
           0.25 w - 60 x - 0.04 y + 9 z <= 0
           0.5 w - 90 x - 0.02 y + 3 z <= 0
           y <= 1
          end
          """);

  @Test
  void verdictsAndOptimaAreThoseOfTheLpSolver() {
    int unbounded = 0;
    for (int seed = 0; seed < 40; seed++) {
      Model model = TestLps.degenerate(5 + seed, 30, seed);
      Label label = label(model, DEFAULTS.withPivotLimit(0));
      Result result = Orthant.solve(model, ONE_THREAD);
      assertEquals(result.objective().isEmpty(), label.status() == Status.UNBOUNDED);
      assertEquals(result.objective().orElse(0), label.objective().orElse(0), 1e-7);
      unbounded += label.status() == Status.UNBOUNDED ? 1 : 0;
    }
    assertTrue(0 < unbounded && unbounded < 30);
  }

  @Test
  void infeasibleLpsHaveNoStart() {
    for (String rest :
        List.of(" x + y >= 3\n x + y <= 2\n", " x + y >= 1\nbounds\n 2 <= x <= 1\n")) {
      Label label = label(parse("min\n x\nst\n" + rest + "end\n"), DEFAULTS);
      assertEquals(Status.INFEASIBLE, label.status());
      assertTrue(label.start().isEmpty() && label.paths().isEmpty());
    }
  }

  @Test
  void anLpWithoutRowsOnlyFlipsBounds() {
    Label label =
        label(parse("max\n x + y\nst\nbounds\n x <= 1\n y <= 2\nend\n"), DEFAULTS.withPaths(5));
    assertEquals(2, label.paths().size());
    assertEquals(List.of(0.0, 1.0, 3.0), label.objectives());
  }

  @Test
  void anOptimalStartHasOneEmptyPath() {
    Label label =
        label(SMALL, DEFAULTS.withStart(new Basis(List.of(0, 3), List.of())).withPaths(2));
    assertEquals(Status.SHORTEST, label.status());
    assertEquals(List.of(List.of()), label.paths());
    assertEquals(1, label.pathCount().orElseThrow().intValue());
  }

  @Test
  void badStartsAreRefusedWithTheirFault() {
    Map.of(
            List.of(0), "has 1 basic variables",
            List.of(0, 9), "out of range",
            List.of(0, 0), "twice",
            List.of(0, 1), "singular",
            List.of(0, 2), "puts row a at 5.0")
        .forEach(
            (basic, fault) -> {
              LabelOptions options = DEFAULTS.withStart(new Basis(basic, List.of()));
              String message =
                  assertThrows(InputException.class, () -> label(SMALL, options)).getMessage();
              assertTrue(String.valueOf(message).contains(fault), message);
            });
  }

  @Test
  void dantzigVisitsEveryVertexOfKleeAndMintysCube() {
    Label label = label(RandomLps.kleeMinty(8), DEFAULTS.withRules(true));
    assertEquals(1, label.length());
    assertEquals(
        List.of("dantzig", "bland", "steepest", "greatest", "devex"),
        List.copyOf(label.rules().keySet()));
    assertEquals(OptionalInt.of(255), length(label, "dantzig"));
    assertEquals(OptionalInt.of(1), length(label, "greatest"));
  }

  @Test
  void ruleThatCyclesHasNoLength() {
    Label label = label(BEALE, DEFAULTS.withRules(true));
    assertEquals(OptionalInt.empty(), length(label, "dantzig"));
    assertEquals(OptionalInt.of(6), length(label, "bland"));
    assertThrows(
        LimitException.class, () -> label(BEALE, DEFAULTS, ONE_THREAD.withMethod("dantzig")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"dantzig", "bland", "steepest", "greatest", "devex"})
  void classicalRulesTakeLegalPivots(String rule) {
    for (int seed = 0; seed < 20; seed++) {
      Model model = TestLps.degenerate(6, 7, seed);
      Label label = label(model, DEFAULTS, ONE_THREAD.withMethod(rule));
      for (List<Pivot> path : label.paths()) {
        BreadthFirst.assertLegal(
            model, label.start().orElseThrow(), DEFAULTS.withTies(Ties.INDEX), path);
        assertTrue(label.lowerBound() <= label(model, DEFAULTS).length());
      }
    }
  }

  @Test
  void usersRuleThatTakesTheFirstCandidateIsBlands() {
    Model model = RandomLps.gaussian(12, 12, 1);
    Label own = label(model, DEFAULTS.withRule(state -> state.candidates().get(0)));
    assertEquals(label(model, DEFAULTS, ONE_THREAD.withMethod("bland")).paths(), own.paths());
    assertThrows(
        IllegalArgumentException.class,
        () -> label(model, DEFAULTS.withRule(state -> new Pivot(0, 0))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "mcts"})
  void threadsNeverChangeTheLabel(String method) {
    Model model = RandomLps.packing(110, 110, 3);
    LabelOptions options = DEFAULTS.withPivotLimit(60_000).withExplorations(1);
    Label one = label(model, options, ONE_THREAD.withMethod(method));
    Label three = label(model, options, ONE_THREAD.withMethod(method).withThreads(3));
    assertTrue(one.rollouts() > 0);
    assertEquals(one.paths(), three.paths());
    assertEquals(one.lowerBound(), three.lowerBound());
    assertEquals(one.pivots(), three.pivots());
  }

  @Test
  void cancellationReportsThePathInHand() {
    AtomicBoolean searching = new AtomicBoolean();
    Listener listener =
        new Listener() {
          @Override
          public void progress(Progress progress) {
            searching.set(true);
          }
        };
    Options options = ONE_THREAD.withListener(listener).withCancellation(searching::get);
    Label label =
        label(RandomLps.packing(250, 250, 0), DEFAULTS.withPivotLimit(Long.MAX_VALUE), options);
    assertEquals(Status.BEST_FOUND, label.status());
    assertTrue(0 < label.lowerBound() && label.lowerBound() < label.length());
    assertTrue(label.states().get(0).optimal().isEmpty());
  }

  /** The limit is spent by the first solve and the scouts, so no other rollout runs. */
  @Test
  void scoutsHalveTheFirstPathOfALargeLp() {
    Model model = RandomLps.of("set-cover", 300, 600, 1);
    Label first = TestLps.label(model, LabelOptions.defaults().withPivotLimit(1));
    Label scouted =
        TestLps.label(model, LabelOptions.defaults().withPivotLimit(first.pivots() + 500));
    assertEquals(2, scouted.rollouts());
    assertTrue(2 * scouted.length() < first.length(), scouted.length() + " of " + first.length());
    assertTrue(scouted.lowerBound() > scouted.length() / 3);
  }

  @Test
  void limitBeforeAnyPathIsAnError() {
    Options options = ONE_THREAD.withTimeLimit(Duration.ZERO);
    assertThrows(
        LimitException.class, () -> label(RandomLps.packing(200, 200, 0), DEFAULTS, options));
  }

  @Test
  void tinyMemoryLimitStillGivesPathAndBound() {
    Label label = label(RandomLps.packing(60, 60, 0), DEFAULTS, ONE_THREAD.withMemoryLimit(1000));
    assertEquals(0, label.rollouts());
    assertTrue(0 < label.lowerBound() && label.lowerBound() <= label.length());
  }

  private static OptionalInt length(Label label, String rule) {
    return Objects.requireNonNull(label.rules().get(rule)).length();
  }
}
