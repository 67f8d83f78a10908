package org.orthant.internal.qip;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.orthant.Orthant;
import org.orthant.internal.qip.Enumeration.Value;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.InputException;
import org.orthant.run.Listener;
import org.orthant.run.Options;
import org.orthant.run.Progress;

/** Tests the first move to start from, and the cutoff. */
class StartAndCutoffTest {
  private static final int GAMES = Integer.getInteger("orthant.games", 1000) / 2;

  /** The first move x costs 12 - x, and x = 5 is not legal. */
  private static final Model LADDER =
      ShapedGames.parse(
          "MIN;x+2y;ST;x+y-u>=5;x<=4;BOUNDS;0<=x<=5;0<=y<=9;BINARIES;u;GENERALS;x y;EXISTS;x y;ALL;u;ORDER;x u y");

  private final List<String> warnings = new ArrayList<>();
  private final List<Progress> log = new ArrayList<>();
  private final Options options =
      Options.defaults()
          .withListener(
              new Listener() {
                @Override
                public void warning(String message) {
                  warnings.add(message);
                }

                @Override
                public void progress(Progress progress) {
                  log.add(progress);
                }
              });

  @Test
  void noStartChangesTheValue() {
    for (long seed = 0; seed < GAMES; seed++) {
      Model model = RandomGames.any(seed);
      Columns columns = model.columns();
      SplittableRandom random = new SplittableRandom(seed);
      Map<String, Integer> start = new HashMap<>();
      for (int j = 0; j < columns.count(); j++) {
        int lower = (int) columns.lower().get(j);
        start.put(columns.name(j), random.nextInt(lower, (int) columns.upper().get(j) + 1));
      }
      String method = seed % 4 == 0 ? "ab-nbd" : "auto";
      Answer answer = solve(model, options.withStart(start).withMethod(method));
      Enumeration.assertAgrees(model, answer, "seed " + seed);
    }
    assertTrue(log.stream().filter(step -> step.source().equals("start")).count() > GAMES / 10);
  }

  @Test
  void aCutoffHidesOnlyWorseStrategies() {
    int cutOff = 0;
    for (long seed = 0; seed < GAMES; seed++) {
      Model model = RandomGames.integer(seed);
      Value value = Enumeration.solve(model);
      int sign = model.sense().sign();
      double optimum = value.objective().doubleValue();
      double cutoff = optimum + (seed % 7 - 3) / 2.0;
      Answer answer = solve(model, options.withCutoff(cutoff));
      if (answer.status() != Status.LIMIT) {
        Enumeration.assertAgrees(model, answer, "seed " + seed);
        continue;
      }
      cutOff++;
      assertTrue(sign * answer.bound() > sign * cutoff, "seed " + seed);
      assertTrue(
          value.status() == Status.INFEASIBLE
              || (value.status() == Status.OPTIMAL && sign * optimum >= sign * answer.bound()),
          "seed " + seed);
    }
    assertTrue(cutOff > GAMES / 20, cutOff + " games were cut off");
    assertEquals(cutOff, warnings.stream().filter(text -> text.contains("cutoff")).count());
  }

  @Test
  void theStartIsTheFirstIncumbent() {
    assertEquals(8, solve(LADDER, options.withStart(Map.of("x", 1))).objective());
    List<Progress> fromStart =
        log.stream().takeWhile(step -> step.source().equals("start")).toList();
    assertFalse(fromStart.isEmpty());
    assertEquals(11, fromStart.get(fromStart.size() - 1).objective().orElseThrow());
  }

  @Test
  void anIllegalStartIsNotedAndABadOneRefused() {
    assertEquals(8, solve(LADDER, options.withStart(Map.of("x", 5))).objective());
    assertEquals(List.of("the start is not used: the move is not legal"), warnings);
    assertThrows(InputException.class, () -> solve(LADDER, options.withStart(Map.of("y", 1))));
    assertThrows(
        InputException.class, () -> solve(LADDER, options.withStart(Map.of("x", 1, "w", 1))));
    assertThrows(InputException.class, () -> options.withCutoff(Double.NaN));
    Model continuous =
        ShapedGames.parse("MIN;x;ST;x-u>=0;BOUNDS;0<=x<=1;0<=u<=1;EXISTS;x;ALL;u;ORDER;u x");
    assertThrows(InputException.class, () -> Orthant.solve(continuous, options.withCutoff(1)));
  }

  private static Answer solve(Model model, Options options) {
    try (Run run = Run.start(options)) {
      return QipSolver.solve(model, run);
    }
  }
}
