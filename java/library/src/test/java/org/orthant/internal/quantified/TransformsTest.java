package org.orthant.internal.quantified;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.orthant.internal.qip.Enumeration;
import org.orthant.internal.qip.Enumeration.Value;
import org.orthant.internal.qip.RandomGames;
import org.orthant.model.Columns;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.InputException;

class TransformsTest {
  @Test
  void binarizingKeepsTheValue() {
    for (int seed = 0; seed < 2000; seed++) {
      Model game = RandomGames.any(seed);
      Model binary = Transforms.binarize(game);
      Columns columns = binary.columns();
      for (int j = 0; j < columns.count(); j++) {
        boolean bit = columns.lower().get(j) == 0 && columns.upper().get(j) == 1;
        assertTrue(bit || !columns.isInteger(j), game.name());
      }
      assertEquals(Enumeration.solve(game), Enumeration.solve(binary), game.name());
    }
  }

  @Test
  void fortyBitsSpanExactlyTheirRange() {
    IndexedBuilder builder = new IndexedBuilder("wide");
    builder.setInteger(builder.addColumn("x", -7.5, 1_000_000_000_000L));
    builder.setInteger(builder.addColumn("x_b0", 0, 1));
    Binarization bits = Binarization.of(builder.build());
    double[] point = new double[41];
    assertEquals(point.length, bits.model().columns().count());
    assertEquals(40, bits.model().columns().indexOf("x_b0"));
    assertArrayEquals(new double[] {-7, 0}, bits.original(point));
    Arrays.fill(point, 1);
    assertArrayEquals(new double[] {1e12, 1}, bits.original(point));
  }

  @Test
  void anUnboundedIntegerIsRefusedByName() {
    IndexedBuilder builder = new IndexedBuilder("open");
    builder.setInteger(builder.addColumn("stock", 0, Double.POSITIVE_INFINITY));
    InputException refusal =
        assertThrows(InputException.class, () -> Transforms.binarize(builder.build()));
    assertEquals("binarizing needs an upper bound on stock; give it one", refusal.getMessage());
  }

  /** Reduced games are larger, so this takes only those that enumeration finishes at once. */
  @Test
  void reducingKeepsTheValueAndTurnsAForfeitIntoAPrize() {
    int forfeits = 0;
    for (int seed = 0; seed < 3000; seed++) {
      Model game = seed % 2 == 0 ? RandomGames.binary(seed, 5) : RandomGames.integer(seed);
      UncertaintyRemoval reduction = UncertaintyRemoval.of(game);
      assertEquals(0, reduction.model().universalRows().count());
      if (points(reduction.model()) > 2048) {
        continue;
      }
      Value value = Enumeration.solve(game);
      Value reduced = Enumeration.solve(reduction.model());
      boolean prize =
          reduced.status() == Status.OPTIMAL
              && reduction.isForfeit(reduced.objective().doubleValue());
      if (value.status() == Status.FORFEIT) {
        assertTrue(prize, game.name());
        forfeits++;
      } else {
        assertFalse(prize, game.name());
        assertEquals(value, reduced, game.name());
      }
    }
    assertTrue(forfeits > 100, "forfeits: " + forfeits);
  }

  private static double points(Model model) {
    Box box = new Box(model.columns(), "counting");
    return IntStream.range(0, model.columns().count())
        .mapToDouble(j -> box.width(j).doubleValue() + 1)
        .reduce(1, (a, b) -> a * b);
  }
}
