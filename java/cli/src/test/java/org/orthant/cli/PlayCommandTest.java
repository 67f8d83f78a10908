package org.orthant.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.internal.format.json.JsonValue;

class PlayCommandTest {
  private static final String INVENTORY = "examples/inventory.qlp";

  @TempDir Path folder;

  private static JsonValue json(Object... arguments) {
    Invocation run = Invocation.of(arguments);
    assertEquals(0, run.code(), run.err());
    return JsonValue.parse(run.out());
  }

  private static double cost(Path plan, String moves) {
    Object[] words = ("play " + INVENTORY + " PLAN --json " + moves).split(" ", -1);
    words[2] = plan.toString();
    return json(words).get("objective").asDouble();
  }

  @Test
  void aFileOfPlaysCostsWhatEachCostsAlone() {
    Path plan = folder.resolve("plan.json");
    json("solve", INVENTORY, "--strategy", plan, "--json");
    JsonValue all = json("play", INVENTORY, plan, "examples/demands.csv", "--json");
    JsonValue second = all.get("plays").get(1);
    assertEquals("2022", second.get("name").asString());
    assertEquals(
        cost(plan, "demand1=25 demand2=41.5 demand3=12"), second.get("objective").asDouble(), 1e-6);
    double[] costs =
        all.get("plays").asList().stream()
            .mapToDouble(play -> play.get("objective").asDouble())
            .sorted()
            .toArray();
    JsonValue spread = all.get("spread");
    assertEquals(5, spread.get("count").asInt());
    assertEquals(Arrays.stream(costs).sum() / 5, spread.get("mean").asDouble(), 1e-9);
    assertEquals(costs[2], spread.get("median").asDouble());
    assertEquals(0.2 * costs[3] + 0.8 * costs[4], spread.get("p95").asDouble(), 1e-9);
    assertEquals(costs[4], spread.get("max").asDouble());
    assertTrue(
        Invocation.of("play", INVENTORY, plan, "examples/demands.csv").out().contains("2025"));
  }

  @Test
  void nominalNeverSwallowsTheModel() throws IOException {
    Path usual = Files.writeString(folder.resolve("usual.csv"), "demand1,30\n");
    Path wrong = Files.writeString(folder.resolve("wrong.txt"), "demand1,30\ndemand2,99\n");
    double worst = json("solve", INVENTORY, "--json").get("objective").asDouble();
    for (Object[] words :
        new Object[][] {
          {"solve", "--json", "--nominal", INVENTORY},
          {"solve", "--json", INVENTORY, "--nominal"},
          {"solve", "--nominal", "--json", INVENTORY},
          {"solve", "--json", "--nominal=" + usual, INVENTORY},
          {"solve", "--json", "--nominal", usual, INVENTORY}
        }) {
      assertEquals(worst, json(words).get("objective").asDouble(), 1e-4);
    }
    Invocation refused = Invocation.of("solve", INVENTORY, "--nominal=" + wrong);
    assertEquals(2, refused.code());
    assertTrue(refused.err().contains("wrong.txt:2:9: demand2"), refused.err());
  }
}
