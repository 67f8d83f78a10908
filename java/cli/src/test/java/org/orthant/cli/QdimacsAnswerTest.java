package org.orthant.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QdimacsAnswerTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "p cnf 7 3|e 7 2 0|a 1 0|7 1 0|-2 1 0|7 -2 0, 10, s cnf 1 7 3|V 7 0|V -2 0",
    "p cnf 2 2|a 2 0|e 1 0|1 -2 0|-1 -2 0, 20, s cnf 0 2 2|V 2 0",
    "p cnf 2 2|a 2 0|e 1 0|1 -2 0|-1 2 0, 10, s cnf 1 2 2",
    "p cnf 2 2|e 1 0|a 2 0|1 -2 0|-1 2 0, 20, s cnf 0 2 2",
    "p cnf 0 0, 10, s cnf 1 0 0"
  })
  void theWinnerOfTheOutermostBlockShowsItsMove(String text, int code, String answer)
      throws IOException {
    Path file = Files.writeString(folder.resolve("f.qdimacs"), text.replace('|', '\n'));
    Invocation run = Invocation.of("solve", file, "--qdimacs");
    assertEquals(answer, String.join("|", run.out().lines().toList()));
    assertEquals(code, run.code());
    assertEquals(0, Invocation.of("solve", file).code());
  }

  @Test
  void otherModelsAndJsonAreRefused() {
    Invocation game = Invocation.of("solve", "examples/supplier.qlp", "--qdimacs");
    assertEquals(2, game.code());
    assertTrue(game.err().contains("is not a QDIMACS formula"), game.err());
    assertEquals(2, Invocation.of("solve", "examples/guard.qdimacs", "--qdimacs", "--json").code());
  }
}
