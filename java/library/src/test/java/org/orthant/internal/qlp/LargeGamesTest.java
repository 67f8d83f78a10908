package org.orthant.internal.qlp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orthant.internal.qlp.Referee.ONE_THREAD;
import static org.orthant.internal.qlp.Referee.assertNear;
import static org.orthant.internal.qlp.Referee.solve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.original.ScenarioDuals;
import org.orthant.internal.qlp.original.StagedModel;
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.policy.QlpStrategy;
import org.orthant.internal.solve.Solvers;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.model.Strategy;

/**
 * Long games, deep plans, bounds from multipliers and nominal values, in the search over scenarios.
 */
class LargeGamesTest {
  @TempDir Path folder;

  /** Each demand of up to 1 must be made afterwards, at a cost of 1 a unit. */
  private static Model chain(int stages) {
    IndexedBuilder builder = new IndexedBuilder("chain");
    for (int t = 0; t < stages; t++) {
      builder.setUniversal(builder.addColumn("u" + t, 0, 1));
      builder.setCost(builder.addColumn("x" + t, 0, 2), 1);
      int row = builder.rows().add("r" + t, 0, 0.5);
      builder.rows().addEntry(row, 2 * t, -1);
      builder.rows().addEntry(row, 2 * t + 1, 1);
    }
    return builder.build();
  }

  @Test
  void aLongGameGetsAPolicyWithAShortMemoryAndASparseFile() throws IOException {
    Model model = chain(600);
    Result result = solve(model, ONE_THREAD);
    assertEquals(Status.OPTIMAL, result.status());
    assertNear(600, result.objective().orElseThrow(), "each demand is 1");
    Path file = folder.resolve("plan.json");
    Strategy strategy = result.strategy().orElseThrow();
    strategy.save(file);
    assertTrue(Files.readString(file).contains("\"sparse\""));
    double[] moves = new double[600];
    Arrays.setAll(moves, t -> t % 5 / 4.0);
    assertArrayEquals(strategy.play(moves), Solvers.readStrategy(model, file).play(moves));
  }

  @Test
  void aStoredStrategyWithSparseSlopesOpens() {
    Model model = chain(230);
    Path sample = Path.of("java/library/src/test/resources/formats/qlp-strategy-2.json");
    double[] moves = new double[230];
    Arrays.fill(moves, 1);
    assertNear(230, model.objectiveAt(Solvers.readStrategy(model, sample).play(moves)), "played");
  }

  @Test
  void aPlanOfThousandsOfLevelsIsStoredAndPlayed() {
    int stages = 20_000;
    Model model = chain(stages);
    Plan plan = Plan.RECOURSE;
    for (int t = stages - 1; t >= 0; t--) {
      plan = new Plan.Move(t, t == 0 ? new double[0] : new double[] {1}, plan);
    }
    Path file = folder.resolve("deep.json");
    new QlpStrategy(new StagedModel(model), plan).save(file);
    double[] moves = new double[stages];
    Arrays.fill(moves, 1);
    assertNear(stages, model.objectiveAt(Solvers.readStrategy(model, file).play(moves)), "played");
  }

  @Test
  void multipliersConfirmOnlyTheBoundThatTheyProve() {
    StagedModel staged = new StagedModel(chain(2));
    List<BitSet> bothHigh = List.of(BitSet.valueOf(new long[] {0b101}));
    List<Row> weights = List.of(Row.of(new double[] {-1, -1, 1}, 0));
    assertEquals(2, ScenarioDuals.confirm(staged, bothHigh, weights, 2).orElseThrow(), 1e-12);
    OptionalDouble none = OptionalDouble.empty();
    assertEquals(none, ScenarioDuals.confirm(staged, bothHigh, weights, 2.001));
    assertEquals(none, ScenarioDuals.confirm(staged, List.of(new BitSet()), weights, 2));
    assertEquals(none, ScenarioDuals.confirm(staged, bothHigh, weights, Double.POSITIVE_INFINITY));
  }

  /**
   * Early and late units both cost 1, and each early one that is not needed costs half as much
   * again.
   */
  @Test
  void theFirstMoveSuitsTheNominalValuesAtTheSameWorstCase() {
    IndexedBuilder builder = new IndexedBuilder("order");
    builder.setCost(builder.addColumn("early", 0, 10), 1);
    builder.setCost(builder.addColumn("cover", 0, 10), 0);
    builder.setUniversal(builder.addColumn("demand", 0, 10));
    builder.setCost(builder.addColumn("late", 0, 10), 1);
    builder.setCost(builder.addColumn("miss", 0, 10), 0.5);
    int met = builder.rows().add("met", 0, 20);
    builder.rows().addEntry(met, 0, 1);
    builder.rows().addEntry(met, 2, -1);
    builder.rows().addEntry(met, 3, 1);
    int over = builder.rows().add("over", 0, 20);
    builder.rows().addEntry(over, 0, -1);
    builder.rows().addEntry(over, 2, 1);
    builder.rows().addEntry(over, 4, 1);
    Model model = builder.build();
    for (double usual : new double[] {0, 3}) {
      Result result = solve(model, ONE_THREAD.withNominal(Map.of("demand", usual)));
      Strategy strategy = result.strategy().orElseThrow();
      assertNear(10, result.objective().orElseThrow(), "the worst case");
      Referee.assertAchieves(strategy, 10, "the worst case");
      assertNear(usual, model.objectiveAt(strategy.play(usual)), "the nominal cost");
    }
  }
}
