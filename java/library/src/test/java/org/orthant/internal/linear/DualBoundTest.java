package org.orthant.internal.linear;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DualBoundTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** The twin evaluates the same formula with no rounding. Half of the slopes nearly cancel. */
  @Test
  void staysJustBelowTheExactBound() {
    Random random = new Random(1);
    for (int trial = 0; trial < 2_000; trial++) {
      int width = 1 + random.nextInt(5);
      int height = 1 + random.nextInt(4);
      double[] duals = draw(height, random);
      double[] sides = draw(height, random);
      double[][] rows = new double[height][];
      Arrays.setAll(rows, i -> draw(width, random));
      double[] costs = draw(width, random);
      for (int j = 0; j < width; j += 2) {
        int column = j;
        costs[j] = IntStream.range(0, height).mapToDouble(i -> duals[i] * rows[i][column]).sum();
      }
      double[] lower = draw(width, random);
      double[] upper = draw(width, random);
      Arrays.setAll(upper, j -> lower[j] + Math.abs(upper[j]));

      DualBound bound = new DualBound(costs);
      BigDecimal exact = BigDecimal.ZERO;
      double size = 0;
      for (int i = 0; i < height; i++) {
        bound.addRow(duals[i], IntStream.range(0, width).toArray(), rows[i], sides[i], sides[i]);
        exact = exact.add(new BigDecimal(duals[i]).multiply(new BigDecimal(sides[i])));
        size += Math.abs(duals[i] * sides[i]);
      }
      for (int j = 0; j < width; j++) {
        BigDecimal slope = new BigDecimal(costs[j]);
        double reach = Math.abs(lower[j]) + Math.abs(upper[j]);
        size += Math.abs(costs[j]) * reach;
        for (int i = 0; i < height; i++) {
          slope = slope.subtract(new BigDecimal(duals[i]).multiply(new BigDecimal(rows[i][j])));
          size += Math.abs(duals[i] * rows[i][j]) * reach;
        }
        exact = exact.add(slope.multiply(new BigDecimal(slope.signum() > 0 ? lower[j] : upper[j])));
      }
      double loss = exact.subtract(new BigDecimal(bound.least(lower, upper))).doubleValue();
      assertTrue(loss >= 0 && loss <= 1e-14 * size, "trial " + trial + " loses " + loss);
    }
  }

  @Test
  void leavesOutARowWhoseMultiplierHasTheWrongSign() {
    DualBound bound = new DualBound(new double[] {1});
    bound.addRow(-3, new int[] {0}, new double[] {1}, 5, INFINITY);
    assertEquals(2, bound.least(new double[] {2}, new double[] {9}), 1e-12);
  }

  @Test
  void seesAUnitSlopeBesideAPenalty() {
    DualBound bound = new DualBound(new double[] {1e9 - 1});
    bound.addRow(1e9, new int[] {0}, new double[] {1}, 0, INFINITY);
    assertEquals(-INFINITY, bound.least(new double[] {0}, new double[] {INFINITY}));
  }

  @Test
  void forgivesRoundingAgainstAnInfiniteBound() {
    DualBound bound = new DualBound(new double[] {0.3});
    bound.addRow(0.1, new int[] {0}, new double[] {3}, 10, INFINITY);
    assertEquals(1, bound.least(new double[] {-INFINITY}, new double[] {INFINITY}), 1e-12);
  }

  private static double[] draw(int count, Random random) {
    return IntStream.range(0, count)
        .mapToDouble(k -> random.nextGaussian() * Math.pow(10, random.nextInt(16) - 6))
        .toArray();
  }
}
