package org.orthant.e2e;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.orthant.cli.InProcess;

/** The rows of {@code docs/limits.md} that belong to a command and not to a reader. */
class CommandLimitsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "generate lp --rows 10000 --columns 10001; 2; 100000000",
        "generate lp klee-minty --rows 29; 2; 28",
        "generate qlp examples/diet.lp --universals 100001; 2; 100000",
        "generate bilinear --nx 1001; 2; 1000",
        "generate xor --n 1001; 2; 1000",
        "generate bilinear vicente --nx 20002 --ny 20002; 2; 20000",
        "generate bilinear vicente-dense --nx 202 --ny 202; 2; 200",
        "convert examples/inventory.qlp - --equivalent --size-limit 3; 3; limit",
        "project examples/octahedron.ine --size-limit 3; 3; 3 rows",
        "diagram examples/newsvendor.xadd --size-limit 3; 3; 3 nodes"
      })
  void aCommandNamesTheLimitAndPrintsNoResult(String command, int code, String limit) {
    InProcess run = InProcess.run((Object[]) command.split(" "));
    assertEquals(code, run.code(), run.err());
    assertTrue(run.err().contains(limit), run.err());
    assertEquals("", run.out());
  }

  @Test
  void squaresOfABoard(@TempDir Path folder) throws IOException {
    String row = ".".repeat(100) + "\n";
    Path largest = Files.writeString(folder.resolve("a.txt"), row.repeat(100));
    Path past = Files.writeString(folder.resolve("b.txt"), row.repeat(101));
    assertEquals(0, InProcess.run("game", largest, "--stones", 1).code());
    InProcess refused = InProcess.run("game", past, "--stones", 1);
    assertEquals(2, refused.code());
    assertTrue(refused.err().contains("limit of 10000 squares"), refused.err());
  }

  @Test
  void aGameRefusesABadOutputPathBeforeItReadsThePosition() {
    InProcess run = InProcess.run("game", "missing.txt", "--out", "no/such/folder/a.qlp");
    assertEquals(2, run.code());
    assertFalse(run.err().contains("missing.txt"), run.err());
  }
}
