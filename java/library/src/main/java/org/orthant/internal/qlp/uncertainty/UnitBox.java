package org.orthant.internal.qlp.uncertainty;

import org.orthant.model.Columns;
import org.orthant.run.InputException;

/**
 * The simplest {@link UncertaintySet}, in the form that the search over scenarios needs in its
 * inner loops: no rows, doubles, and each coordinate restated as a share of its range, from 0 to 1.
 * A vertex is then a set of coordinates that are at 1, and a worst case is a sum over coordinates.
 * That search relies on a box wherever it calls this class.
 */
public final class UnitBox {
  private UnitBox() {}

  /** Refuses a universal variable whose range is empty or has no end. */
  public static void require(Columns columns) {
    for (int j = 0; j < columns.count(); j++) {
      if (!columns.isUniversal(j)) {
        continue;
      }
      if (!columns.lower().isFinite(j) || !columns.upper().isFinite(j)) {
        throw new InputException(
            "the universal variable %s is unbounded, so it has no worst case; give it finite bounds in the BOUNDS section"
                .formatted(columns.name(j)));
      }
      if (columns.lower().get(j) > columns.upper().get(j)) {
        throw new InputException(
            "the universal variable %s has no legal value: its lower bound exceeds its upper"
                .formatted(columns.name(j)));
      }
    }
  }

  /** Returns the most that one share can add to a form in which it has some slope. */
  public static double worst(double slope) {
    return Math.max(0, slope);
  }

  /** Returns the most that the shares can add to a form in which they have some slopes. */
  public static double worst(double[] slopes) {
    double sum = 0;
    for (double slope : slopes) {
      sum += worst(slope);
    }
    return sum;
  }

  /** Returns whether a share is at 1 in the worst case. Without a slope, it stays where it is. */
  public static boolean isWorstAtOne(double slope, double share) {
    return slope == 0 ? share > 0 : slope > 0;
  }
}
