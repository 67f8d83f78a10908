package org.orthant.internal.qlp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orthant.internal.qlp.Referee.METHODS;
import static org.orthant.internal.qlp.Referee.ONE_THREAD;
import static org.orthant.internal.qlp.Referee.assertNear;
import static org.orthant.internal.qlp.Referee.read;
import static org.orthant.internal.qlp.Referee.solve;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.internal.qlp.form.Care;
import org.orthant.internal.qlp.form.Postsolve;
import org.orthant.internal.qlp.original.StagedModel;
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.policy.QlpStrategy;
import org.orthant.internal.qlp.verify.RationalEquivalent;
import org.orthant.internal.qlp.verify.VerifiedBounds;
import org.orthant.internal.run.Run;
import org.orthant.internal.run.Warnings;
import org.orthant.internal.solve.Solvers;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.model.Strategy;
import org.orthant.run.InputException;
import org.orthant.run.Listener;
import org.orthant.run.Options;

/** Models and files that once gave a wrong answer or none, and the checks that now catch them. */
class QlpFaultsTest {
  /** Buying 6 and then the rest at 3 each costs 6 + 3 * 4 = 18. */
  private static final String PURCHASE =
      """
      MINIMIZE early + 3 late
      SUBJECT TO
       need: early + late - demand >= 0
      BOUNDS
       early <= 6
       late <= 5
       2 <= demand <= 10
      EXISTS early late
      ALL demand
      ORDER early demand late
      END
      """;

  @TempDir Path folder;

  @Test
  void aPenaltyInAnEqualityDoesNotDrownTheOtherCosts() {
    Model model =
        read(
            """
            MINIMIZE 0.03 y + 100000000 over
            SUBJECT TO
             - 4 x + 7 y - over = 30
            BOUNDS
             5 <= x <= 30
             y <= 100
             over >= 0
             u <= 1
            EXISTS x y over
            ALL u
            ORDER x u y over
            END
            """);
    METHODS.forEach(method -> QlpNumericsTest.assertRight(model, method, 0.03 * 50 / 7));
  }

  @Test
  void looseSidesDoNotHideASmallMove() {
    Model model =
        read(
            """
            MINIMIZE 10 x + 500 p
            SUBJECT TO
             0.05 x + 0.02 y >= 0.3
             4 y + 0.9 u - p <= 12
             20 p + x <= 1000000000
             0.4 p + y <= 1000000000
             70 p - y <= 1000000000000
            BOUNDS
             x <= 9
             y >= 0
             p >= 0
             u <= 1
            EXISTS x y p
            ALL u
            ORDER x y u p
            END
            """);
    for (String method : METHODS) {
      QlpNumericsTest.assertRight(model, method, 48.9);
      double[] play =
          solve(model, ONE_THREAD.withMethod(method)).strategy().orElseThrow().play(0.006);
      assertTrue(model.rows().activity(1, play) <= 12 + 1e-12, method);
    }
  }

  /** These games are too long for the twin, so it solves the scenarios that the answer lists. */
  @Test
  void longInventoriesWithAPenaltyAreRight() {
    for (int seed = 0; seed < 12; seed++) {
      Model model = HarshQlps.inventory(seed, seed < 4 ? 8 : 24, 1e9);
      String method = seed < 4 ? METHODS.get(seed) : "auto";
      Result result = solve(model, ONE_THREAD.withMethod(method));
      assertEquals(Status.OPTIMAL, result.status(), model.name());
      double objective = result.objective().orElseThrow();
      double cost = RationalTwin.cost(model, Referee.scenarios(result));
      assertNear(model.sense().sign() * cost, objective, model.name());
      if (seed < 4) {
        Referee.assertAchieves(result.strategy().orElseThrow(), objective, model.name());
      }
    }
  }

