package org.orthant.internal.qlp.robust.reply;

import org.orthant.internal.qlp.uncertainty.UncertaintySet;

/**
 * An affine function {@code constant + slopes'(u - base)} that is at least the cost at every vertex
 * of a face, and so of the faces within it. The base is at most any point of the face, and a slope
 * may be infinite.
 */
record Majorant(double constant, double[] slopes, double[] base) {
  /** Returns a number that the function does not exceed on the legal plays in a box. */
  double greatest(UncertaintySet set, double[] lower, double[] upper) {
    double value = constant;
    double size = Math.abs(constant);
    for (int k = 0; k < slopes.length; k++) {
      if (lower[k] > base[k]) {
        value += slopes[k] * (lower[k] - base[k]);
        size += Math.abs(slopes[k]) * (Math.abs(lower[k]) + Math.abs(base[k]));
      }
    }
    return value + set.greatestRise(slopes, lower, upper) + UncertaintySet.ROUNDING * size;
  }
}
