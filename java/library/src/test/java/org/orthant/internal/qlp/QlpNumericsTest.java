package org.orthant.internal.qlp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orthant.internal.qlp.Referee.METHODS;
import static org.orthant.internal.qlp.Referee.ONE_THREAD;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.orthant.internal.qlp.HarshQlps.Kind;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;

/**
 * Holds the methods to the {@link RationalTwin} on badly scaled games. The system property {@code
 * orthant.cases} sets how many of each kind are drawn. The methods take turns on them.
 */
class QlpNumericsTest {
  private static final int CASES = Integer.getInteger("orthant.cases", 200);

  @Test
  void penalties() {
    assertAllRight(Kind.PENALTY);
  }

  @Test
  void looseSides() {
    assertAllRight(Kind.LOOSE);
  }

  @Test
  void tinyCosts() {
    assertAllRight(Kind.TINY_COST);
  }

  @Test
  void capacitiesMissedByOneUnit() {
    assertAllRight(Kind.CAPACITY);
  }

  /** Chains of tiny games are too large to go straight to rationals, and their costs add up. */
  @Test
  void chainsOfTinyGames() {
    List<String> faults = new ArrayList<>();
    for (int chain = 0; chain < CASES / 12; chain++) {
      try {
        assertChainRight(chain);
      } catch (AssertionError | RuntimeException fault) {
        faults.add("seed " + chain + ": " + fault);
      }
    }
    assertEquals(List.of(), faults);
  }

  /** A move once passed its bound unnoticed, because its rows had huge terms. */
  @Test
  void hugeTermsDoNotExcuseAMissedBound() {
    assertChainRight(329);
  }

  private static void assertChainRight(int chain) {
    Kind kind = Kind.values()[chain % 4];
    List<Model> games = new ArrayList<>();
    double cost = 0;
    int universals = 0;
    for (long seed = 1000L * chain; universals < 7; seed++) {
      Model game = HarshQlps.tiny(kind, seed);
      double own = RationalTwin.cost(game);
      if (Double.isFinite(own) || (games.isEmpty() && chain % 3 == 0)) {
        games.add(game);
        cost += own;
        universals += game.columns().universalCount();
      }
    }
    assertRight(HarshQlps.chain(kind + " chain " + chain, games), METHODS.get(chain / 4 % 4), cost);
  }

  private static void assertAllRight(Kind kind) {
    Map<Status, Integer> counts = new EnumMap<>(Status.class);
    List<String> faults = new ArrayList<>();
    for (int seed = 0; seed < CASES; seed++) {
      Model model = HarshQlps.tiny(kind, seed);
      String method = METHODS.get(seed % METHODS.size());
      try {
        counts.merge(assertRight(model, method, RationalTwin.cost(model)), 1, Integer::sum);
      } catch (AssertionError | RuntimeException fault) {
        faults.add("seed " + seed + ": " + fault);
      }
    }
    if (System.getProperty("orthant.cases") != null) {
      System.out.println(kind + ": right " + counts + ", faults " + faults.size());
    }
    assertEquals(List.of(), faults);
    assertTrue(counts.size() > 1, "the cases all have one status");
  }

  static Status assertRight(Model model, String method, double cost) {
    String message = model.name() + " by " + method;
    Result result = Referee.solve(model, ONE_THREAD.withMethod(method));
    Status expected =
        Double.isFinite(cost) ? Status.OPTIMAL : cost > 0 ? Status.INFEASIBLE : Status.UNBOUNDED;
    assertEquals(expected, result.status(), message);
    if (expected == Status.OPTIMAL) {
      double objective = model.sense().sign() * cost;
      double gap = 2e-7 * Math.max(1, Math.abs(cost));
      assertEquals(objective, result.objective().orElseThrow(), gap, message);
      assertEquals(objective, result.bound().orElseThrow(), gap, message);
      Referee.assertNear(
          objective, model.objectiveAt(Referee.numbers(result.play())), message + ", variation");
      Referee.assertAchieves(result.strategy().orElseThrow(), objective, message);
    }
    return expected;
  }
}
