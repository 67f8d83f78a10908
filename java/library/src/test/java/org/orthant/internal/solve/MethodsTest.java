package org.orthant.internal.solve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.internal.format.ModelFiles;
import org.orthant.internal.format.text.TextSource;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.Listener;
import org.orthant.run.Options;

class MethodsTest {
  private static final String GAME =
      "min\n x\nst\n x - u >= 1\nbounds\n x <= 5\n u <= 1\n%sexists\n x\nall\n u\norder\n u x\nend\n";
  private static final Model QLP = read(GAME.formatted(""));
  private static final Model QIP = read(GAME.formatted("generals\n x u\n"));

  @Test
  void refusesAMethodOfAnotherStructure() {
    Options search = Options.defaults().withMethod("search");
    assertEquals(2, Solvers.solve(QIP, search).objective().orElseThrow());
    assertEquals(
        "there is no method 'search' for a QLP; use auto, dep, nbd, ab-nbd, rddp, elimination",
        assertThrows(InputException.class, () -> Solvers.solve(QLP, search)).getMessage());
  }

  @Test
  void eachStrategyFileFindsItsReader(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("strategy.json");
    for (String method : new String[] {"elimination", "nbd", "search"}) {
      Model game = method.equals("search") ? QIP : QLP;
      Solvers.solve(game, Options.defaults().withMethod(method))
          .strategy()
          .orElseThrow()
          .save(file);
      assertEquals(Map.of("x", 2.0), Solvers.readStrategy(game, file).respond(Map.of("u", 1)));
      assertRefused(game == QIP ? QLP : QIP, file, "another model");
    }
    Files.writeString(file, Files.readString(file).replace("\"qip\"", "\"chess\""));
    assertRefused(QIP, file, "no strategy of this kind");
    assertRefused(QIP, Files.writeString(file, "[]"), "not an orthant-strategy file");
  }

  private static void assertRefused(Model game, Path file, String cause) {
    String message =
        assertThrows(InputException.class, () -> Solvers.readStrategy(game, file)).getMessage();
    assertTrue(message.contains(cause), message);
  }

  private static Model read(String text) {
    return ModelFiles.read(TextSource.of("game.qlp", text), Listener.SILENT);
  }
}
