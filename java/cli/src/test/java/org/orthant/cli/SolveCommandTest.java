package org.orthant.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.internal.format.json.JsonValue;

class SolveCommandTest {
  private static final String INVENTORY = "examples/inventory.qlp";

  @TempDir Path folder;

  @Test
  void jsonHasThePromisedFields() {
    Invocation run = Invocation.of("solve", INVENTORY, "--json");
    JsonValue json = JsonValue.parse(run.out());
    assertEquals(0, run.code());
    assertEquals(1, run.out().lines().count());
    assertEquals(
        List.of(
            "model",
            "kind",
            "sense",
            "status",
            "objective",
            "bound",
            "method",
            "values",
            "play",
            "stats"),
        List.copyOf(json.asMap().keySet()));
    assertEquals(
        List.of("seconds", "lp_solves", "nodes"), List.copyOf(json.get("stats").asMap().keySet()));
    assertEquals("qlp", json.get("kind").asString());
    assertEquals(70, json.get("values").get("order1").asDouble(), 1e-6);
  }

  @Test
  void aQipStartsFromItsOwnSolutionFileAndHeedsACutoff() throws IOException {
    String game = "examples/supplier.qlp";
    Path solution = folder.resolve("supplier.sol");
    assertEquals(0, Invocation.of("solve", game, "--solution", solution).code());
    Invocation again = Invocation.of("solve", game, "--start", solution, "--cutoff", 26, "--json");
    assertEquals(26, JsonValue.parse(again.out()).get("objective").asDouble());
    assertFalse(again.err().contains("not used"), again.err());

    Invocation cutOff = Invocation.of("solve", game, "--cutoff", 20, "--json");
    assertEquals(3, cutOff.code());
    assertTrue(JsonValue.parse(cutOff.out()).get("bound").asDouble() > 20);
    assertTrue(cutOff.err().contains("no strategy is as good as the cutoff"), cutOff.err());

    Files.writeString(solution, "# a note\nnobody 1\n");
    Invocation bad = Invocation.of("solve", game, "--start", solution);
    assertEquals(2, bad.code());
    assertTrue(bad.err().contains("supplier.sol:2") && bad.err().contains("nobody"), bad.err());
  }

  @Test
  void theSolutionFileHasValuesDualsAndReducedCosts() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("a.lp"), "max\n 3 x + y\nst\n cap: 2 x + 4 y <= 10\nend\n");
    Path solution = folder.resolve("a.sol");
    assertEquals(0, Invocation.of("solve", model, "--solution", solution).code());
    assertEquals(
        """
        # status optimal
        # objective 15.0
        # bound 15.0
        # orthant-solution 1
        # values
        x 5.0
        y 0.0
        # duals
        cap 1.5
        # reduced costs
        x 0.0
        y -5.0
        """,
        Files.readString(solution));
  }

  @Test
  void aLimitExitsWithThree() {
    Invocation run = Invocation.of("solve", INVENTORY, "--json", "--time-limit", 0);
    assertEquals(3, run.code());
    assertEquals("limit", JsonValue.parse(run.out()).get("status").asString());
  }

  @Test
  void misuseExitsWithTwoBeforeAnyWork() {
    for (List<String> options :
        List.of(
            List.of("--method", "search"),
            List.of("--gap", "-1"),
            List.of("--threads", "0"),
            List.of("--time-limit", "NaN"),
            List.of("--report", "no/such/folder/page.html"),
            List.of("--solution", "no/such/folder/plan.sol"))) {
      Invocation run = Invocation.of("solve", INVENTORY, options.get(0), options.get(1));
      assertEquals(2, run.code(), options.toString());
      assertEquals("", run.out());
      assertTrue(run.err().startsWith("error: "), run.err());
      assertFalse(run.err().contains("\tat "), run.err());
    }
  }

  @Test
  void aStoredStrategyAnswersMovesWithinItsGuarantee() {
    for (String method : List.of("auto", "dep", "ab-nbd", "elimination")) {
      Path plan = folder.resolve(method + ".json");
      Invocation solved =
          Invocation.of("solve", INVENTORY, "--json", "--method", method, "--strategy", plan);
      Invocation played =
          Invocation.of(
              "play", INVENTORY, plan, "demand1=25", "demand2=61.5", "demand3=40", "--json");
      assertTrue(
          JsonValue.parse(played.out()).get("objective").asDouble()
              <= JsonValue.parse(solved.out()).get("objective").asDouble() + 1e-6);
      assertEquals(2, Invocation.of("play", INVENTORY, plan, "demand1=99").code());
      assertEquals(2, Invocation.of("play", INVENTORY, plan, "demand2=40").code());
      assertEquals(2, Invocation.of("play", "examples/first-moves.qlp", plan).code());
    }
  }
}
