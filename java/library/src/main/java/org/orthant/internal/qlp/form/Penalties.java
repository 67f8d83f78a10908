package org.orthant.internal.qlp.form;

import java.util.Arrays;
import java.util.BitSet;
import org.orthant.model.Columns;
import org.orthant.model.Model;

/**
 * Finds the columns that cost so much more than the others that they are meant as a last resort.
 */
public final class Penalties {
  /** A penalty is at least this many times the smallest cost. */
  private static final double LEAST_FACTOR = 1e5;

  private Penalties() {}

  /** Returns the existential columns above the widest jump in the sorted sizes of the costs. */
  public static BitSet of(Model model) {
    Columns columns = model.columns();
    double[] sizes = new double[columns.count()];
    for (int j = 0; j < sizes.length; j++) {
      sizes[j] = columns.isUniversal(j) ? 0 : Math.abs(columns.cost().get(j));
    }
    double[] sorted = Row.of(sizes, 0).coefficients();
    Arrays.sort(sorted);
    double threshold = Double.POSITIVE_INFINITY;
    double widest = 1;
    for (int k = 1; k < sorted.length; k++) {
      if (sorted[k] >= LEAST_FACTOR * sorted[0] && sorted[k] > widest * sorted[k - 1]) {
        widest = sorted[k] / sorted[k - 1];
        threshold = sorted[k];
      }
    }
    BitSet penalties = new BitSet();
    for (int j = 0; j < sizes.length; j++) {
      penalties.set(j, sizes[j] >= threshold);
    }
    return penalties;
  }
}
