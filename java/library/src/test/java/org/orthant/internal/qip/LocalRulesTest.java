package org.orthant.internal.qip;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.Translation;
import org.orthant.internal.qip.local.LocalRules;
import org.orthant.internal.qip.play.EnginePortfolio;
import org.orthant.internal.qip.play.GameSearch;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.Options;

/** Local rules prove no optimum, so each plan that they find is played against every scenario. */
class LocalRulesTest {
  private static final int GAMES = Integer.getInteger("orthant.games", 1000);

  @Test
  void aPlanKeepsItsPromiseInEveryPlay() {
    assertPlansHold(RandomGames::any, GAMES, GAMES / 10);
    assertPlansHold(seed -> CostGames.stocks(seed, 2), GAMES / 10, GAMES / 50);
    assertPlansHold(seed -> ShapedGames.covering(seed, 2, 2), GAMES / 20, GAMES / 100);
  }

  /**
   * Each guest goes to the one of two rooms that the adversary names, and a third goes to either.
   * Shares of the rooms would need five beds, so the three must see each other's rooms.
   */
  @Test
  void neighbourhoodsAreJoinedWhereSharesAreNotEnough() {
    Answer answer = solve(game(guests(1)));
    assertEquals(1, answer.objective());
    assertEquals(4, replay(answer));
  }

  @Test
  void aGameWithTooManyPlaysToSearchGetsAPlan() {
    Options options = Options.defaults().withTimeLimit(Duration.ofMinutes(1));
    try (Run run = Run.start(options.withGap(1e9))) {
      assertEquals(40, QipSolver.solve(guests(40), run).objective());
    }
  }

  private static Model guests(int houses) {
    List<String> cost = new ArrayList<>();
    List<String> rows = new ArrayList<>();
    StringBuilder asked = new StringBuilder();
    StringBuilder placed = new StringBuilder();
    for (int h = 0; h < houses; h++) {
      cost.add("c#+d#".replace("#", "_" + h));
      rows.add("a#-u#=0;b#-v#=0;c#+d#=1;a#+b#+c#<=2;d#-a#-b#<=0".replace("#", "_" + h));
      asked.append(" u# v#".replace("#", "_" + h));
      placed.append(" a# b# c# d#".replace("#", "_" + h));
    }
    return ShapedGames.parse(
        "MIN;%s;ST;%s;BINARIES;%s;ALL;%s;ORDER;%3$s"
            .formatted(String.join("+", cost), String.join(";", rows), asked + "" + placed, asked));
  }

  private static void assertPlansHold(LongFunction<Model> games, int count, int leastPlans) {
    int plans = 0;
    for (long seed = 0; seed < count; seed++) {
      Model model = games.apply(seed);
      IntegerGame game = game(model);
      if (!game.hasTail() && !game.mayForfeit() && game.cost().size() > 0) {
        Answer answer = solve(game);
        assertNotEquals(Status.INFEASIBLE, answer.status(), "seed " + seed);
        if (answer.strategy().isPresent()) {
          assertTrue(replay(answer) > 0, "seed " + seed);
          plans++;
        }
      }
    }
    assertTrue(plans >= leastPlans, "only " + plans + " plans");
  }

  private static int replay(Answer answer) {
    return StrategyTest.playAll(
        answer.strategy().orElseThrow(), answer, new double[0], new double[0]);
  }

  private static IntegerGame game(Model model) {
    return Translation.of(model).orElseThrow();
  }

  private static Answer solve(IntegerGame game) {
    try (Run run = Run.start(Options.defaults())) {
      EnginePortfolio alone =
          new EnginePortfolio().enter(() -> new LocalRules(game, 1 << 24), 1, 0);
      return GameSearch.solve(game, alone, true, run);
    }
  }
}
