package org.orthant.internal.qip;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.Translation;
import org.orthant.internal.qip.form.UniversalExpansion;
import org.orthant.internal.qip.learn.ExpandedSearch;
import org.orthant.internal.qip.play.EnginePortfolio;
import org.orthant.internal.qip.play.GameSearch;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.Options;

/** Holds outright expansion to enumeration, alone and from every level at which it may begin. */
class ExpandedSearchTest {
  private static final int GAMES = Integer.getInteger("orthant.games", 600);

  @Test
  void agreesWithEnumerationOnFormulas() {
    assertAgrees(ExpandedSearchTest::formula);
    assertAgrees(ShapedGames::circuit);
  }

  /** Many of these have an uncertainty set that rules out some cuts, or all. */
  @Test
  void agreesWithEnumerationOnIntegersAndCosts() {
    assertAgrees(RandomGames::any);
    assertAgrees(ShapedGames::parities);
  }

  @ParameterizedTest
  @CsvSource({
    "'', 1, 4",
    "'', 3, 2",
    "'', 2, Infinity",
    "UST;a+b<=1;, 3, Infinity",
    "UST;a<=0;, 1, Infinity",
    "UST;a<=0;, 3, 2",
    "UST;a+y<=0;, 3, Infinity"
  })
  void onlyFreeUniversalLevelsAreExpanded(String uncertainty, int cut, double copies) {
    String text = "MIN;z;ST;x+y+z-a-b>=0;" + uncertainty + "BIN;x a y b z;ALL;a b;ORDER;x a y b z";
    IntegerGame game = Translation.of(ShapedGames.parse(text)).orElseThrow();
    assertEquals(copies, UniversalExpansion.copies(game, cut));
  }

  @ParameterizedTest
  @CsvSource({"y+z>=4, 4", "y+z-a>=4, 6"})
  void rowsThatDoNotDependOnTheColumnAreNotCopied(String second, int rows) {
    String text =
        "MIN;ST;x+v-a>=3;%s;BOUNDS;0<=x<=5;0<=a<=2;0<=v<=2;0<=y<=3;0<=z<=3;GEN;x a v y z;ALL;a;ORDER;x a v y z";
    IntegerGame game = Translation.of(ShapedGames.parse(text.formatted(second))).orElseThrow();
    UniversalExpansion expansion = new UniversalExpansion(game, 1);
    expansion.expandNext();
    assertEquals(rows, expansion.expanded().rows().size());
  }

  private static void assertAgrees(LongFunction<Model> games) {
    Set<Status> seen = EnumSet.noneOf(Status.class);
    int expanded = 0;
    for (long seed = 0; seed < GAMES; seed++) {
      Model model = games.apply(seed);
      IntegerGame game = Translation.of(model).orElseThrow();
      for (int cut = 0; cut < game.levels(); cut++) {
        if (UniversalExpansion.copies(game, cut) <= 1000) {
          Answer answer = solve(game, cut);
          Enumeration.assertAgrees(model, answer, "seed " + seed + ", cut " + cut);
          if (answer.status() == Status.OPTIMAL) {
            StrategyTest.playAll(
                answer.strategy().orElseThrow(), answer, new double[0], new double[0]);
          }
          seen.add(answer.status());
          expanded++;
        }
      }
    }
    assertEquals(EnumSet.of(Status.OPTIMAL, Status.INFEASIBLE), seen);
    assertTrue(expanded > GAMES / 10, expanded + " expansions");
  }

  private static Answer solve(IntegerGame game, int cut) {
    try (Run run = Run.start(Options.defaults())) {
      EnginePortfolio alone =
          new EnginePortfolio().enter(() -> new ExpandedSearch(game, cut, 1 << 26), 1, 0);
      return GameSearch.solve(game, alone, false, run);
    }
  }

  /** Returns a formula so dense that clauses often subsume each other, or miss that by one sign. */
  private static Model formula(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int size = random.nextInt(6, 11);
    int count = random.nextInt(size, 3 * size);
    List<String> lines = new ArrayList<>(List.of("p cnf " + size + " " + count));
    for (int j = 1; j <= size; j++) {
      lines.add((j < size - 2 && random.nextInt(5) < 2 ? "a " : "e ") + j + " 0");
    }
    for (int i = 0; i < count; i++) {
      int[] variables = random.ints(1, size + 1).distinct().limit(random.nextInt(3, 6)).toArray();
      StringBuilder clause = new StringBuilder();
      Arrays.stream(variables)
          .forEach(j -> clause.append(random.nextBoolean() ? j : -j).append(' '));
      lines.add(clause + "0");
    }
    return OddRows.addTo(ShapedGames.parse(String.join(";", lines)), seed);
  }
}
