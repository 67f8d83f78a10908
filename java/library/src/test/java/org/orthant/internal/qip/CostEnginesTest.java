package org.orthant.internal.qip;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Optional;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.orthant.internal.qip.alphabeta.AlphaBeta;
import org.orthant.internal.qip.bilevel.CountermoveCuts;
import org.orthant.internal.qip.bilevel.Duel;
import org.orthant.internal.qip.bilevel.InterleavedSearch;
import org.orthant.internal.qip.bilevel.Items;
import org.orthant.internal.qip.block.BackwardInduction;
import org.orthant.internal.qip.block.BlockSearch;
import org.orthant.internal.qip.form.Engine;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.Translation;
import org.orthant.internal.qip.learn.LearningSearch;
import org.orthant.internal.qip.play.EnginePortfolio;
import org.orthant.internal.qip.play.GameSearch;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.Options;

/** Tests each engine that needs a cost alone, on the games that it accepts. */
class CostEnginesTest {
  /** Set {@code -Dorthant.games} for a longer run. */
  private static final int GAMES = Integer.getInteger("orthant.games", 1000);

  private static final long MEMORY = 1 << 24;

  private enum Maker {
    BLOCKS,
    PRICED_BLOCKS,
    INDUCTION,
    CUTS,
    INTERLEAVED,
    LP,
    EXPANSION;

    /** Returns the engine for a game, if it takes that game. */
    Optional<Engine> apply(IntegerGame game) {
      return switch (this) {
        case BLOCKS -> blocks(game, BlockSearch.Pricing.USUAL);
        case PRICED_BLOCKS -> blocks(game, BlockSearch.Pricing.EAGER);
        case INDUCTION ->
            game.hasTail() || game.mayForfeit()
                ? Optional.empty()
                : BackwardInduction.of(game)
                    .map(maker -> maker.apply(MEMORY))
                    .filter(engine -> takes(game, engine));
        case CUTS -> Duel.of(game).map(duel -> new CountermoveCuts(duel, MEMORY));
        case INTERLEAVED ->
            Duel.of(game).flatMap(Items::of).map(items -> new InterleavedSearch(items, MEMORY));
        case LP -> Optional.of(new AlphaBeta(game, true, MEMORY));
        case EXPANSION -> Optional.of(new LearningSearch(game, true, MEMORY));
      };
    }
  }

  /** Backward induction finds out only as it goes whether a game fits. */
  private static boolean takes(IntegerGame game, Engine engine) {
    try (Run run = Run.start(Options.defaults())) {
      engine.pose(0, new long[0], game.forfeit());
      return engine.advance(1 << 24, run) != null;
    }
  }

  private static Optional<Engine> blocks(IntegerGame game, BlockSearch.Pricing pricing) {
    return game.hasTail() || game.mayForfeit()
        ? Optional.empty()
        : Optional.of(new BlockSearch(game, MEMORY, pricing));
  }

  @Test
  void wholeMovesAgreeWithEnumerationOnRandomGames() {
    assertAgree(RandomGames::any, GAMES, GAMES / 4, Maker.BLOCKS, Maker.PRICED_BLOCKS);
  }

  @Test
  void wholeMovesAgreeWithEnumerationOnBillsAndSetUpCosts() {
    assertAgree(CostGames::rounds, GAMES / 50, GAMES / 100, Maker.BLOCKS, Maker.PRICED_BLOCKS);
  }

  @Test
  void pricesAgreeWithAlphaBetaOnLargerGames() {
    for (long seed = 0; seed < GAMES / 20; seed++) {
      assertSame(ShapedGames.covering(seed, 5, 2), Maker.PRICED_BLOCKS, seed);
      assertSame(ShapedGames.shifted(seed, 1L << 40), Maker.PRICED_BLOCKS, seed);
    }
    for (long seed = 0; seed < GAMES / 2; seed++) {
      assertSame(CostGames.rounds(seed), Maker.PRICED_BLOCKS, seed);
    }
  }

  @Test
  void inductionAgreesWithEnumerationAndWithAlphaBeta() {
    assertAgree(RandomGames::any, GAMES, GAMES / 50, Maker.INDUCTION);
    assertAgree(seed -> CostGames.stocks(seed, 1), GAMES / 10, GAMES / 50, Maker.INDUCTION);
    int taken = 0;
    for (long seed = 0; seed < GAMES / 2; seed++) {
      Model model = CostGames.stocks(seed, 3);
      taken += assertSame(model, Maker.INDUCTION, seed) ? 1 : 0;
      assertSame(model, Maker.PRICED_BLOCKS, seed);
    }
    assertTrue(GAMES / 20 < taken && taken < GAMES * 2 / 5, taken + " games were taken");
  }

