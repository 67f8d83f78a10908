package org.orthant.internal.generate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.orthant.Orthant;
import org.orthant.internal.format.stored.Fingerprint;
import org.orthant.internal.generate.RandomQlps.Recipe;
import org.orthant.model.Block;
import org.orthant.model.Kind;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

class FamiliesTest {
  @Test
  void lpsAreBoundedAndStartFeasible() {
    for (int seed = 0; seed < 10; seed++) {
      int m = 1 + seed;
      for (Model lp :
          List.of(
              RandomLps.uniform(m, 7, seed),
              RandomLps.gaussian(m, 7, seed),
              RandomLps.packing(m, 7, seed))) {
        assertEquals(m, lp.rows().count());
        assertTrue(Arrays.stream(lp.rows().upper().toArray()).allMatch(side -> side > 0));
        assertEquals(Status.OPTIMAL, Orthant.solve(lp).status(), lp.name());
      }
    }
  }

  @Test
  void aSharedCapacityMakesAnInventoryDearer() {
    double apart = cost(Families.inventory(5, 2, false, null, 3));
    assertTrue(cost(Families.inventory(5, 2, true, null, 3)) > apart + 1);
  }

  @Test
  void aLargerBudgetCostsMoreUpToTheBox() {
    double last = 0;
    for (double budget : new double[] {0, 1, 4}) {
      double cost = cost(Families.inventory(4, 2, true, budget, 3));
      assertTrue(cost > last + 1);
      last = cost;
    }
    assertEquals(last, cost(Families.inventory(4, 2, true, null, 3)), 1e-3);
  }

  @Test
  void aLocationGameChoosesSitesFirstAndCanBeWon() {
    Model model = Families.location(3, 4, 2.0, 0);
    assertEquals(List.of(6, 4, 12), model.blocks().stream().map(Block::size).toList());
    assertTrue(model.columns().isInteger(0));
    assertTrue(cost(model) < cost(Families.location(3, 4, null, 0)));
    assertEquals(1, model.universalRows().count());
    assertThrows(InputException.class, () -> Families.location(3, 4, -1.0, 0));
    assertThrows(InputException.class, () -> Families.inventory(0, 1, false, null, 0));
  }

  private static double cost(Model model) {
    return Orthant.solve(model).objective().orElseThrow();
  }

  @Test
  void theSeedDecides() {
    String first = Fingerprint.of(RandomLps.gaussian(4, 5, 1));
    assertEquals(first, Fingerprint.of(RandomLps.gaussian(4, 5, 1)));
    assertNotEquals(first, Fingerprint.of(RandomLps.gaussian(4, 5, 2)));
  }

  @Test
  void theCubeHasItsKnownOptimum() {
    assertEquals(15625, Orthant.solve(RandomLps.kleeMinty(6)).objective().orElseThrow(), 1e-6);
    assertEquals(28, RandomLps.kleeMinty(28).rows().count());
    assertThrows(InputException.class, () -> RandomLps.kleeMinty(29));
  }

  @ParameterizedTest
  @EnumSource(Recipe.class)
  void blocksAreSpreadEvenly(Recipe recipe) {
    Model game = RandomQlps.of(RandomLps.packing(8, 9, 0), recipe, 5, 2, 0);
    assertEquals(Kind.QLP, game.kind());
    assertEquals(List.of(3, 2, 3, 3), game.blocks().stream().limit(4).map(Block::size).toList());
    assertEquals(recipe == Recipe.ELASTIC, game.columns().count() > 14);
  }

  @Test
  void looseRowsAreTightInTheirWorstCase() {
    Model lp = RandomLps.packing(20, 6, 0);
    Model game = RandomQlps.of(lp, Recipe.LOOSE, 8, 1, 0);
    Rows rows = game.rows();
    for (int i = 0; i < rows.count(); i++) {
      Rational room = rows.upper().exact(i);
      for (int k = rows.start(i); k < rows.end(i); k++) {
        if (game.columns().isUniversal(rows.column(k))) {
          room = room.subtract(rows.coefficients().exact(k).max(Rational.ZERO));
        }
      }
      assertEquals(lp.rows().upper().exact(i), room);
    }
    assertTrue(rows.coefficients().size() > lp.rows().coefficients().size());
  }
}
