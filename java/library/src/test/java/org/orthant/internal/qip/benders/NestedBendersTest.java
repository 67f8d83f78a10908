package org.orthant.internal.qip.benders;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.orthant.internal.qip.Enumeration;
import org.orthant.internal.qip.QipSolver;
import org.orthant.internal.qip.RandomGames;
import org.orthant.internal.qip.ShapedGames;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.InputException;
import org.orthant.run.Options;

class NestedBendersTest {
  private static Answer solve(Model model, Options options) {
    try (Run run = Run.start(options.withMethod("ab-nbd"))) {
      return QipSolver.solve(model, run);
    }
  }

  @Test
  void agreesWithEnumeration() {
    for (int seed = 0; seed < 3000; seed++) {
      Model game = RandomGames.any(seed);
      Enumeration.assertAgrees(game, solve(game, Options.defaults()), game.name());
    }
  }

  @Test
  void acceptsRowsAndCostsWithTooManyDigitsForWholeNumbers() {
    for (String third : List.of("0.33333333333333333333", "0.33333333333333333334")) {
      for (String cost : List.of("2", "2.00000000000000000001")) {
        Model game =
            ShapedGames.parse(
                "MIN;%s x+9z;ST;%s x+z-u>=0;BOUNDS;0<=x<=3;0<=z<=1;BINARIES;u;GENERALS;x z;EXISTS;x z;ALL;u;ORDER;x u z"
                    .formatted(cost, third));
        Answer answer = solve(game, Options.defaults());
        assertEquals(third.endsWith("4") ? 6 : 9, answer.objective(), 1e-6);
        Enumeration.assertAgrees(game, answer, third);
      }
    }
  }

  /** Each of the existential bits must answer one of as many universal bits before them. */
  private static IndexedBuilder answering(int bits, boolean exactly) {
    IndexedBuilder builder = new IndexedBuilder("answering");
    for (int j = 0; j < 2 * bits; j++) {
      builder.setInteger(builder.addColumn("v" + j, 0, 1));
    }
    for (int j = 0; j < bits; j++) {
      builder.setUniversal(j);
      int row = builder.rows().add("r" + j, 0, exactly ? 0 : 1);
      builder.rows().addEntry(row, j, -1);
      builder.rows().addEntry(row, bits + j, 1);
    }
    return builder;
  }

  @Test
  void cutsNameOnlyTheVariablesThatMatter() {
    IndexedBuilder builder = answering(60, false);
    builder.setCost(60, 5);
    for (int j = 61; j < 120; j++) {
      builder.setCost(j, -1);
    }
    try (Run run = Run.start(Options.defaults().withMethod("ab-nbd"))) {
      assertEquals(-54, QipSolver.solve(builder.build(), run).objective());
      assertTrue(run.nodes() < 1000, "nodes: " + run.nodes());
    }
  }

  @Test
  void aHugeGameEndsAtEitherLimit() {
    IndexedBuilder builder = answering(60, true);
    builder.setCost(60, 1);
    Model game = builder.build();
    Options hurried = Options.defaults().withTimeLimit(Duration.ofMillis(50));
    assertEquals(Status.LIMIT, solve(game, hurried).status());
    assertEquals(Status.LIMIT, solve(game, Options.defaults().withMemoryLimit(1000)).status());
  }

  @Test
  void anEarlyContinuousColumnIsRefusedByName() {
    IndexedBuilder builder = new IndexedBuilder("early");
    builder.addColumn("stock", 0, 1);
    builder.setUniversal(builder.addColumn("demand", 0, 1));
    builder.setInteger(1);
    InputException refusal =
        assertThrows(InputException.class, () -> solve(builder.build(), Options.defaults()));
    assertTrue(refusal.getMessage().contains("stock is continuous"));
  }
}
