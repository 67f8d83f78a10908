package org.orthant.internal.pivot;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.orthant.internal.device.Kernels;
import org.orthant.internal.generate.RandomLps;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.moves.Moves;
import org.orthant.internal.pivot.proof.LowerBoundSearch;
import org.orthant.internal.pivot.simplex.Effort;
import org.orthant.internal.run.Run;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Variant;
import org.orthant.model.Model;

/** Candidate bounds on LPs that are too large for a proof. */
class TargetsTest {
  private static final Model MODEL = RandomLps.packing(190, 190, 1);
  private static final LabelOptions OPTIONS =
      LabelOptions.defaults().withOptimalPivots(true).withPivotLimit(80_000);
  private static final Model SMALL = RandomLps.packing(60, 60, 1);
  private static final Label LABEL = TestLps.label(MODEL, OPTIONS);

  @Test
  void theStatesShareTheRollouts() {
    Label label = LABEL;
    assertEquals(Label.Status.BEST_FOUND, label.status());
    int served = 0;
    for (int t = 0; t < label.length(); t++) {
      Label.Step step = label.states().get(t);
      int[] lower = step.candidateLower();
      int[] upper = step.candidateUpper();
      served += bounded(step) >= Math.min(2, upper.length) ? 1 : 0;
      assertEquals(label.length() - t, upper[step.state().candidates().indexOf(step.chosen())]);
      for (int c = 0; c < upper.length; c++) {
        assertTrue(upper[c] == -1 || upper[c] >= Math.max(lower[c], label.length() - t));
      }
    }
    // The last launch may change the path, and its new states get no turn.
    assertTrue(served >= 0.8 * label.length(), served + " of " + label.length());
  }

  @Test
  void anOptionTurnsTheRolloutsOff() {
    Label label = TestLps.label(MODEL, OPTIONS.withCandidateBounds(false).withPivotLimit(20_000));
    assertEquals(1, bounded(label.states().get(0)));
  }

  @Test
  void threadsNeverChangeTheBounds() {
    Label one = LABEL;
    Label three = TestLps.label(MODEL, OPTIONS, TestLps.ONE_THREAD.withThreads(3));
    assertEquals(one.paths(), three.paths());
    for (int t = 0; t < one.length(); t++) {
      assertArrayEquals(
          one.states().get(t).candidateLower(), three.states().get(t).candidateLower());
      assertArrayEquals(
          one.states().get(t).candidateUpper(), three.states().get(t).candidateUpper());
    }
  }

  @Test
  void aRolloutThatBeatsThePathImprovesIt() {
    try (Run run = Run.start(TestLps.ONE_THREAD);
        Kernels kernels = Kernels.open(run)) {
      Moves moves = Moves.of(SMALL, Variant.PRIMAL);
      Opening opening = Opening.find(moves, OPTIONS, run, new Effort());
      Job job = new Job(moves, opening.start().orElseThrow(), OPTIONS, run, kernels, new Effort());
      Replay replay = new Replay(job, moves.objective(opening.end()), false, () -> false);
      Targets targets =
          new Targets(job, new LowerBoundSearch(job, opening.end()), replay, opening.path());
      targets.find(1);
      assertTrue(targets.path().size() < opening.path().size());
      assertTrue(replay.isLegal(targets.path()));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 16, 4096})
  void noRuleThatWasRunIsShorterThanTheLabel(int batch) {
    for (Variant simplex : Variant.values()) {
      LabelOptions options =
          LabelOptions.defaults().withSimplex(simplex).withRules(true).withBatch(batch);
      Label label = TestLps.label(SMALL, options.withPivotLimit(400));
      int best =
          label.rules().values().stream()
              .flatMapToInt(rule -> rule.length().stream())
              .min()
              .orElseThrow();
      assertTrue(label.length() <= best);
    }
  }

  private static long bounded(Label.Step step) {
    return Arrays.stream(step.candidateUpper()).filter(upper -> upper > 0).count();
  }
}
