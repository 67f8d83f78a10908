package org.orthant.internal.qlp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orthant.internal.qlp.Referee.ONE_THREAD;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.Orthant;
import org.orthant.internal.check.Recheck;
import org.orthant.internal.qlp.dynamic.form.StageForm;
import org.orthant.internal.qlp.dynamic.form.StateForm;
import org.orthant.internal.qlp.parts.Part;
import org.orthant.internal.qlp.parts.PartsStrategy;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Expression;
import org.orthant.model.Model;
import org.orthant.model.ModelBuilder;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.model.Strategy;
import org.orthant.model.Variable;
import org.orthant.run.InputException;
import org.orthant.run.Listener;
import org.orthant.run.Options;
import org.orthant.run.Progress;

/** Long games from end to end: states, parts, limits, nominal plans and stored files. */
class PlannerTest {
  private static final Path SAMPLES = Path.of("java/library/src/test/resources/formats");

  @TempDir Path folder;

  /**
   * The data are those of Ben-Tal, Goryashko, Guslitzer and Nemirovski (2004), with sums for stock.
   */
  private static Model textbookInventory() {
    ModelBuilder builder = new ModelBuilder("textbook");
    Expression[] made = {Expression.of(0), Expression.of(0), Expression.of(0)};
    Expression stock = Expression.of(500);
    Expression cost = Expression.of(0);
    for (int t = 0; t < 24; t++) {
      double season = 1 + Math.sin(Math.PI * t / 12) / 2;
      for (int f = 0; f < 3; f++) {
        Variable make = builder.variable("make" + f + "_" + t, 0, 567);
        made[f] = made[f].plus(make);
        stock = stock.plus(make);
        cost = cost.plus(make.times(season * (1 + f / 2.0)));
      }
      stock = stock.minus(builder.adversary().variable("demand" + t, 800 * season, 1200 * season));
      builder.require("stock" + t, stock.between(500, 2000));
    }
    for (int f = 0; f < 3; f++) {
      builder.require("capacity" + f, made[f].atMost(13600));
    }
    return builder.minimize(cost).build();
  }

  @Test
  void rowsThatSumOverAllEarlierPeriodsNeedOnlyAShortState() {
    try (Run run = Run.start(ONE_THREAD)) {
      List<StageForm> stages = StateForm.of(textbookInventory(), 100, run).orElseThrow().stages();
      assertEquals(4, stages.stream().mapToInt(StageForm::nextSize).max().orElseThrow());
      assertTrue(StateForm.of(textbookInventory(), 3, run).isEmpty());
    }
  }

  /** The best affine policy with this worst case costs 35,077 at nominal demand. */
  @Test
  void theTextbookInventoryKeepsItsWorstCaseAndIsCheapInAnOrdinaryYear() {
    Model model = textbookInventory();
    Result result = Orthant.solve(model, ONE_THREAD.withNominal(Map.of()));
    assertEquals(Status.OPTIMAL, result.status());
    assertEquals(44272.827493, result.objective().orElseThrow(), 5e-3);
    Strategy stored = savedAndRead(result);
    assertTrue(model.objectiveAt(stored.play(moves(model, () -> 0.5))) < 35077);
    assertKeepsItsPromise(stored, result);
  }

  @Test
  void nominalValuesMustBeLegalMoves() {
    Model model = textbookInventory();
    for (Map<String, Integer> wrong : List.of(Map.of("make0_0", 1), Map.of("demand0", 1))) {
      InputException refusal =
          assertThrows(
              InputException.class, () -> Orthant.solve(model, ONE_THREAD.withNominal(wrong)));
      assertTrue(refusal.getMessage().startsWith(wrong.keySet().iterator().next()));
    }
  }

  @Test
  void threeThousandStagesAreSolvedStoredAndPlayed() throws IOException {
    Model model = LongGames.warehouses(1, 3000);
    Result result = Orthant.solve(model, ONE_THREAD);
    assertEquals(Status.OPTIMAL, result.status());
    assertKeepsItsPromise(savedAndRead(result), result);
    assertTrue(Files.size(folder.resolve("plan.json")) < 3000 * 1000);
  }

