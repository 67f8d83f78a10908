package org.orthant.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckCommandTest {
  private static final Path SAMPLES = Path.of("java/cli/src/test/resources/formats/certificate-1");
  private static final Path LP = SAMPLES.resolve("model.lp");

  private static void assertOutput(int code, String text, Invocation run) {
    assertEquals(code, run.code(), run.toString());
    assertTrue((run.out() + run.err()).contains(text), run.toString());
  }

  @Test
  void theFirstVersionStillOpens() {
    for (String kind : List.of("lp", "qlp", "qip", "label")) {
      Path model = kind.equals("label") ? LP : SAMPLES.resolve("model." + kind);
      assertOutput(0, "accepted", Invocation.of("check", model, SAMPLES.resolve(kind + ".json")));
    }
  }

  @Test
  void onlyADualPathNeedsTheSecondVersionOfALabel(@TempDir Path folder) throws IOException {
    Path sample = SAMPLES.resolveSibling("certificate-2").resolve("dual.json");
    assertOutput(
        0, "legal dual pivots", Invocation.of("check", sample.resolveSibling("model.lp"), sample));
    Path file = folder.resolve("c.json");
    Invocation.of("label", LP, "--simplex", "dual", "--certificate", file);
    assertTrue(Files.readString(file).contains("\"version\":2"));
    Invocation.of("label", LP, "--certificate", file);
    assertTrue(Files.readString(file).contains("\"version\":1"));
  }

  @Test
  void storedEvidenceOnStatesAndPartsStillOpens() {
    for (String kind : List.of("states", "parts")) {
      Path sample = SAMPLES.resolveSibling("certificate-2").resolve(kind + ".json");
      Path model = sample.resolveSibling(kind + ".qlp");
      assertOutput(0, kind, Invocation.of("check", model, sample, "--complete"));
    }
  }

  @Test
  void whatSolveAndLabelWriteIsAccepted(@TempDir Path folder) {
    Path file = folder.resolve("c.json");
    assertEquals(0, Invocation.of("solve", LP, "--certificate", file).code());
    assertOutput(0, "\"complete\":true", Invocation.of("check", LP, file, "--json", "--complete"));
    assertEquals(0, Invocation.of("label", LP, "--certificate", file).code());
    assertOutput(0, "not proved that no path is shorter", Invocation.of("check", LP, file));
    assertOutput(1, "rejected", Invocation.of("check", LP, file, "--complete"));
  }

  @Test
  void aFalseCertificateIsRejectedAndAnUnreadableOneIsBadInput(@TempDir Path folder)
      throws IOException {
    Path sample = SAMPLES.resolve("lp.json");
    assertOutput(1, "another model", Invocation.of("check", SAMPLES.resolve("model.qlp"), sample));
    String text = Files.readString(sample);
    Path file = folder.resolve("c.json");
    Files.writeString(file, text.replace("\"11\"", "\"12\""));
    assertOutput(1, "misses the claim", Invocation.of("check", LP, file));
    Files.writeString(file, text.replace("\"version\":1", "\"version\":3"));
    assertOutput(2, "newer Orthant", Invocation.of("check", LP, file));
    Files.writeString(file, text.substring(0, text.length() / 2));
    assertOutput(2, "c.json:1:", Invocation.of("check", LP, file));
  }
}
