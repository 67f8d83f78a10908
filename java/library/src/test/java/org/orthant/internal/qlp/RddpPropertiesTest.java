package org.orthant.internal.qlp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orthant.internal.qlp.Referee.ONE_THREAD;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.orthant.internal.check.Recheck;
import org.orthant.internal.qlp.LongGames.Adversary;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Block;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.model.Strategy;
import org.orthant.run.Options;

/**
 * Holds robust dual dynamic programming to twins in rationals. Where it would hand a game on to the
 * search over scenarios, it gets no help here: its own bounds must then enclose the value, and that
 * must be rare. The system property {@code orthant.cases} sets how many games are drawn.
 */
class RddpPropertiesTest {
  private static final int CASES = Integer.getInteger("orthant.cases", 60);
  private static final Options RDDP = ONE_THREAD.withMethod("rddp");

  private int unfinished;

  static Result solveAlone(Model model, Options options) {
    try (Run run = Run.start(options)) {
      return Planner.solve(model, run, (part, own) -> new Answer(Status.LIMIT))
          .toResult(model, run);
    }
  }

  @Test
  void inventoriesOfUpToEightStages() {
    forEachSeed(
        CASES,
        seed -> {
          Model model =
              LongGames.inventory(seed, seed % 20 == 0 ? 8 : 2 + seed % 5, Adversary.BOX, false);
          assertRight(model, RDDP, TreeTwin.grid(model, 1));
        });
  }

  /** Weights that added up to 1 + 1e-10 once hid a shortage, whose penalty the play then paid. */
  @Test
  void aPlayKeepsItsPromiseBesideAHugePenalty() {
    Model model = LongGames.inventory(614, 6, Adversary.BOX, false);
    Result result = assertRight(model, RDDP, TreeTwin.grid(model, 1));
    assertEquals(-1265607.4273, result.objective().orElseThrow(), 0.13);
  }

  /** Rows that were widened by rounding's share once saved a penalty of 1e7 on that width. */
  @Test
  void theToleranceBuysNothing() {
    Model model = LongGames.inventory(637, 4, Adversary.BOX, false);
    Result result = assertRight(model, RDDP, TreeTwin.grid(model, 1));
    assertEquals(-1007.2099, result.objective().orElseThrow(), 1e-4);
  }

  /** The twin's grid is twice as fine as needed, so that it would show a move between corners. */
  @ParameterizedTest
  @EnumSource(
      names = {"WHOLE_BUDGET", "HALF_BUDGET", "UNTIDY_BUDGET", "POLYTOPES", "BINARY_KNAPSACK"})
  void budgetsAndPolytopes(Adversary adversary) {
    forEachSeed(
        CASES / 2,
        seed -> {
          int stages = adversary == Adversary.POLYTOPES ? 2 : 2 + seed % 2;
          stages += adversary == Adversary.UNTIDY_BUDGET ? 1 : 0;
          int steps = adversary == Adversary.HALF_BUDGET ? 4 : 2;
          boolean binary = adversary == Adversary.BINARY_KNAPSACK;
          Model model = LongGames.inventory(seed, binary ? 5 : stages, adversary, seed % 3 == 0);
          assertRight(model, RDDP, TreeTwin.grid(model, binary ? 1 : steps));
        });
  }

  @Test
  void boundsEncloseTheValueOfABudgetThatIsNotWhole() {
    for (int seed = 0; seed < CASES / 10; seed++) {
      Model model = LongGames.inventory(seed, 2, Adversary.ODD_BUDGET, false);
      Result result = solveAlone(model, RDDP.withGap(0.02).withMemoryLimit(1 << 20));
      List<double[]> plays = TreeTwin.grid(model, 8);
      double onGrid = TreeTwin.cost(model, plays);
      int sign = model.sense().sign();
      if (result.objective().isPresent()) {
        double cost = sign * result.objective().getAsDouble();
        assertTrue(onGrid <= cost + 1e-6 * Math.abs(cost), model.name());
        assertTrue(sign * result.bound().orElseThrow() <= cost, model.name());
        assertAchieves(result.strategy().orElseThrow(), cost, plays);
      } else {
        assertTrue(
            onGrid == Double.POSITIVE_INFINITY || result.status() == Status.LIMIT, model.name());
      }
    }
  }

