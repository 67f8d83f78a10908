package org.orthant.internal.qip;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.orthant.internal.qip.alphabeta.AlphaBeta;
import org.orthant.internal.qip.form.BinarisedIntegers;
import org.orthant.internal.qip.form.Engine;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;
import org.orthant.internal.qip.form.Translation;
import org.orthant.internal.qip.learn.LearningSearch;
import org.orthant.internal.qip.play.EnginePortfolio;
import org.orthant.internal.qip.play.GameSearch;
import org.orthant.internal.quantified.Transforms;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.Options;

/** Tests each engine alone, so that none can hide behind a faster one. */
class EnginesTest {
  /** Set {@code -Dorthant.games} for a longer run. */
  private static final int GAMES = Integer.getInteger("orthant.games", 1000);

  /** Set {@code -Dorthant.seed} for other games. */
  private static final long FIRST_SEED = Long.getLong("orthant.seed", 0);

  private static final long MEMORY = 1 << 24;
  private static final List<Function<IntegerGame, Engine>> ENGINES =
      List.of(
          game -> new AlphaBeta(game, true, MEMORY),
          game -> new AlphaBeta(game, false, MEMORY),
          game -> new LearningSearch(game, false, MEMORY),
          game -> new LearningSearch(game, true, MEMORY));

  @Test
  void agreeWithEnumerationOnRandomGames() {
    assertAgree(RandomGames::any, GAMES);
  }

  @Test
  void agreeWithEnumerationOnCircuits() {
    assertAgree(ShapedGames::circuit, GAMES / 2);
  }

  @Test
  void agreeWithEnumerationOnSparseFormulas() {
    assertAgree(ShapedGames::sparseFormula, GAMES / 2);
  }

  @Test
  void aGateIsResolvedAway() {
    Model model =
        ShapedGames.parse("MIN;0a;ST;a+g>=1;b-g>=0;BINARIES;a b g;EXISTS;g;ALL;a b;ORDER;a b g");
    List<IntegerRow> rows = Translation.of(model).orElseThrow().rows();
    assertEquals(1, rows.size());
    assertArrayEquals(new int[] {0, 1}, rows.get(0).columns());
  }

  @Test
  void agreeWithEnumerationOnBinarisedIntegers() {
    assertAgree(seed -> Transforms.binarize(RandomGames.integer(seed)), GAMES / 4);
  }

  @Test
  void binarisedIntegersAreMergedAgain() {
    Model model =
        ShapedGames.parse(
            "MIN;3x+z;ST;2x+z-9y>=5;x-z<=40;BOUNDS;0<=x<=100;0<=z<=63;BINARIES;y;GENERALS;x z;EXISTS;x z;ALL;y;ORDER;x y z");
    IntegerGame merged =
        new BinarisedIntegers(Translation.of(Transforms.binarize(model)).orElseThrow()).merged();
    assertEquals(2, merged.cost().size());
    assertEquals(100, merged.upper(0));
  }

  @Test
  void agreeWithEnumerationOnParities() {
    assertAgree(ShapedGames::parities, GAMES / 4);
  }

  @Test
  void circuitsHaveBlockedClauses() {
    int reduced = 0;
    for (long seed = 0; seed < 100; seed++) {
      IntegerGame game = Translation.of(ShapedGames.circuit(seed)).orElseThrow();
      for (int j = 0; j < game.size(); j++) {
        reduced += game.isReleased(j, true) ? 1 : 0;
      }
    }
    assertTrue(reduced > 50, reduced + " columns block a clause");
  }

  @Test
  void agreeWithEachOtherOnLargerGames() {
    for (long seed = 0; seed < GAMES / 20; seed++) {
      IntegerGame game = Translation.of(ShapedGames.covering(seed, 5, 2)).orElseThrow();
      Answer expected = solve(game, ENGINES.get(1));
      for (Function<IntegerGame, Engine> engine :
          ENGINES.subList(seed % 8 == 0 ? 0 : 2, ENGINES.size())) {
        Answer answer = solve(game, engine);
        assertEquals(expected.status(), answer.status(), "seed " + seed);
        assertEquals(expected.objective(), answer.objective(), "seed " + seed);
      }
    }
  }

  @Test
  void aShiftOfFortyBitsChangesNothing() {
    for (long seed = 0; seed < GAMES / 25; seed++) {
      Answer expected =
          solve(Translation.of(ShapedGames.shifted(seed, 0)).orElseThrow(), ENGINES.get(1));
      IntegerGame game =
          Translation.of(ShapedGames.shifted(seed, seed % 4 < 2 ? 1L << 40 : -(1L << 40)))
              .orElseThrow();
      for (Function<IntegerGame, Engine> engine :
          ENGINES.subList(seed % 8 == 0 ? 0 : 1, ENGINES.size())) {
        Answer answer = solve(game, engine);
        assertEquals(expected.status(), answer.status(), "seed " + seed);
        assertEquals(expected.objective(), answer.objective(), "seed " + seed);
      }
    }
  }

  @Test
  void aFullTableCostsOnlyTime() {
    for (long seed = 0; seed < 10; seed++) {
      IntegerGame game = Translation.of(ShapedGames.covering(seed, 3, 3)).orElseThrow();
      assertEquals(
          solve(game, ENGINES.get(3)).objective(),
          solve(game, tight -> new AlphaBeta(tight, false, 8000)).objective());
    }
  }

  @Test
  void learningGivesUpWithinItsMemory() {
    IntegerGame game = Translation.of(ShapedGames.pigeons(12)).orElseThrow();
    Answer answer = solve(game, tight -> new LearningSearch(tight, true, 50_000));
    assertEquals(Status.LIMIT, answer.status());
  }

  private static void assertAgree(LongFunction<Model> games, int count) {
    Set<Status> seen = EnumSet.noneOf(Status.class);
    for (long seed = FIRST_SEED; seed < FIRST_SEED + count; seed++) {
      Model model = games.apply(seed);
      IntegerGame game = Translation.of(model).orElseThrow();
      for (int k = 0; k < (game.hasTail() ? 1 : ENGINES.size()); k++) {
        Answer answer = solve(game, ENGINES.get(k));
        Enumeration.assertAgrees(model, answer, "seed " + seed + ", engine " + k);
        seen.add(answer.status());
      }
    }
    assertEquals(EnumSet.of(Status.OPTIMAL, Status.INFEASIBLE, Status.FORFEIT), seen);
  }

  private static Answer solve(IntegerGame game, Function<IntegerGame, Engine> engine) {
    try (Run run = Run.start(Options.defaults())) {
      return GameSearch.solve(
          game, new EnginePortfolio().enter(() -> engine.apply(game), 1, 0), false, run);
    }
  }
}
