package org.orthant.internal.elimination;

/** The numbers that steer elimination and projection. No projection or optimum depends on them. */
final class EliminationTuning {
  /** Up to this many kept variables the hull runs alone, as vertices are about as few as facets. */
  static final int LOW_DIMENSIONS = 3;

  /** Up to this many either method may be far quicker. Beyond, hulls have too many vertices. */
  static final int HULL_DIMENSIONS = 10;

  /** On one thread, the length of each method's first turn. */
  static final double FIRST_TURN_SECONDS = 1;

  /** Each turn starts afresh, and is this many times as long as the last. */
  static final double TURN_GROWTH = 3;

  /** Up to this many rows no LP is solved, so that small examples can be followed by hand. */
  static final int BLACKBOARD_ROWS = 16;

  /** Keeps the dense dictionary of a {@link Filter} within a few hundred megabytes. */
  static final long MOST_FILTER_ENTRIES = 10_000_000;

  /**
   * Up to this many rows times columns squared, the hull's LPs are quicker on one exact dictionary
   * than with each basis solved afresh. The length of the entries accounts for one factor.
   */
  static final long MOST_DENSE_COST = 50_000;

  /** That dictionary also has at most this many rows. */
  static final int MOST_DENSE_ROWS = 2_000;

  private EliminationTuning() {}
}
