package org.orthant.internal.lp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.orthant.internal.run.Run;
import org.orthant.run.Options;

/**
 * Valid LPs that fail an assert of COIN-OR are large, so these slip a huge cost past the guards.
 */
class TrapTest {
  private static final double REFUSED_BY_ASSERT = 1e30;

  @Test
  void aFailedAssertInClpFailsOnlyThatModel() {
    try (Run run = Run.start(Options.defaults());
        Clp sound = new Clp(program(1))) {
      for (Clp.Algorithm algorithm : Clp.Algorithm.values()) {
        try (Clp lp = new Clp(program(REFUSED_BY_ASSERT))) {
          assertEquals(LpStatus.FAILED, lp.solve(algorithm, run));
          lp.setCosts(0, 1, 2);
          lp.setRowBounds(1, 0, 1);
          lp.setBasis(lp.basis());
          assertEquals(LpStatus.FAILED, lp.solve(algorithm, run));
          assertEquals(2, lp.values().length);
        }
      }
      assertEquals(LpStatus.OPTIMAL, sound.solve(Clp.Algorithm.DUAL, run));
      assertEquals(5, sound.objective(), 1e-9);
    }
  }

  @Test
  void aFailedAssertInCbcFailsOnlyThatSolve() {
    try (Run run = Run.start(Options.defaults())) {
      assertEquals(
          LpStatus.FAILED, Cbc.solve(program(REFUSED_BY_ASSERT), 1e30, 0, 0, run).status());
      assertEquals(5, Cbc.solve(program(1), 1e30, 0, 0, run).objective(), 1e-9);
    }
  }

  /** Minimises cost x + 2 y with x + y at least 4, x - y at most 2, and x + 3 y at most 20. */
  private static LinearProgram program(double cost) {
    LinearProgram program = new LinearProgram();
    program.addColumn(0, 10, 0);
    program.addColumn(0, 10, 2);
    program.cost[0] = cost;
    addRow(program, 1, 4, 100);
    addRow(program, -1, -100, 2);
    addRow(program, 3, -100, 20);
    return program;
  }

  private static void addRow(LinearProgram program, double ofY, double lower, double upper) {
    program.addEntry(0, 1);
    program.addEntry(1, ofY);
    program.endRow(lower, upper);
  }
}
