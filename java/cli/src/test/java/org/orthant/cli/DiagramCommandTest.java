package org.orthant.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.internal.format.json.JsonValue;

class DiagramCommandTest {
  private static final String NEWSVENDOR = "examples/newsvendor.xadd";

  private static String output(Object... arguments) {
    Invocation run = Invocation.of(arguments);
    assertEquals(0, run.code(), run.err());
    return run.out();
  }

  @Test
  void maximisesOutAndEvaluates() {
    assertEquals(
        "90\n200\n",
        output(
            "diagram",
            NEWSVENDOR,
            "--maximize",
            "order",
            "--at",
            "demand=30,rain=false",
            "--at",
            "demand=150,rain=1"));
  }

  @Test
  void integratesAfterSubstituting() {
    assertEquals(
        "% orthant-xadd 1\n([50])\n",
        output(
            "diagram",
            NEWSVENDOR,
            "--set",
            "order=10",
            "--set",
            "rain=0",
            "--integrate",
            "demand=0:10"));
  }

  @Test
  void solvesADiagramInAProblemFile(@TempDir Path folder) throws IOException {
    String text =
        """
        {"cvariables0": ["x"], "cvariables1": ["y"], "min-values": [-1], "max-values": [2],
         "xadd": "([x >= 0] ([x*y]) ([3*x*y + 1]))"}
        """;
    Path file = Files.writeString(folder.resolve("pieces.json"), text);
    JsonValue minimum =
        JsonValue.parse(output("diagram", file, "--minimum", "--json")).get("minimum");
    assertEquals("-5", minimum.get("exact").asString());
    assertEquals(2, minimum.get("point").get("y").asInt());
  }

  @Test
  void drawsWhatIsLeftOfAModel(@TempDir Path folder) throws IOException {
    output("diagram", "examples/pricing.json", "--out", folder.resolve("pricing.dot"));
    assertTrue(Files.readString(folder.resolve("pricing.dot")).contains("label=\"price >= 1\""));
  }

  @Test
  void aBlowUpExitsWithThreeAndBadInputWithTwo(@TempDir Path folder) {
    Path model = folder.resolve("kernels.lp");
    output("generate", "bilinear", "vicente", "--nx", 40, "--ny", 40, "--out", model);
    assertEquals(3, Invocation.of("diagram", model, "--size-limit", 2000).code());
    assertEquals(2, Invocation.of("diagram", NEWSVENDOR, "--at", "order").code());
  }

  @Test
  void aConvertedProgramKeepsItsOptimum(@TempDir Path folder) {
    for (String option : new String[] {"--milp", "--big-m"}) {
      Path milp = folder.resolve("milp.lp");
      output("convert", "examples/two-teams.lp", milp, option);
      JsonValue result = JsonValue.parse(output("solve", milp, "--json"));
      assertEquals("milp", result.get("kind").asString());
      assertEquals(75, result.get("objective").asDouble(), 1e-6);
    }
  }
}
