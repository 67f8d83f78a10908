package org.orthant.internal.qlp.dynamic.value;

/**
 * What counts as rounding noise in the LPs of a stage. Each tolerance grows with the <em>size</em>
 * of a sum, which is the sum of its terms' absolute values, so none depends on the model's units
 * but through a small absolute floor.
 */
final class Tolerances {
  /** A reduced cost that is this share of its size stands for zero. */
  static final double CANCELLATION = 1e-13;

  /**
   * The leniency of a test that drops a point. A point that went for one a little to its side would
   * shift the hull, and beside a huge penalty a shift is dear.
   */
  static final double DROPPING = 0.01;

  /** The leniency in play, which must find again whatever the search once accepted. */
  static final double PLAYING = 16;

  private Tolerances() {}

  /** Returns the violation from which on the simplex method pivots. */
  static double tight(double size) {
    return 1e-11 + 1e-13 * size;
  }

  /**
   * Returns the violation that is accepted where no pivot removes it. It exceeds {@link #tight}, so
   * that a state on the edge of one stage's feasible set is not infeasible for the next.
   */
  static double loose(double size) {
    return 1e-9 + 1e-11 * size;
  }
}
