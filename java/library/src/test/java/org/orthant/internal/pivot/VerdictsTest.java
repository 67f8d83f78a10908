package org.orthant.internal.pivot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orthant.internal.pivot.TestLps.ONE_THREAD;
import static org.orthant.internal.pivot.TestLps.label;
import static org.orthant.internal.pivot.TestLps.parse;

import java.math.BigDecimal;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.orthant.Orthant;
import org.orthant.label.Label;
import org.orthant.label.Label.Status;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Variant;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.run.LimitException;

/** LPs whose numbers no scaling brings near to 1. */
class VerdictsTest {
  private static final LabelOptions SHORT = LabelOptions.defaults().withPivotLimit(2000);

  @Test
  void violationThatScalingHidesIsInfeasible() {
    Model withRay = parse("min\n -7 x\nst\n 8 x + 4 y >= -2\n -9e8 y >= 3\n 3 z >= 7\nend\n");
    Model withOptimum =
        parse(
            "min\n x + y\nst\n 7 x + 8 y <= 3\n 5e4 x + 6 y = -4e-5\n -8 x <= 3\n 9 y <= 8\nend\n");
    assertEquals(Status.INFEASIBLE, label(withRay, SHORT).status());
    assertEquals(Status.INFEASIBLE, label(withOptimum, SHORT).status());
  }

  /** The optimum is -56.0105, and every gain at a basis of -56 is below the tolerance. */
  @Test
  void pathThatStopsShortOfTheOptimumIsNoLabel() {
    Model model =
        parse(
            """
            min
             2 v - w - 7 x - 0.007 y + 4 z
            st
             -9 v + x - 1e7 y + 7 z <= 1
             -v + 3 w - 2 x + 9 y <= 8
             9 v + 4e8 w + 2 y <= 3
            bounds
             w <= 2
             x <= 8
             z <= 7
            end
            """);
    assertThrows(LimitException.class, () -> label(model, SHORT));
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void everyLabelAgreesWithTheExactSimplex(Variant simplex) {
    int refused = 0;
    for (int seed = 0; seed < 2000; seed++) {
      Model model = wild(new SplittableRandom(seed));
      Result exact = Orthant.solve(model, ONE_THREAD.withMethod("exact"));
      try {
        Label label = label(model, SHORT.withSimplex(simplex));
        String verdict = label.paths().isEmpty() ? label.status().name() : "OPTIMAL";
        double optimum = exact.objective().orElse(0);
        assertEquals(exact.status().name(), verdict, "seed " + seed);
        assertEquals(optimum, label.objective().orElse(0), 1e-5 * Math.max(1, Math.abs(optimum)));
      } catch (LimitException illConditioned) {
        refused++;
      }
    }
    assertTrue(refused < 40, refused + " LPs were refused");
  }

  private static Model wild(SplittableRandom random) {
    IndexedBuilder lp = new IndexedBuilder("wild");
    int n = random.nextInt(2, 7);
    for (int j = 0; j < n; j++) {
      lp.setCost(lp.addColumn("x" + j, 0, Double.POSITIVE_INFINITY), number(random).negate());
    }
    for (int i = random.nextInt(2, 7); i > 0; i--) {
      int row = lp.rows().add("r" + i, Double.NEGATIVE_INFINITY, number(random));
      for (int j = 0; j < n; j++) {
        lp.rows().addEntry(row, j, random.nextBoolean() ? number(random) : BigDecimal.ZERO);
      }
    }
    return lp.build();
  }

  private static BigDecimal number(SplittableRandom random) {
    int digit = random.nextInt(1, 10) * (random.nextInt(4) == 0 ? -1 : 1);
    return BigDecimal.valueOf(digit, random.nextInt(4) == 0 ? random.nextInt(-9, 10) : 0);
  }
}
