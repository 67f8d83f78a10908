package org.orthant.internal.qlp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orthant.internal.qlp.Referee.METHODS;
import static org.orthant.internal.qlp.Referee.ONE_THREAD;
import static org.orthant.internal.qlp.Referee.assertNear;
import static org.orthant.internal.qlp.Referee.solve;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.internal.solve.Solvers;
import org.orthant.model.Model;
import org.orthant.model.Strategy;
import org.orthant.run.InputException;
import org.orthant.run.Listener;
import org.orthant.run.Options;

class StoredFilesTest {
  /** The game of the stored samples. */
  private static final Model GAME = RandomQlps.elastic(8, 2, 2, 4);

  private static final double VALUE = PlainEquivalent.cost(GAME, PlainEquivalent.corners(GAME));

  @TempDir Path folder;

  @Test
  void aSavedStrategyPlaysTheSame() {
    Path file = folder.resolve("plan.json");
    for (String method : METHODS) {
      Strategy strategy = solve(GAME, ONE_THREAD.withMethod(method)).strategy().orElseThrow();
      strategy.save(file);
      double[] moves = {1, 0.25, 0, 0.7};
      assertArrayEquals(strategy.play(moves), Solvers.readStrategy(GAME, file).play(moves));
    }
  }

  @Test
  void opensAStrategyOfVersionOne() throws IOException {
    Referee.assertAchieves(
        Solvers.readStrategy(GAME, sample("qlp-strategy-1.json")), VALUE, "sample");
  }

  @Test
  void opensACheckpointOfVersionOne() throws IOException {
    Path file = sample("qlp-checkpoint-1.json");
    assertNear(
        VALUE, solve(GAME, ONE_THREAD.withCheckpoint(file)).objective().orElseThrow(), "sample");
  }

  @Test
  void opensACheckpointOfVersionTwo() throws IOException {
    Listener strict =
        new Listener() {
          @Override
          public void warning(String message) {
            throw new AssertionError(message);
          }
        };
    Options options = ONE_THREAD.withCheckpoint(sample("qlp-checkpoint-2.json"));
    assertNear(VALUE, solve(GAME, options.withListener(strict)).objective().orElseThrow(), "v2");
  }

  @Test
  void refusesAStrategyThatLooksAheadOrIsBroken() throws IOException {
    Path file = sample("qlp-strategy-1.json");
    String text = Files.readString(file);
    Map<String, String> faults =
        Map.of(
            text.replaceFirst("\"split\",[23]", "\"split\",7"), "not yet asked for",
            text.replaceFirst("\"move\",\\[", "\"move\",[0,"), "expected 2 numbers",
            text.replaceFirst("\"nodes\":\\[", "\"nodes\":[[\"solve\"],"), "cannot stand here",
            text.replace("\"version\":1", "\"version\":99"), "newer Orthant");
    for (Map.Entry<String, String> fault : faults.entrySet()) {
      Files.writeString(file, fault.getKey());
      String message =
          assertThrows(InputException.class, () -> Solvers.readStrategy(GAME, file)).getMessage();
      assertTrue(message.contains(fault.getValue()), message);
    }
  }

  @Test
  void refusesMovesThatAreNotLegal() {
    Strategy strategy = solve(GAME, ONE_THREAD).strategy().orElseThrow();
    assertThrows(InputException.class, () -> strategy.play(1));
    assertThrows(InputException.class, () -> strategy.play(1, 1.5));
    assertThrows(InputException.class, () -> strategy.play(1, Double.NaN));
    assertThrows(InputException.class, () -> strategy.play(0, 0, 0, 0, 0));
  }

  private Path sample(String name) throws IOException {
    Path copy = folder.resolve(name);
    try (InputStream in = StoredFilesTest.class.getResourceAsStream("/formats/" + name)) {
      Files.copy(in, copy);
    }
    return copy;
  }
}
