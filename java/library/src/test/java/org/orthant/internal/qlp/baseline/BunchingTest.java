package org.orthant.internal.qlp.baseline;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.orthant.Orthant;
import org.orthant.internal.generate.RandomLps;
import org.orthant.internal.generate.RandomQlps;
import org.orthant.internal.generate.RandomQlps.Recipe;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.run.Options;

/** Games whose last block is large enough for bunching, against the equivalent, which has none. */
class BunchingTest {
  @Test
  void skippedLeavesNeverChangeTheValue() {
    long leaves = 0;
    long lps = 0;
    for (int seed = 0; seed < 24; seed++) {
      Model lp = seed % 2 == 0 ? RandomLps.gaussian(6, 8, seed) : RandomLps.packing(7, 9, seed);
      Model game = RandomQlps.of(lp, Recipe.values()[seed % 3], 6, 1, seed);
      Result whole = solve(game, "dep");
      Result bunched = solve(game, seed % 4 < 2 ? "nbd" : "ab-nbd");

      assertEquals(whole.status(), bunched.status(), "seed " + seed);
      double value = whole.objective().orElse(0);
      double tolerance = 1e-6 * Math.max(1, Math.abs(value));
      assertEquals(value, bunched.objective().orElse(0), tolerance, "seed " + seed);
      leaves += bunched.nodes();
      lps += bunched.lpSolves();
    }
    assertTrue(lps < 0.75 * leaves, lps + " LPs for " + leaves + " leaves");
  }

  private static Result solve(Model game, String method) {
    return Orthant.solve(game, Options.defaults().withMethod(method).withThreads(1));
  }
}