  @Test
  void falseClaimsGiveNoVerdictAndRationalsThenDecide() {
    StagedModel staged = new StagedModel(read(PURCHASE));
    try (Run run = Run.start(ONE_THREAD);
        VerifiedBounds bounds = new VerifiedBounds(staged, run)) {
      bounds.offerStrategy(buying(staged, 4), 18, List.of());
      assertEquals(Double.POSITIVE_INFINITY, bounds.upper(), "4 + 5 cannot meet 10");
      bounds.offerStrategy(buying(staged, 5), 18, List.of());
      assertEquals(20, bounds.upper());
      bounds.offerScenarios(List.of(new BitSet()), 20);
      assertEquals(2, bounds.lower());
      bounds.offerRay(new double[] {0, 0, -1});
      assertEquals(Status.LIMIT, bounds.status());
      RationalEquivalent.solve(bounds, run);
      assertEquals(Status.OPTIMAL, bounds.status());
      assertEquals(18, bounds.upper());
    }
  }

  @Test
  void rationalsGenerateTheScenariosOfALargerGame() {
    Model model = RandomQlps.elastic(2, 1, 9, 3);
    StagedModel staged = new StagedModel(model);
    assertTrue(!staged.isSmall());
    try (Run run = Run.start(ONE_THREAD);
        VerifiedBounds bounds = new VerifiedBounds(staged, run)) {
      RationalEquivalent.solve(bounds, run);
      assertEquals(Status.OPTIMAL, bounds.status());
      assertNear(solve(model, ONE_THREAD).objective().orElseThrow(), bounds.upper(), "rationals");
    }
  }

  private static QlpStrategy buying(StagedModel staged, double early) {
    return new QlpStrategy(staged, new Plan.Move(0, new double[] {early}, Plan.RECOURSE));
  }

  @Test
  void playRefusesAnEditedStrategy() throws IOException {
    Model model = read(PURCHASE);
    Path file = folder.resolve("plan.json");
    buying(new StagedModel(model), 6).save(file);
    String text = Files.readString(file);
    assertEquals(18, model.objectiveAt(Solvers.readStrategy(model, file).play(10)));

    Files.writeString(file, text.replace("[6", "[3"));
    Strategy tooLittle = Solvers.readStrategy(model, file);
    String message = assertThrows(InputException.class, () -> tooLittle.play(10)).getMessage();
    assertTrue(message.contains("row need"), message);

    Files.writeString(file, text.replace("[6", "[7"));
    Strategy tooMuch = Solvers.readStrategy(model, file);
    message = assertThrows(InputException.class, tooMuch::play).getMessage();
    assertTrue(message.contains("early outside its bounds"), message);
  }

  @Test
  void anEditedCheckpointChangesNoAnswer() throws IOException {
    Model model = RandomQlps.elastic(5, 2, 2, 5);
    Path file = folder.resolve("checkpoint.json");
    List<String> warnings = new ArrayList<>();
    Listener listener = Warnings.into(warnings);
    Options options = ONE_THREAD.withMethod("nbd").withCheckpoint(file).withListener(listener);
    double value = solve(model, options).objective().orElseThrow();
    String saved = Files.readString(file);
    assertNear(value, solve(model, options).objective().orElseThrow(), "unedited");
    assertEquals(List.of(), warnings);
    for (String version : List.of("\"version\":1", "\"version\":2")) {
      for (String member : List.of("value", "upper")) {
        String edited = saved.replaceAll("\"" + member + "\":[^,]*", "\"" + member + "\":-900");
        assertNotEquals(saved, edited);
        Files.writeString(file, edited.replace("\"version\":2", version));
        assertNear(value, solve(model, options).objective().orElseThrow(), version + member);
      }
    }
    assertEquals(3, warnings.size(), "a false cut in version 1 shows only in the final check");
  }

  /** Copying the row for each column that leaves it would take sixteen times the memory. */
  @Test
  void presolveAllocatesInProportionToALongRow() {
    assertTrue(presolveBytes(8000) < 6 * presolveBytes(2000));
  }

  private static long presolveBytes(int items) {
    Model model = HarshQlps.knapsack(items);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (Run run = Run.start(ONE_THREAD)) {
      long before = threads.getCurrentThreadAllocatedBytes();
      assertTrue(Postsolve.of(model, Care.USUAL, run).game().size() < 0.6 * items);
      return threads.getCurrentThreadAllocatedBytes() - before;
    }
  }
}