  @Test
  void partsAddUpAndDoNotDependOnTheThreads() {
    Model model = LongGames.warehouses(3, 7);
    double sum = 5;
    for (Part part : Part.of(model)) {
      sum += Orthant.solve(part.model(), ONE_THREAD.withMethod("dep")).objective().orElseThrow();
    }
    Result result = Orthant.solve(model, ONE_THREAD);
    assertEquals(
        3, assertInstanceOf(PartsStrategy.class, result.strategy().orElseThrow()).parts().size());
    assertEquals(sum, result.objective().orElseThrow(), 2e-7 * sum);
    assertEquals(result.play(), Orthant.solve(model, ONE_THREAD.withThreads(3)).play());
    assertKeepsItsPromise(savedAndRead(result), result);
  }

  /** A chain's games are too short for states, and may be lost or unbounded. */
  @Test
  void partsThatAreSolvedByScenariosAddUpToo() {
    for (int chain = 0; chain < 6; chain++) {
      List<Model> games = new ArrayList<>();
      double cost = 0;
      for (long seed = 100L * chain, universals = 0; universals < 16; seed++) {
        Model game = HarshQlps.tiny(HarshQlps.Kind.PENALTY, seed);
        double own = RationalTwin.cost(game);
        boolean wanted = chain == 0 ? own > 0 : chain == 1 && own < 0;
        if (Double.isFinite(own) || wanted) {
          games.add(game);
          cost += own;
          universals += game.columns().universalCount();
        }
      }
      Result result = Orthant.solve(HarshQlps.chain("chain", games), ONE_THREAD.withThreads(2));
      if (Double.isFinite(cost)) {
        assertEquals(Status.OPTIMAL, result.status());
        assertEquals(cost, result.objective().orElseThrow(), 2e-7 * Math.abs(cost));
        assertKeepsItsPromise(savedAndRead(result), result);
      } else {
        assertEquals(cost > 0 ? Status.INFEASIBLE : Status.UNBOUNDED, result.status());
      }
    }
  }

  @Test
  void aCancelledSearchKeepsItsPromiseAndResumes() {
    Model model = LongGames.warehouses(2, 200);
    Result whole = Orthant.solve(model, ONE_THREAD);
    Options saving = ONE_THREAD.withCheckpoint(folder.resolve("run.json"));
    Result early = Orthant.solve(model, cancelledAtTheFirstPlan(saving));
    assertTrue(early.bound().orElseThrow() <= whole.objective().orElseThrow());
    assertKeepsItsPromise(early.strategy().orElseThrow(), early);
    Result resumed = Orthant.solve(model, saving);
    assertEquals(Status.OPTIMAL, resumed.status());
    assertEquals(whole.objective().orElseThrow(), resumed.objective().orElseThrow(), 0.1);
    assertTrue(Orthant.solve(model, saving).nodes() < whole.nodes());
  }

  private static Options cancelledAtTheFirstPlan(Options options) {
    AtomicBoolean planned = new AtomicBoolean();
    Listener listener =
        new Listener() {
          @Override
          public void progress(Progress progress) {
            planned.set(progress.objective().isPresent());
          }
        };
    return options.withListener(listener).withCancellation(planned::get);
  }

  @Test
  void anEditedCheckpointCannotChangeTheValue() throws IOException {
    Model model = LongGames.warehouses(1, 12);
    Path file = folder.resolve("run.json");
    double value = Orthant.solve(model, ONE_THREAD.withCheckpoint(file)).objective().orElseThrow();
    String text = Files.readString(file);
    for (String digit : List.of("2", "3", "7")) {
      String edited = text.replaceAll("(?<=[\\[,]-?[0-9]{0,3})" + digit + "(?=[0-9]*\\.)", "1");
      assertNotEquals(text, edited);
      Files.writeString(file, edited);
      Result result = Orthant.solve(model, ONE_THREAD.withCheckpoint(file));
      assertEquals(value, result.objective().orElseThrow(), 2e-7 * value);
      assertEquals(value, result.bound().orElseThrow(), 2e-7 * value);
    }
  }

