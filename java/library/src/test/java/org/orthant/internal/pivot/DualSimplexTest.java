package org.orthant.internal.pivot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.orthant.Orthant;
import org.orthant.internal.generate.RandomLps;
import org.orthant.label.Basis;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Ties;
import org.orthant.label.LabelOptions.Variant;
import org.orthant.label.Pivot;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.run.InputException;

/** What is the dual simplex method's own: its starts, its rules and its verdicts. */
class DualSimplexTest {
  private static final LabelOptions DUAL = LabelOptions.defaults().withSimplex(Variant.DUAL);

  @Test
  void eachColumnStartsAtTheBoundThatItsCostCallsFor() {
    Label label =
        TestLps.label(
            TestLps.parse("min\n x - y\nst\n x - y >= 1\nbounds\n x <= 4\n y <= 2\nend\n"), DUAL);
    assertEquals(Optional.of(new Basis(List.of(2), List.of(1))), label.start());
    assertEquals(0, label.phaseOneLength());
    assertEquals(1, label.objective().orElseThrow());
  }

  @Test
  void phaseOneIsCountedApartFromThePath() {
    Model model = TestLps.parse("max\n x + y\nst\n x <= 1\n y <= 1\nend\n");
    Label label = TestLps.label(model, DUAL);
    assertEquals(List.of(2, 0), List.of(label.phaseOneLength(), label.length()));
    assertEquals(0, TestLps.label(model, LabelOptions.defaults()).phaseOneLength());
  }

  @Test
  void badStartsNameTheVariableAtFault() {
    Model model = TestLps.parse("min\n x - 3 y\nst\n x - y >= 1\nbounds\n x <= 4\n y <= 2\nend\n");
    Map.of(
            List.<Integer>of(),
                "column y rests at its lower bound, but improves the objective by 3.0",
            List.of(0, 1), "column x rests at its upper bound")
        .forEach(
            (atUpper, fault) -> {
              LabelOptions options = DUAL.withStart(new Basis(List.of(2), atUpper));
              String message =
                  assertThrows(InputException.class, () -> TestLps.label(model, options))
                      .getMessage();
              assertTrue(String.valueOf(message).contains(fault), message);
            });
  }

  @Test
  void lpsWithoutAnOptimumHaveNoStart() {
    Map.of(
            "min\n x\nst\n x + y >= 3\n x + y <= 2\nend\n", Label.Status.INFEASIBLE,
            "min\n -z\nst\n x + y >= 3\n x + y <= 2\nend\n", Label.Status.INFEASIBLE,
            "min\n -x\nst\n x - y <= 2\nend\n", Label.Status.UNBOUNDED)
        .forEach(
            (text, status) -> {
              Label label = TestLps.label(TestLps.parse(text), DUAL);
              assertEquals(status, label.status());
              assertEquals(Optional.empty(), label.start());
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"dantzig", "bland", "steepest", "greatest", "devex", "mcts"})
  void everyMethodTakesLegalPivots(String method) {
    int pivots = 0;
    for (int seed = 0; seed < 60; seed++) {
      Model model = TestLps.degenerate(6, 7, seed, 1);
      LabelOptions options = DUAL.withTies(Ties.INDEX);
      Label label = TestLps.label(model, options, TestLps.ONE_THREAD.withMethod(method));
      for (List<Pivot> path : label.paths()) {
        BreadthFirst.assertLegal(model, label.start().orElseThrow(), options, path);
        pivots += path.size();
      }
    }
    assertTrue(pivots > 30);
  }

  @ParameterizedTest
  @ValueSource(strings = {"dantzig", "steepest"})
  void theLeavingVariableHasTheBestScore(String rule) {
    for (int seed = 0; seed < 30; seed++) {
      Model model = TestLps.degenerate(7, 8, seed, 1);
      for (Label.Step step :
          TestLps.label(model, DUAL, TestLps.ONE_THREAD.withMethod(rule)).states()) {
        Vertex vertex = new Vertex(model, step.state().basis());
        IntToDoubleFunction score =
            v -> vertex.violation(v) / (rule.equals("steepest") ? vertex.inverseNorm(v) : 1);
        double best =
            step.state().basis().basic().stream()
                .mapToDouble(score::applyAsDouble)
                .max()
                .orElseThrow();
        assertEquals(best, score.applyAsDouble(step.chosen().leaving()), 1e-7 * best);
      }
    }
  }

  @Test
  void usersRuleSeesDualCandidates() {
    Model model = RandomLps.packing(8, 8, 1);
    Label label = TestLps.label(model, DUAL.withRule(state -> state.candidates().get(0)));
    BreadthFirst.assertLegal(model, label.start().orElseThrow(), DUAL, label.paths().get(0));
  }

  /** Covering rows that may be missed at a price of 1e9, and a budget that forces some misses. */
  @Test
  void penaltiesOfABillionLeaveTheOptimumRight() {
    for (int seed = 0; seed < 40; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      IndexedBuilder lp = new IndexedBuilder("penalties");
      int budget = lp.rows().add("budget", Double.NEGATIVE_INFINITY, 2 + seed % 10);
      for (int j = 0; j < 30; j++) {
        lp.setCost(lp.addColumn("x" + j, 0, 1), random.nextInt(1, 1000) / 10.0);
        lp.rows().addEntry(budget, j, random.nextInt(5, 30) / 10.0);
      }
      for (int i = 0; i < 20; i++) {
        int row = lp.rows().add("r" + i, 1, Double.POSITIVE_INFINITY);
        random.ints(0, 30).distinct().limit(4).forEach(j -> lp.rows().addEntry(row, j, 1.0));
        int miss = lp.addColumn("miss" + i, 0, Double.POSITIVE_INFINITY);
        lp.setCost(miss, 1e9);
        lp.rows().addEntry(row, miss, 1.0);
      }
      Model model = lp.build();
      double optimum =
          Orthant.solve(model, TestLps.ONE_THREAD.withMethod("exact")).objective().orElseThrow();
      Label label = TestLps.label(model, DUAL.withPivotLimit(2000));
      assertEquals(optimum, label.objective().orElseThrow(), 1e-9 * optimum);
      BreadthFirst.assertLegal(model, label.start().orElseThrow(), DUAL, label.paths().get(0));
    }
  }
}
