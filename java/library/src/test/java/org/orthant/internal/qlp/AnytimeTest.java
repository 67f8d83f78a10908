package org.orthant.internal.qlp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orthant.internal.qlp.Referee.METHODS;
import static org.orthant.internal.qlp.Referee.ONE_THREAD;
import static org.orthant.internal.qlp.Referee.assertNear;
import static org.orthant.internal.qlp.Referee.solve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.internal.qlp.state.Bracket;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.run.InputException;
import org.orthant.run.Listener;
import org.orthant.run.Options;
import org.orthant.run.Progress;

/** Stops searches at reproducible moments, and resumes them. */
class AnytimeTest {
  private static final Model GAME = RandomQlps.elastic(5, 2, 3, 6);
  private static final double VALUE = PlainEquivalent.cost(GAME, PlainEquivalent.corners(GAME));

  @TempDir Path folder;

  @Test
  void boundsAndStrategyAreValidWhereverTheRunStops() {
    for (String method : METHODS) {
      for (int reports : new int[] {0, 1, 3, 6}) {
        Result result = stopAfter(reports, GAME, ONE_THREAD.withMethod(method));
        assertTrue(reports > 0 || result.status() == Status.LIMIT, method);
        assertTrue(result.bound().orElse(VALUE) <= VALUE + 1e-6, method);
        assertEquals(result.objective().isPresent(), result.strategy().isPresent(), method);
        result
            .strategy()
            .ifPresent(s -> Referee.assertAchieves(s, result.objective().orElseThrow(), method));
      }
    }
  }

  @Test
  void runsTooShortByThemselvesFinishFromTheirCheckpoint() {
    for (String method : List.of("auto", "ab-nbd")) {
      Options options = ONE_THREAD.withMethod(method).withCheckpoint(folder.resolve(method));
      Result result = stopAfter(method.equals("auto") ? 5 : 2, GAME, options);
      assertEquals(Status.LIMIT, result.status(), method);
      for (int runs = 1; result.status() == Status.LIMIT; runs++) {
        assertTrue(runs < 30, method);
        double bound = result.bound().orElseThrow();
        result = stopAfter(6, GAME, options);
        assertTrue(result.bound().orElseThrow() >= bound - 1e-9, method);
      }
      assertNear(VALUE, result.objective().orElseThrow(), method);
      assertNear(VALUE, PlainEquivalent.cost(GAME, Referee.scenarios(result)), method);
      Referee.assertAchieves(result.strategy().orElseThrow(), VALUE, method);
    }
  }

  @Test
  void aProofUnderWayIsResumed() throws IOException {
    Model model = RandomQlps.elastic(1, 1, 18, 30);
    Path file = folder.resolve("checkpoint.json");
    Options options = ONE_THREAD.withCheckpoint(file);
    Result result = stopAfter(5, model, options);
    for (int reports = 6; !Files.readString(file).contains("\"open\":[["); reports++) {
      assertEquals(Status.LIMIT, result.status());
      result = stopAfter(reports, model, options);
    }

    result = solve(model, options);
    double objective = result.objective().orElseThrow();
    assertEquals(Status.OPTIMAL, result.status());
    assertNear(PlainEquivalent.cost(model, Referee.scenarios(result)), objective, "resumed");
    for (double[] scenario : Referee.scenarios(result)) {
      assertTrue(
          model.objectiveAt(result.strategy().orElseThrow().play(scenario)) < objective + 1e-5);
    }
  }

  @Test
  void aCheckpointOfAnotherModelIsRefusedAndKept() throws IOException {
    Path file = folder.resolve("checkpoint.json");
    stopAfter(5, GAME, ONE_THREAD.withCheckpoint(file));
    String saved = Files.readString(file);
    Model other = RandomQlps.elastic(4, 2, 3, 6);
    Exception refusal =
        assertThrows(InputException.class, () -> solve(other, ONE_THREAD.withCheckpoint(file)));
    assertTrue(refusal.getMessage().contains("another model"), refusal.getMessage());
    assertEquals(saved, Files.readString(file));
  }

  @Test
  void aCheckpointFromAnotherPresolveStillGivesItsScenarios() throws IOException {
    Path file = folder.resolve("checkpoint.json");
    solve(GAME, ONE_THREAD.withCheckpoint(file));
    Files.writeString(file, Files.readString(file).replace("\"game\":\"", "\"game\":\"other"));
    Result result = stopAfter(1, GAME, ONE_THREAD.withCheckpoint(file));
    assertEquals(Status.LIMIT, result.status());
    assertNear(VALUE, result.bound().orElseThrow(), "the first bound");
  }

  /** Stops a run at its n-th report of progress, not counting those that the clock prompts. */
  private static Result stopAfter(int reports, Model model, Options options) {
    AtomicInteger left = new AtomicInteger(reports);
    AtomicReference<Run> running = new AtomicReference<>();
    Listener stopper =
        new Listener() {
          @Override
          public void progress(Progress progress) {
            if (!progress.source().equals(Bracket.PULSE) && left.decrementAndGet() == 0) {
              running.get().stop();
            }
          }
        };
    try (Run run = Run.start(options.withListener(stopper))) {
      running.set(run);
      if (reports == 0) {
        run.stop();
      }
      return QlpSolver.solve(model, run).toResult(model, run);
    }
  }
}