  @Test
  void aNominalStrategyKeepsTheWorstCaseAndIsNoDearerAtTheCentre() {
    int[] cheaper = {0};
    forEachSeed(
        CASES / 2,
        seed -> {
          Model model = LongGames.inventory(seed, 2 + seed % 4, Adversary.BOX, false);
          Result nominal = assertRight(model, RDDP.withNominal(Map.of()), TreeTwin.grid(model, 1));
          Result plain = solveAlone(model, RDDP);
          if (nominal.status() == Status.OPTIMAL && plain.status() == Status.OPTIMAL) {
            double[] centre = new double[model.columns().universalCount()];
            Arrays.fill(centre, 0.5);
            double saving =
                cost(plain.strategy().orElseThrow(), centre)
                    - cost(nominal.strategy().orElseThrow(), centre);
            double scale = Math.max(1, Math.abs(plain.objective().orElseThrow()));
            assertTrue(saving >= -2e-4 * scale, "it is dearer by " + -saving);
            cheaper[0] += saving > 1e-3 * scale ? 1 : 0;
          }
        });
    assertTrue(cheaper[0] > 0);
  }

  /** These games have any shape, and may be unbounded, so the other solver may finish them. */
  @ParameterizedTest
  @EnumSource
  void badlyScaledGamesOfAnyShape(HarshQlps.Kind kind) {
    forEachSeed(
        CASES,
        seed -> {
          Model model = HarshQlps.tiny(kind, seed);
          QlpNumericsTest.assertRight(model, "rddp", RationalTwin.cost(model));
        });
  }

  private void forEachSeed(int count, IntConsumer test) {
    List<String> faults = new ArrayList<>();
    for (int seed = 0; seed < count; seed++) {
      try {
        test.accept(seed);
      } catch (AssertionError | RuntimeException fault) {
        faults.add("seed " + seed + ": " + fault);
      }
    }
    if (System.getProperty("orthant.cases") != null) {
      System.out.println(count + " games, " + faults.size() + " faults, " + unfinished + " open");
    }
    assertEquals(List.of(), faults);
    assertTrue(unfinished <= 1 + count / 20, unfinished + " games were left open");
  }

  private Result assertRight(Model model, Options options, List<double[]> plays) {
    double cost = TreeTwin.cost(model, plays);
    Result result = solveAlone(model, options);
    int sign = model.sense().sign();
    double slack = 2e-7 * Math.max(1, Math.abs(cost));
    if (result.status() == Status.LIMIT) {
      unfinished++;
    } else {
      assertEquals(Double.isFinite(cost) ? Status.OPTIMAL : Status.INFEASIBLE, result.status());
    }
    result
        .bound()
        .ifPresent(bound -> assertTrue(sign * bound <= cost + slack, bound + " > " + cost));
    if (result.objective().isPresent()) {
      double claimed = sign * result.objective().getAsDouble();
      assertTrue(claimed >= cost - slack, claimed + " < " + cost);
      assertAchieves(result.strategy().orElseThrow(), claimed, plays);
    }
    if (!result.scenarios().isEmpty() && result.status() != Status.LIMIT) {
      assertEquals(
          cost, TreeTwin.cost(model, Referee.scenarios(result)), Double.isFinite(cost) ? slack : 0);
    }
    return result;
  }

  /** Plays the grid, and mixtures of its plays wherever the adversary is continuous. */
  private static void assertAchieves(Strategy strategy, double claimed, List<double[]> grid) {
    Model model = strategy.model();
    Random random = new Random(0);
    List<double[]> plays = new ArrayList<>(grid);
    for (int trial = 0; trial < 8 && !model.name().startsWith("BINARY"); trial++) {
      double[] first = plays.get(random.nextInt(plays.size()));
      double[] second = plays.get(random.nextInt(plays.size()));
      double share = random.nextDouble();
      double[] mixture = new double[first.length];
      Arrays.setAll(mixture, k -> Math.min(1, share * first[k] + (1 - share) * second[k]));
      plays.add(mixture);
    }
    for (double[] moves : plays) {
      double[] point = strategy.play(moves);
      assertTrue(Recheck.usual(model).violation(point).isEmpty());
      double cost = model.sense().sign() * model.objectiveAt(point);
      assertTrue(cost <= claimed + 2e-7 * Math.max(1, Math.abs(claimed)), cost + " > " + claimed);
    }
    double[] moves = plays.get(plays.size() - 1);
    int seen = 0;
    for (Block block : model.blocks()) {
      if (block.universal()) {
        double[] early = strategy.play(Arrays.copyOf(moves, seen));
        assertArrayEquals(Arrays.copyOf(strategy.play(moves), block.start()), early);
        seen += block.size();
      }
    }
  }

  private static double cost(Strategy strategy, double[] moves) {
    return strategy.model().sense().sign() * strategy.model().objectiveAt(strategy.play(moves));
  }
}
