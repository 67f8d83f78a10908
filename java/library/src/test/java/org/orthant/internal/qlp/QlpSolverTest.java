package org.orthant.internal.qlp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orthant.internal.qlp.Referee.METHODS;
import static org.orthant.internal.qlp.Referee.ONE_THREAD;
import static org.orthant.internal.qlp.Referee.assertNear;
import static org.orthant.internal.qlp.Referee.read;
import static org.orthant.internal.qlp.Referee.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.orthant.internal.run.Warnings;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.run.InputException;
import org.orthant.run.Listener;
import org.orthant.run.Options;

class QlpSolverTest {
  private static final String EXAMPLE_1 =
      """
      %s x1
      SUBJECT TO
       x1 + x2 <= 6
       x2 - x1 <= 0
      BOUNDS
       1 <= x1 <= 6
       1 <= x2 <= 2
      EXISTS x1
      ALL x2
      ORDER x1 x2
      END
      """;

  private static final String EXAMPLE_2 =
      """
      %s x1
      SUBJECT TO
       - x2 - x3 <= -1
       - x1 + x2 + x3 <= 1
       2 x1 + 2 x2 <= 3
      BOUNDS
       0 <= x1 <= 1
       0 <= x2 <= 1
       0 <= x3 <= 1
      EXISTS x1 x3
      ALL x2
      ORDER x1 x2 x3
      END
      """;

  private static final String ADVERSARY_FIRST =
      """
      MINIMIZE - x1 - 2 x2
      SUBJECT TO
       x1 + x2 <= 1
      BOUNDS
       0 <= x1 <= %s
       0 <= x2 <= 1
      EXISTS x2
      ALL x1
      ORDER x1 x2
      END
      """;

  @Test
  void solvesThePapersExamples() {
    assertValue(2, EXAMPLE_1.formatted("MINIMIZE"));
    assertValue(4, EXAMPLE_1.formatted("MAXIMIZE"));
    assertValue(0, EXAMPLE_2.formatted("MINIMIZE"));
    assertValue(0.5, EXAMPLE_2.formatted("MAXIMIZE"));
    assertValue(-1, ADVERSARY_FIRST.formatted("1"));
  }

  @Test
  void theWorstReplyNeedNotBeTheOneThatCostsMost() {
    Result result = solve(read(ADVERSARY_FIRST.formatted("1")), ONE_THREAD);
    assertEquals(Map.of("x1", 1.0, "x2", 0.0), result.play());
    assertEquals(List.of(Map.of("x1", 1.0)), result.scenarios());
  }

  @Test
  void refusesAnUnboundedUniversalVariable() {
    Model model = read(ADVERSARY_FIRST.formatted("+inf"));
    String message =
        assertThrows(InputException.class, () -> solve(model, ONE_THREAD)).getMessage();
    assertTrue(message.contains("x1 is unbounded"), message);
  }

  @Test
  void onlyAutoTakesSixtyFourUniversalVariables() {
    Model model = tracking(64);
    for (String method : List.of("dep", "nbd", "ab-nbd")) {
      Options options = ONE_THREAD.withMethod(method);
      String message = assertThrows(InputException.class, () -> solve(model, options)).getMessage();
      assertTrue(message.contains("2^64") && message.contains("--method auto"), message);
    }
    Result result = solve(model, ONE_THREAD);
    assertNear(64, result.objective().orElseThrow(), "each of 64 misses by one");
    assertTrue(result.lpSolves() < 100);
  }

  @Test
  void threadsChangeNothing() {
    Model model = RandomQlps.elastic(3, 2, 4, 6);
    for (String method : List.of("auto", "nbd", "ab-nbd")) {
      Result one = solve(model, ONE_THREAD.withMethod(method));
      Result three = solve(model, ONE_THREAD.withMethod(method).withThreads(3));
      assertEquals(one.objective(), three.objective(), method);
      assertEquals(one.bound(), three.bound(), method);
      assertEquals(one.scenarios(), three.scenarios(), method);
      assertArrayEquals(Referee.numbers(one.play()), Referee.numbers(three.play()), method);
    }
  }

  @Test
  void cutOffsSaveAQuarterOfTheLps() {
    long plain = 0;
    long pruned = 0;
    for (int seed = 0; seed < 3; seed++) {
      Model model = RandomQlps.elastic(seed, 3, 2, 5);
      plain += solve(model, ONE_THREAD.withMethod("nbd")).lpSolves();
      pruned += solve(model, ONE_THREAD.withMethod("ab-nbd")).lpSolves();
    }
    assertTrue(pruned < 0.75 * plain, pruned + " against " + plain);
  }

  @Test
  void aStrategyBeyondTheMemoryLimitEndsTheSearchWithItsBounds() {
    Model model = RandomQlps.elastic(1, 3, 2, 5);
    List<String> warnings = new ArrayList<>();
    Listener listener = Warnings.into(warnings);
    for (String method : List.of("auto", "nbd")) {
      Result result =
          solve(model, ONE_THREAD.withMethod(method).withMemoryLimit(100).withListener(listener));
      assertEquals(Status.LIMIT, result.status());
      assertTrue(result.bound().isPresent());
      assertTrue(warnings.remove(0).contains("memory limit"));
    }
  }

  /** Each existential variable pays for its distance from a universal one that comes later. */
  private static Model tracking(int count) {
    IndexedBuilder builder = new IndexedBuilder("tracking");
    for (int j = 0; j < 3 * count; j++) {
      builder.addColumn("v" + j, 0, 2);
    }
    for (int k = 0; k < count; k++) {
      builder.setUniversal(count + k);
      builder.setCost(2 * count + k, 1);
      for (int sign = -1; sign <= 1; sign += 2) {
        int row = builder.rows().add("r" + k + "_" + sign, 0, Double.POSITIVE_INFINITY);
        builder.rows().addEntry(row, k, sign);
        builder.rows().addEntry(row, count + k, -sign);
        builder.rows().addEntry(row, 2 * count + k, 1);
      }
    }
    return builder.build();
  }

  private static void assertValue(double expected, String text) {
    for (String method : METHODS) {
      Result result = solve(read(text), ONE_THREAD.withMethod(method));
      assertEquals(Status.OPTIMAL, result.status(), method);
      assertNear(expected, result.objective().orElseThrow(), method);
      Referee.assertAchieves(result.strategy().orElseThrow(), expected, method);
    }
  }
}
