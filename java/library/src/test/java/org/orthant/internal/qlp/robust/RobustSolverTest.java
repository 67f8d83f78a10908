package org.orthant.internal.qlp.robust;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.orthant.Orthant;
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

class RobustSolverTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final Options CCG = Options.defaults().withMethod("ccg");

  @TempDir Path folder;

  private static void assertValue(double expected, double tolerance, Result result) {
    assertEquals(Status.OPTIMAL, result.status());
    assertEquals(expected, result.objective().orElseThrow(), tolerance);
    assertEquals(expected, result.bound().orElseThrow(), tolerance);
  }

  private static void assertRefused(String words, Executable call) {
    String message = String.valueOf(assertThrows(InputException.class, call).getMessage());
    assertTrue(message.contains(words), message);
  }

  @Test
  void findsZengAndZhaosValue() {
    assertValue(33680, 1e-3, Orthant.solve(PublishedGames.location(false)));
    assertValue(33680, 1e-9, Orthant.solve(PublishedGames.location(false), CCG.withGap(0)));
    assertValue(32336, 1e-3, Orthant.solve(PublishedGames.location(true)));
  }

  /** Both suppliers cost 30 at worst, and only the second is cheaper in a calm year. */
  @Test
  void theNominalValuesChooseAmongEqualWorstCases() {
    ModelBuilder shop = new ModelBuilder("shop");
    Variable floating = shop.binary("floating");
    Variable surge = shop.adversary().variable("surge", 0, 1);
    Variable strike = shop.adversary().variable("strike", 0, 1);
    shop.adversary().require("budget", surge.plus(strike).atMost(1));
    Variable extra = shop.variable("extra", 0, INFINITY);
    shop.require("price", extra.atLeast(surge.plus(strike).times(floating).times(10)));
    Model model = shop.minimize(extra.minus(floating.times(10)).plus(30)).build();
    Result result = Orthant.solve(model, CCG.withNominal(Map.of("surge", 0.2, "strike", 0)));
    assertValue(30, 1e-7, result);
    assertEquals(22, model.objectiveAt(result.strategy().orElseThrow().play(0.2, 0)), 1e-7);
  }

  @Test
  void findsBertsimasAndSimsValue() {
    assertValue(1.17089, 5e-6, Orthant.solve(PublishedGames.portfolio()));
  }

  @Test
  void looksBetweenTheVerticesUnderAFractionalBudget() {
    Model model = PublishedGames.halfBudget();
    VertexTwin twin = new VertexTwin(model);
    assertEquals(2, twin.against(twin.vertices()).objective());
    assertValue(2.5, 1e-7, Orthant.solve(model, CCG));
    assertValue(2.5, 1e-6, Orthant.solve(model));
  }

  /** The set has 3e8 vertices, and only the bound for chains gets through them. */
  @ParameterizedTest
  @ValueSource(doubles = {9, 8.5})
  void provesALongQueue(double budget) {
    ModelBuilder day = new ModelBuilder("queue");
    List<Variable> slots = new ArrayList<>();
    List<Variable> overruns = new ArrayList<>();
    List<Expression> waits = new ArrayList<>();
    for (int p = 0; p < 40; p++) {
      slots.add(day.variable("slot" + p, 11, 11));
    }
    for (int p = 0; p < 40; p++) {
      overruns.add(day.adversary().variable("overrun" + p, 0, 1));
    }
    day.adversary().require("budget", Expression.sum(overruns).atMost(budget));
    Expression before = Expression.of(0);
    for (int p = 0; p < 40; p++) {
      Variable wait = day.variable("wait" + p, 0, INFINITY);
      Expression length = overruns.get(p).times(3 + p * 7 % 5).plus(9);
      day.require("queue" + p, wait.atLeast(before.plus(length).minus(slots.get(p))));
      waits.add(wait);
      before = wait;
    }
    assertValue(
        worstWait(0, 0, (int) (2 * budget), new double[41][160][19]) / 2,
        1e-4,
        Orthant.solve(day.minimize(Expression.sum(waits)).build()));
  }

  /** Counts waits and shares in halves, which reaches every vertex of both budgets. */
  private static double worstWait(int patient, int wait, int budget, double[][][] known) {
    if (patient < 40 && known[patient][wait][budget] == 0) {
      for (int share = 0; share <= Math.min(2, budget); share++) {
        int next = Math.max(0, wait + share * (3 + patient * 7 % 5) - 4);
        known[patient][wait][budget] =
            Math.max(
                known[patient][wait][budget],
                next + worstWait(patient + 1, next, budget - share, known));
      }
    }
    return known[patient][wait][budget];
  }

  private static Model cover(Number most, Number budgetFrom, Number budgetTo) {
    ModelBuilder plan = new ModelBuilder("cover");
    Variable stock = plan.variable("stock", 0, 30);
    Variable a = plan.adversary().variable("a", 0, most);
    Variable b = plan.adversary().variable("b", 0, most);
    plan.adversary().require("budget", a.plus(b).between(budgetFrom, budgetTo));
    Variable rush = plan.variable("rush", 0, 30);
    plan.require("serve", stock.plus(rush).atLeast(a.plus(b).times(4).plus(10)));
    return plan.minimize(stock.times(2).plus(rush.times(5))).build();
  }

  @Test
  void takesBoundsFromRowsAndKnowsAnEmptyOrUnboundedSet() {
    assertValue(32, 1e-7, Orthant.solve(cover(INFINITY, 0, 1.5)));
    assertEquals(Status.FORFEIT, Orthant.solve(cover(1, 3, 4)).status());
    assertRefused("nothing limits a from above", () -> Orthant.solve(cover(INFINITY, 1, INFINITY)));
  }

  @Test
  void refusesACoefficientOfALaterVariable() {
    ModelBuilder plan = new ModelBuilder("inner");
    Variable tilt = plan.adversary().variable("tilt", 0, 1);
    Variable left = plan.variable("left", 0, 10);
    plan.require("serve", tilt.times(left).atLeast(1));
    assertRefused("tilt multiplies left, which is set later", () -> Orthant.solve(plan.build()));
  }

  @Test
  void boundsAMasterThatOnlySomeScenariosLeaveUnbounded() {
    ModelBuilder plan = new ModelBuilder("bet");
    Variable stake = plan.variable("stake", 0, INFINITY);
    Variable a = plan.adversary().variable("a", 0, 1);
    Variable b = plan.adversary().variable("b", 0, 1);
    plan.adversary().require("budget", a.plus(b).atMost(1));
    Variable loss = plan.variable("loss", 0, INFINITY);
    plan.require("lose", loss.atLeast(stake.times(a.times(2).minus(b.times(3))).minus(6)));
    assertValue(3, 1e-7, Orthant.solve(plan.maximize(stake.minus(loss)).build()));
  }

  @Test
  void refusesIllegalMovesAndDamagedStrategies() throws IOException {
    Model model = PublishedGames.location(false);
    Strategy strategy = Orthant.solve(model).strategy().orElseThrow();
    assertRefused("leaves the uncertainty set", () -> strategy.play(1, 1, 0));
    assertRefused("surge2 cannot be 1.5", () -> strategy.play(0, 0, 1.5));
    assertRefused("whole blocks", () -> strategy.play(0, 0));
    Path file = folder.resolve("plan.json");
    strategy.save(file);
    String text = Files.readString(file);
    Files.writeString(
        file,
        text.replaceFirst(
            "\"first\": ?\\[\"?1", "\"first\": [" + (text.contains("[\"1") ? "\"0" : "0")));
    assertRefused("can break row site0", () -> Orthant.readStrategy(model, file));
  }

  @Test
  void readsAStoredStrategyOfVersionTwo() throws URISyntaxException {
    Path file =
        Path.of(
            Objects.requireNonNull(getClass().getResource("/formats/robust-strategy-2.json"))
                .toURI());
    Strategy strategy = Orthant.readStrategy(PublishedGames.halfBudget(), file);
    double[] play = strategy.play(0.5, 1);
    assertArrayEquals(new double[] {0.5, 0.5, 0.5, 1, 0.5}, play, 1e-9);
  }

  @Test
  void resumesFromAStoredCheckpointOfVersionOne() throws IOException {
    Path sample = Path.of("java/library/src/test/resources/formats/robust-checkpoint-1.json");
    Path file = Files.copy(sample, folder.resolve("stored.json"));
    assertValue(
        33680, 1e-3, Orthant.solve(PublishedGames.location(false), CCG.withCheckpoint(file)));
  }

  /** The integers once stayed fixed for the first bound, so that the game was called lost. */
  @Test
  void aCheckpointWhoseIntegersCannotWinIsOnlyABadStart() throws IOException {
    Path sample = Path.of("java/library/src/test/resources/formats/robust-checkpoint-1.json");
    String closed =
        Files.readString(sample)
            .replaceFirst("\"integers\": ?\\[[^]]*]", "\"integers\": [0, 0, 0]");
    Path file = Files.writeString(folder.resolve("closed.json"), closed);
    assertValue(
        33680, 1e-3, Orthant.solve(PublishedGames.location(false), CCG.withCheckpoint(file)));
  }

  @Test
  void resumesFromACheckpointAndTrustsNothingInIt() throws IOException {
    Model model = PublishedGames.location(false);
    Path file = folder.resolve("search.json");
    AtomicBoolean bounded = new AtomicBoolean();
    Listener stopper =
        new Listener() {
          @Override
          public void progress(Progress progress) {
            bounded.set(true);
          }
        };
    Orthant.solve(
        model, CCG.withCheckpoint(file).withListener(stopper).withCancellation(bounded::get));
    assertTrue(Files.readString(file).contains("orthant-robust-checkpoint"));
    assertValue(33680, 1e-3, Orthant.solve(model, Options.defaults().withCheckpoint(file)));
    Files.writeString(
        file,
        Files.readString(file).replaceFirst("\"scenarios\": ?\\[", "\"scenarios\": [[1, 1, 1],"));
    assertRefused("not a legal play", () -> Orthant.solve(model, CCG.withCheckpoint(file)));
  }
}
