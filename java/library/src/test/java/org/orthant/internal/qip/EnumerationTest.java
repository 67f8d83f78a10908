package org.orthant.internal.qip;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.orthant.internal.qip.Enumeration.Value;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.RowsBuilder;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/** Holds the twin itself to games solved on paper. */
class EnumerationTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** Minimise 2x + y + 3z with 2z >= 1 + 2y - x, for binary x, universal y and z in [0, 4]. */
  private static IndexedBuilder game() {
    IndexedBuilder builder = new IndexedBuilder("paper");
    builder.setInteger(builder.addColumn("x", 0, 1));
    builder.setInteger(builder.addColumn("y", 0, 1));
    builder.addColumn("z", 0, 4);
    builder.setUniversal(1);
    builder.setCost(0, 2);
    builder.setCost(1, 1);
    builder.setCost(2, 3);
    addAtMost(builder.rows(), -1, -1, 2, -2);
    return builder;
  }

  private static void addAtMost(RowsBuilder rows, double limit, double... coefficients) {
    int row = rows.add("r" + rows.count(), -INFINITY, limit);
    for (int j = 0; j < coefficients.length; j++) {
      rows.addEntry(row, j, coefficients[j]);
    }
  }

  @Test
  void optimisesAContinuousLastBlock() {
    assertEquals(new Value(Status.OPTIMAL, Rational.of(11, 2)), Enumeration.solve(game().build()));
    assertEquals(Rational.of(6), Enumeration.after(game().build(), new double[] {1}).objective());
  }

  @Test
  void aMoveCanShrinkTheUncertaintySet() {
    IndexedBuilder builder = game();
    addAtMost(builder.universalRows(), 1, 1, 1);
    assertEquals(Rational.of(2), Enumeration.solve(builder.build()).objective());
  }

  @Test
  void onlyALegalMoveWinsByForfeit() {
    IndexedBuilder builder = game();
    addAtMost(builder.universalRows(), 0, 1, 1);
    assertEquals(Status.FORFEIT, Enumeration.solve(builder.build()).status());
    addAtMost(builder.rows(), 0, 1);
    assertEquals(Rational.of(3, 2), Enumeration.solve(builder.build()).objective());
  }

  @Test
  void theFirstMoverLosesWhenBothSystemsAreDead() {
    IndexedBuilder builder = game();
    addAtMost(builder.universalRows(), -1, 0, 1);
    addAtMost(builder.rows(), -1, 0, 0, 1);
    assertEquals(Status.INFEASIBLE, Enumeration.solve(builder.build()).status());
    builder.setUniversal(0);
    assertEquals(Status.FORFEIT, Enumeration.solve(builder.build()).status());
  }

  @Test
  void aLastExistentialMoveWinsByBreakingTheUniversalRowsOnlyIfItKeepsItsOwn() {
    IndexedBuilder builder = game();
    builder.setInteger(2);
    addAtMost(builder.universalRows(), 3, 0, 0, 1);
    assertEquals(Status.FORFEIT, Enumeration.solve(builder.build()).status());
    addAtMost(builder.rows(), 3, 0, 0, 1);
    assertEquals(Rational.of(6), Enumeration.solve(builder.build()).objective());
  }

  @Test
  void randomGamesReachEveryOutcome() {
    Map<Status, Integer> counts = new EnumMap<>(Status.class);
    for (int seed = 0; seed < 500; seed++) {
      counts.merge(Enumeration.solve(RandomGames.any(seed)).status(), 1, Integer::sum);
    }
    for (Status status : List.of(Status.OPTIMAL, Status.INFEASIBLE, Status.FORFEIT)) {
      assertTrue(counts.getOrDefault(status, 0) >= 40, counts.toString());
    }
  }
}
