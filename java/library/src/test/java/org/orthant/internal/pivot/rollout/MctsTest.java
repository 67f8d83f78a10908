package org.orthant.internal.pivot.rollout;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.orthant.internal.generate.RandomLps;
import org.orthant.internal.pivot.BreadthFirst;
import org.orthant.internal.pivot.TestLps;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Actions;
import org.orthant.label.LabelOptions.Reward;
import org.orthant.label.Pivot;
import org.orthant.model.Model;
import org.orthant.run.Options;

class MctsTest {
  private static final Options MCTS = TestLps.ONE_THREAD.withMethod("mcts");
  private static final LabelOptions DEFAULTS = LabelOptions.defaults();

  @ParameterizedTest
  @CsvSource({"A1,R1", "A2,R1", "A1,R2", "A2,R2"})
  void eachModelReachesTheOptimum(Actions actions, Reward reward) {
    for (int seed = 0; seed < 5; seed++) {
      Model model = RandomLps.uniform(8, 8, seed);
      Label label = TestLps.label(model, DEFAULTS.withActions(actions).withReward(reward), MCTS);
      Label shortest = TestLps.label(model, DEFAULTS);
      assertEquals(shortest.objective().orElseThrow(), label.objective().orElseThrow(), 1e-7);
      assertTrue(label.rollouts() > 0 && label.lowerBound() <= shortest.length());
      assertEquals(label.paths().get(0), label.states().stream().map(Label.Step::chosen).toList());
      if (actions == Actions.A1) {
        BreadthFirst.assertLegal(
            model, label.start().orElseThrow(), DEFAULTS, label.paths().get(0));
      }
    }
  }

  /** The paper's theorems: with alpha 0, R1 and the significance operator it finds every one. */
  @Test
  void enoughExecutionsFindAllShortestPaths() {
    Model model = TestLps.parse("max\n x + 2 y + 3 z\nst\n x <= 1\n y <= 1\n z <= 1\nend\n");
    LabelOptions options =
        DEFAULTS.withReward(Reward.R1).withAlpha(0).withSignificance(true).withPaths(20);
    Set<List<Pivot>> all = Set.copyOf(TestLps.label(model, options).paths());
    assertEquals(6, all.size());
    assertEquals(all, Set.copyOf(TestLps.label(model, options, MCTS).paths()));
  }

  @Test
  void significanceTakesTheMaximumWhereTheRanksDiffer() {
    double[] values =
        ChildStatistics.significance(new double[] {-9, -6, -5}, new double[] {-8, -2, -4});
    assertArrayEquals(new double[] {-9, -2, -4}, values);
  }

  @Test
  void alphaSetsHowManyChildrenAreExplored() {
    assertEquals(1, explored(1));
    assertEquals(2, explored(0.5));
    assertEquals(3, explored(0));
  }

  private static long explored(double alpha) {
    ChildStatistics children =
        new ChildStatistics(3, DEFAULTS.withAlpha(alpha), new SplittableRandom(0));
    double[] rewards = {0, 700, 1000};
    for (int k = 0; k < rewards.length; k++) {
      int child = children.select();
      children.addReward(child, rewards[child]);
    }
    assertEquals(2, children.best());
    return IntStream.range(0, 100).map(k -> children.select()).distinct().count();
  }
}