  @Test
  void anEditedStrategyIsRefusedInPlay() throws IOException {
    Model model = LongGames.warehouses(1, 12);
    Result result = Orthant.solve(model, ONE_THREAD);
    Path file = folder.resolve("plan.json");
    result.strategy().orElseThrow().save(file);
    String text = Files.readString(file);
    for (String edited :
        List.of(
            text.replaceFirst("\"first_move\":\\[[^]]*]", "\"first_move\":[61]"),
            text.replaceFirst("\"worst_cost\":[0-9.]*", "\"worst_cost\":100"),
            text.replaceAll("\"points\":\\[\\[[^\"]*]]", "\"points\":[]"))) {
      assertNotEquals(text, edited);
      Files.writeString(file, edited);
      Strategy strategy = Orthant.readStrategy(model, file);
      InputException refusal =
          assertThrows(InputException.class, () -> strategy.play(moves(model, () -> 1)));
      assertTrue(refusal.getMessage().contains("damaged"), refusal.getMessage());
    }
  }

  @Test
  void anAdversaryWhoOverspendsIsRefused() {
    Model model = LongGames.inventory(4, 4, LongGames.Adversary.HALF_BUDGET, false);
    Strategy strategy = RddpPropertiesTest.solveAlone(model, ONE_THREAD).strategy().orElseThrow();
    assertThrows(InputException.class, () -> strategy.play(1, 1, 1));
    assertFalse(Arrays.equals(strategy.play(0.25, 0.1), strategy.play(0.1, 0.25)));
  }

  @Test
  void theStoredSamplesOpen() throws IOException {
    Model model = LongGames.warehouses(2, 8);
    Result result = Orthant.solve(model, ONE_THREAD);
    assertKeepsItsPromise(
        Orthant.readStrategy(model, SAMPLES.resolve("parts-strategy-2.json")), result);
    Path copy = Files.copy(SAMPLES.resolve("state-checkpoint-1.json"), folder.resolve("run.json"));
    Result resumed = Orthant.solve(model, ONE_THREAD.withCheckpoint(copy));
    assertEquals(result.objective().orElseThrow(), resumed.objective().orElseThrow(), 1e-3);
    assertEquals(0, resumed.nodes());
  }

  private Strategy savedAndRead(Result result) {
    Path file = folder.resolve("plan.json");
    result.strategy().orElseThrow().save(file);
    Strategy stored = Orthant.readStrategy(result.model(), file);
    assertArrayEquals(Referee.numbers(result.values()), stored.play(), 1e-9);
    return stored;
  }

  private static void assertKeepsItsPromise(Strategy strategy, Result result) {
    Model model = strategy.model();
    Random random = new Random(1);
    double objective = result.objective().orElseThrow();
    for (DoubleSupplier shares :
        List.<DoubleSupplier>of(() -> 0, () -> 1, () -> random.nextInt(2), random::nextDouble)) {
      double[] point = strategy.play(moves(model, shares));
      assertTrue(Recheck.usual(model).violation(point).isEmpty());
      assertTrue(model.objectiveAt(point) <= objective + 2e-7 * Math.abs(objective));
    }
  }

  private static double[] moves(Model model, DoubleSupplier shares) {
    Columns columns = model.columns();
    return IntStream.range(0, columns.count())
        .filter(columns::isUniversal)
        .mapToDouble(
            j -> {
              double range = columns.upper().get(j) - columns.lower().get(j);
              return Math.min(
                  columns.upper().get(j), columns.lower().get(j) + shares.getAsDouble() * range);
            })
        .toArray();
  }
}
