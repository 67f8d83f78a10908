package org.orthant.internal.qip.dep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.Orthant;
import org.orthant.internal.format.ModelFormat;
import org.orthant.internal.format.stored.Fingerprint;
import org.orthant.internal.generate.RandomLps;
import org.orthant.internal.generate.RandomQlps;
import org.orthant.internal.qip.Enumeration;
import org.orthant.internal.qip.RandomGames;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Options;

class EquivalentWriterTest {
  @Test
  void theEquivalentHasTheValueOfTheGame(@TempDir Path folder) {
    int compared = 0;
    for (int seed = 0; seed < 150; seed++) {
      Model game = RandomGames.any(seed);
      Enumeration.Value value = Enumeration.solve(game);
      if (value.status() == Status.FORFEIT || !DeterministicEquivalent.isPolyhedral(game)) {
        continue;
      }
      try {
        Model byRows = equivalent(game, folder.resolve("e.lp"), Options.defaults());
        Model byColumns = equivalent(game, folder.resolve("e.mps"), Options.defaults());
        assertEquals(Fingerprint.of(byRows), Fingerprint.of(byColumns));
        Result result = Orthant.solve(byRows);
        assertEquals(value.status(), result.status(), "seed " + seed);
        assertEquals(value.objective().doubleValue(), result.objective().orElse(0), 1e-6);
        compared++;
      } catch (InputException e) {
        assertTrue(String.valueOf(e.getMessage()).contains("set is empty"), e.getMessage());
      }
    }
    assertTrue(compared > 50, "compared " + compared);
  }

  @Test
  void columnsAreCopiedOnlyForTheirHistories(@TempDir Path folder) {
    Model equivalent = equivalent(qlp(4), folder.resolve("e.mps"), Options.defaults());
    assertEquals(2 + 2 * 4 + 2 * 16 + 1, equivalent.columns().count());
    assertEquals("x1", equivalent.columns().name(0));
  }

  @Test
  void aLimitLeavesNoFile(@TempDir Path folder) {
    Path path = folder.resolve("e.mps");
    Options hurried = Options.defaults().withTimeLimit(Duration.ZERO);
    assertThrows(LimitException.class, () -> equivalent(qlp(64), path, Options.defaults()));
    assertThrows(LimitException.class, () -> equivalent(qlp(20), path, hurried));
    assertFalse(Files.exists(path));
  }

  private static Model qlp(int universals) {
    return RandomQlps.of(RandomLps.uniform(3, 6, 0), RandomQlps.Recipe.LOOSE, universals, 2, 0);
  }

  private static Model equivalent(Model game, Path path, Options options) {
    try (Run run = Run.start(options)) {
      EquivalentWriter.write(game, path, ModelFormat.forWriting(path.toString()), run);
    }
    return Orthant.read(path);
  }
}
