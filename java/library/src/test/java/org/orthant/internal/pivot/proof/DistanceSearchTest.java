package org.orthant.internal.pivot.proof;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.orthant.internal.pivot.TestLps;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;

class DistanceSearchTest {
  private static final int PAIRS = 40;
  private static final int TRIPLES = 20;

  /**
   * In each pair either column will do, so no column is required. Only cores show that each pair
   * takes a pivot; the paths have 3^40 bases.
   */
  @Test
  void coresProveWhatNoSingleVariableShows() {
    Label label = TestLps.label(pairs(), LabelOptions.defaults().withPivotLimit(5_000));
    assertEquals(PAIRS, label.length());
    assertEquals(PAIRS, label.lowerBound());
  }

  /**
   * Any two columns of a triple fill its row. So the cores are its three pairs, of which no two are
   * disjoint, and branching on them would take 3^20 nodes to show that each triple needs two.
   */
  @Test
  void coresThatOverlapAreCountedInFull() {
    IndexedBuilder lp = new IndexedBuilder("triples");
    for (int k = 0; k < TRIPLES; k++) {
      int row = lp.rows().add("r" + k, Double.NEGATIVE_INFINITY, 2);
      for (String name : new String[] {"x", "y", "z"}) {
        int column = lp.addColumn(name + k, 0, 1);
        lp.setCost(column, -1);
        lp.rows().addEntry(row, column, 1.0);
      }
    }
    Label label = TestLps.label(lp.build(), LabelOptions.defaults().withPivotLimit(5_000));
    assertEquals(2 * TRIPLES, label.length());
    assertEquals(2 * TRIPLES, label.lowerBound());
  }

  /** Each row is there twice, so that no row is required to leave either. */
  private static Model pairs() {
    IndexedBuilder lp = new IndexedBuilder("pairs");
    for (int k = 0; k < PAIRS; k++) {
      int x = lp.addColumn("x" + k, 0, Double.POSITIVE_INFINITY);
      int y = lp.addColumn("y" + k, 0, Double.POSITIVE_INFINITY);
      lp.setCost(x, -1);
      lp.setCost(y, -1);
      for (String name : new String[] {"a", "b"}) {
        int row = lp.rows().add(name + k, Double.NEGATIVE_INFINITY, 1);
        lp.rows().addEntry(row, x, 1.0);
        lp.rows().addEntry(row, y, 1.0);
      }
    }
    return lp.build();
  }
}
