package org.orthant.internal.exact;

/**
 * The numbers that divide the work of an exact solve between CLP and exact pivots. No verdict
 * depends on them.
 */
final class ExactTuning {
  /** Up to this many rows times columns, a few exact pivots cost less than a call of CLP. */
  static final int SMALL_AREA = 1000;

  /** Such a program gets this many exact pivots before CLP is called after all. */
  static final int SMALL_PIVOTS = 60;

  /** After this many rounds of refinement by CLP, exact pivots finish alone. */
  static final int REFINEMENTS = 8;

  /** Exact pivots in a round: enough to confirm a ray, or to step to a neighbouring basis. */
  static final int PIVOTS_PER_ROUND = 1;

  /** How much one round may magnify, so that far bounds and large costs keep some meaning. */
  static final double MOST_ZOOM = 1e9;

  /** Costs are scaled so that CLP sees none above this. */
  static final double LARGEST_COST = 1e4;

  /** After this many degenerate pivots in a row, Bland's rule takes over. */
  static final int STALLS_BEFORE_BLAND = 20;

  private ExactTuning() {}
}