  @Test
  void cascadesAgreeWithEnumerationAndWithAlphaBeta() {
    assertAgree(seed -> CostGames.cascade(seed, 3), GAMES / 50, GAMES / 50, Maker.BLOCKS);
    int cascades = 0;
    for (long seed = 0; seed < GAMES / 10; seed++) {
      Model model = CostGames.cascade(seed, 6);
      cascades += BlockSearch.endsInCascade(Translation.of(model).orElseThrow()) ? 1 : 0;
      assertSame(model, Maker.PRICED_BLOCKS, seed);
    }
    assertTrue(
        GAMES / 40 < cascades && cascades < GAMES / 10, cascades + " games end in a cascade");
  }

  @Test
  void aBillIsChargedEarlyUnlessALaterMoveIsInItsRow() {
    String rest =
        ";BOUNDS;0<=z<=9;BINARIES;u x v y;GENERALS;z;EXISTS;x y z;ALL;u v;ORDER;u x v y z";
    assertTrue(BlockSearch.chargesEarly(game("MIN;z;ST;3x+2u-z<=0;x+y-v>=0" + rest)));
    assertFalse(BlockSearch.chargesEarly(game("MIN;z;ST;3x+2u+v-z<=0;x+y-v>=0" + rest)));
  }

  @Test
  void anOpeningThatOnlyNarrowsTheAdversaryIsNoForfeit() {
    String rest = ";BINARIES;x u v y;EXISTS;x y;ALL;u v;ORDER;x u v y";
    assertFalse(game("MIN;u+v+y;ST;y-u>=0;UST;x+u<=1;u+v>=1" + rest).mayForfeit());
    assertTrue(game("MIN;u+v+y;ST;y-u>=0;UST;x+u<=1;x+v<=1;u+v>=1" + rest).mayForfeit());
    assertTrue(game("MIN;u+v+y;ST;y-u>=0;UST;y+u<=1;u+v>=1" + rest).mayForfeit());
  }

  @Test
  void duelsAgreeWithEnumerationOnInterdiction() {
    LongFunction<Model> games = seed -> CostGames.interdiction(seed, 4);
    assertAgree(
        games,
        GAMES / 4,
        GAMES / 8,
        Maker.INTERLEAVED,
        Maker.PRICED_BLOCKS,
        Maker.LP,
        Maker.EXPANSION);
    assertAgree(games, GAMES / 16, GAMES / 32, Maker.CUTS);
  }

  @Test
  void duelsAgreeWithEnumerationOnRandomGames() {
    assertAgree(RandomGames::any, GAMES, GAMES / 50, Maker.INTERLEAVED, Maker.CUTS);
  }

  @Test
  void aCoarseTableCostsOnlyTime() {
    for (long seed = 0; seed < GAMES / 20; seed++) {
      assertSame(CostGames.interdiction(seed, 9), Maker.INTERLEAVED, seed);
    }
  }

  @Test
  void aLeaderWhoseRowsNameTheFollowerMakesNoDuel() {
    String rest = ";UST;x+u<=1;BINARIES;x u;EXISTS;x;ALL;u;ORDER;x u";
    assertTrue(Duel.of(game("MIN;x+3u;ST;x>=0" + rest)).isPresent());
    assertFalse(Duel.of(game("MIN;x+3u;ST;x-u>=0" + rest)).isPresent());
  }

  private static IntegerGame game(String text) {
    return Translation.of(ShapedGames.parse(text)).orElseThrow();
  }

  /** Also asserts that the first engine took enough of the games for the test to mean something. */
  private static void assertAgree(
      LongFunction<Model> games, int count, int leastTaken, Maker... makers) {
    int taken = 0;
    for (long seed = 0; seed < count; seed++) {
      Model model = games.apply(seed);
      IntegerGame game = Translation.of(model).orElseThrow();
      for (int k = 0; k < makers.length; k++) {
        Optional<Engine> engine = makers[k].apply(game);
        if (engine.isPresent()) {
          taken += k == 0 ? 1 : 0;
          Enumeration.assertAgrees(
              model, solve(game, engine.get()), "seed " + seed + ", engine " + k);
        }
      }
    }
    assertTrue(taken >= leastTaken, "only " + taken + " games were taken");
  }

  /** Returns whether the engine took the game. */
  private static boolean assertSame(Model model, Maker maker, long seed) {
    IntegerGame game = Translation.of(model).orElseThrow();
    Optional<Engine> engine = maker.apply(game);
    if (engine.isPresent()) {
      Answer expected = solve(game, new AlphaBeta(game, false, MEMORY));
      Answer answer = solve(game, engine.get());
      assertEquals(expected.status(), answer.status(), "seed " + seed);
      assertEquals(expected.objective(), answer.objective(), "seed " + seed);
      if (answer.status() == Status.OPTIMAL) {
        assertEquals(answer.objective(), model.objectiveAt(answer.play()), 1e-6, "seed " + seed);
      }
    }
    return engine.isPresent();
  }

  private static Answer solve(IntegerGame game, Engine engine) {
    try (Run run = Run.start(Options.defaults())) {
      return GameSearch.solve(game, new EnginePortfolio().enter(() -> engine, 1, 0), true, run);
    }
  }
}
