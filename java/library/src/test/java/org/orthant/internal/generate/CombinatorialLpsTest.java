package org.orthant.internal.generate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.orthant.Orthant;
import org.orthant.internal.format.stored.Fingerprint;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.Status;
import org.orthant.run.InputException;

class CombinatorialLpsTest {
  @ParameterizedTest
  @CsvSource({
    "set-cover, 12, 9",
    "auction, 12, 9",
    "facility-location, 130, 117",
    "independent-set, 26, 9",
    "transport, 21, 108",
    "assignment, 21, 108"
  })
  void eachHasItsShapeAndAnOptimumAtEverySize(String kind, int rows, int columns) {
    Model lp = RandomLps.of(kind, 12, 9, 1);
    assertEquals(rows, lp.rows().count());
    assertEquals(columns, lp.columns().count());
    assertEquals(Fingerprint.of(lp), Fingerprint.of(RandomLps.of(kind, 12, 9, 1)));
    assertNotEquals(Fingerprint.of(lp), Fingerprint.of(RandomLps.of(kind, 12, 9, 2)));
    for (int m : new int[] {1, 2, 7}) {
      for (int n : new int[] {1, 2, 7}) {
        Model small = RandomLps.of(kind, m, n, m + n);
        assertEquals(Status.OPTIMAL, Orthant.solve(small).status(), small.name());
      }
    }
    assertThrows(InputException.class, () -> RandomLps.of(kind, 0, 5, 0));
    assertThrows(InputException.class, () -> RandomLps.of(kind, 100_000, 100_000, 0));
  }

  @Test
  void eachElementLiesInTwoSets() {
    Rows rows = RandomLps.of("set-cover", 40, 10, 0).rows();
    for (int i = 0; i < rows.count(); i++) {
      assertTrue(rows.end(i) - rows.start(i) >= 2);
    }
  }

  @Test
  void anAssignmentCostsWhatItsBestPermutationDoes() {
    for (int seed = 0; seed < 5; seed++) {
      Model lp = RandomLps.of("assignment", 3, 5, seed);
      assertEquals(cheapest(lp, 0, 0), Orthant.solve(lp).objective().orElseThrow(), 1e-9);
    }
  }

  private static double cheapest(Model lp, int agent, int taken) {
    double best = agent == 3 ? 0 : Double.POSITIVE_INFINITY;
    for (int task = 0; agent < 3 && task < 5; task++) {
      if ((taken >> task & 1) == 0) {
        double cost = lp.columns().cost().get(5 * agent + task);
        best = Math.min(best, cost + cheapest(lp, agent + 1, taken | 1 << task));
      }
    }
    return best;
  }
}
