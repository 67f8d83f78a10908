package org.orthant.internal.lp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.EnumSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.orthant.internal.run.Run;
import org.orthant.run.Options;

class ClpTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** One of these programs leaves the dual simplex on its artificial bounds. */
  @Test
  void allAlgorithmsAgreeToNineDigits() {
    Random random = new Random(1);
    Set<LpStatus> seen = EnumSet.noneOf(LpStatus.class);
    try (Run run = Run.start(Options.defaults())) {
      for (int trial = 0; trial < 3000; trial++) {
        LinearProgram program = randomProgram(random);
        try (Clp reference = new Clp(program)) {
          LpStatus status = reference.solve(Clp.Algorithm.PRIMAL, run);
          seen.add(status);
          for (Clp.Algorithm algorithm : Clp.Algorithm.values()) {
            try (Clp lp = new Clp(program)) {
              assertEquals(status, lp.solve(algorithm, run));
              if (status == LpStatus.OPTIMAL) {
                assertEquals(reference.objective(), lp.objective(), 1e-9);
              }
            }
          }
        }
      }
    }
    assertEquals(EnumSet.of(LpStatus.OPTIMAL, LpStatus.INFEASIBLE, LpStatus.UNBOUNDED), seen);
  }

  private static LinearProgram randomProgram(Random random) {
    LinearProgram program = new LinearProgram();
    int columns = random.nextInt(6);
    int rows = random.nextInt(6);
    for (int j = 0; j < columns; j++) {
      double lower = random.nextInt(3) == 0 ? -INFINITY : 0;
      program.addColumn(lower, random.nextBoolean() ? INFINITY : 5, random.nextInt(7) - 3);
    }
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        if (random.nextBoolean()) {
          program.addEntry(j, random.nextInt(7) - 3);
        }
      }
      double side = random.nextInt(9) - 3;
      program.endRow(random.nextInt(4) == 0 ? side : -INFINITY, side);
    }
    return program;
  }
}
