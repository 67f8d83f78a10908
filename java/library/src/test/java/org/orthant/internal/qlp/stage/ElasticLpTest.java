package org.orthant.internal.qlp.stage;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.run.Run;
import org.orthant.run.Options;

class ElasticLpTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** Three pivots of 1e-4 on rows without room give weights of 1e12, whose cut would be noise. */
  @Test
  void weightsStayModerateWhereRowsLeaveNoRoom() {
    try (Run run = Run.start(Options.defaults());
        ElasticLp lp = new ElasticLp(run)) {
      int previous = lp.addColumn(0, 1);
      lp.addRow(new Row(new int[] {0, previous}, new double[] {-1, -1}, 0));
      for (int link = 0; link < 3; link++) {
        int next = lp.addColumn(-INFINITY, link == 2 ? 0 : INFINITY);
        lp.addRow(new Row(new int[] {previous, next}, new double[] {1e-4, -1}, 0));
        previous = next;
      }
      lp.minimizeValue(StageLp.tolerance(0));
      assertTrue(Arrays.stream(lp.weights()).sum() < 1e8);
      assertTrue(lp.values()[0] <= 0);
    }
  }

  @Test
  void aTableauFollowsClpAsSidesChange() {
    Random random = new Random(0);
    int infeasible = 0;
    try (Run run = Run.start(Options.defaults());
        ElasticLp lp = new ElasticLp(run)) {
      int columns = 8;
      for (int j = 0; j < columns; j++) {
        lp.addColumn(-2, 3);
      }
      for (int i = 0; i < 14; i++) {
        double[] dense = new double[ElasticLp.FIRST_COLUMN + columns];
        Arrays.setAll(dense, j -> j < ElasticLp.FIRST_COLUMN ? 0 : random.nextInt(5) - 2);
        dense[0] = i == 0 ? -1 : 0;
        lp.addRow(Row.of(dense, 1));
      }
      lp.minimizeValue(0);
      DenseDualSimplex tableau = lp.tableau().orElseThrow();
      for (int j = 0; j < columns; j++) {
        tableau.setBounds(ElasticLp.FIRST_COLUMN + j, -2, 3);
      }
      for (int trial = 0; trial < 300; trial++) {
        for (int i = 0; i < lp.rowCount(); i++) {
          double side = 3 * random.nextGaussian();
          lp.setSide(i, side);
          tableau.setSide(i, side);
        }
        boolean feasible = lp.minimizeValue(0) <= 0;
        infeasible += feasible ? 0 : 1;
        assertEquals(feasible ? lp.values()[0] : INFINITY, tableau.minimizeValue(), 1e-8);
      }
    }
    assertTrue(infeasible > 0 && infeasible < 300);
  }
}
