package org.orthant.internal.exact;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.Options;

class DenseSimplexTest {
  private static final double FLOOR = -1e6;

  private final Random random = new Random(1);

  @Test
  void itsGuessesAreTheExactMinimaWhileRowsJoin() {
    try (Run run = Run.start(Options.defaults())) {
      for (int round = 0; round < 40; round++) {
        int width = 1 + random.nextInt(6);
        double[] lower = IntStream.range(0, width).mapToDouble(j -> -side()).toArray();
        double[] upper = IntStream.range(0, width).mapToDouble(j -> side()).toArray();
        DenseSimplex guess = new DenseSimplex(lower, upper, run);
        ExactLp twin = new ExactLp();
        for (int j = 0; j < width; j++) {
          twin.addColumn(bound(lower[j]), bound(upper[j]), Rational.ZERO);
        }
        for (int i = 0; i < 12; i++) {
          addRow(guess, twin);
          compare(guess, twin, run);
        }
      }
    }
  }

  private void addRow(DenseSimplex guess, ExactLp twin) {
    int[] columns = IntStream.range(0, twin.columnCount()).toArray();
    double[] entries = vector(columns.length);
    double lower = -side();
    double upper = side();
    guess.addRow(columns, entries, lower, upper);
    Arrays.stream(columns).forEach(j -> twin.addEntry(j, Rational.ofDecimal(entries[j])));
    twin.endRow(bound(lower), bound(upper));
  }

  private void compare(DenseSimplex guess, ExactLp twin, Run run) {
    double[] costs = vector(twin.columnCount());
    boolean found = guess.minimize(costs, FLOOR);
    double value = 0;
    for (int j = 0; j < costs.length; j++) {
      twin.setCost(j, Rational.ofDecimal(costs[j]));
      value += costs[j] * guess.value(j);
    }
    ExactSolution least = twin.solve(run);
    assertEquals(least.status() == Status.OPTIMAL, found);
    if (found) {
      assertEquals(least.objective().doubleValue(), value, 1e-6);
    } else {
      assertTrue(value < FLOOR);
    }
  }

  private double side() {
    return random.nextInt(3) == 0 ? Double.POSITIVE_INFINITY : random.nextInt(6);
  }

  private double[] vector(int length) {
    return random.ints(length, -3, 4).asDoubleStream().toArray();
  }

  private static @Nullable Rational bound(double value) {
    return Double.isFinite(value) ? Rational.ofDecimal(value) : null;
  }
}
