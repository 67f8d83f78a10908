package org.orthant.internal.qlp.dynamic;

/**
 * The constants that steer robust dual dynamic programming. They change how soon an answer comes,
 * never whether it is right. Work is counted in units of about one multiplication, of which a core
 * does some 500 million a second.
 */
final class DynamicTuning {
  /**
   * A round aims at this share of the gap that it finds. On inventories, batteries and reservoirs
   * 0.1 needed two thirds of the LPs that 0.5 did, and 0.01 left the early stages waiting.
   */
  static final double GAP_SHARE = 0.1;

  /** The share after a round that took more than {@link #LONG_ROUND}, so that the next one ends. */
  static final double CAUTIOUS_GAP_SHARE = 0.4;

  static final long LONG_ROUND = 200_000_000;

  /**
   * While the gap exceeds this share of the bound, the search turns back from a state whose bound
   * has risen by {@link #SURPRISE} times the gap there. On a year of daily orders under a budget
   * that saved two thirds of the LPs. With a small gap it costs more than it saves.
   */
  static final double ROUGH_GAP = 0.05;

  static final double SURPRISE = 0.05;

  /**
   * The passes by the lower picture alone that open a search. They halved the LPs of inventories.
   */
  static final int CLIMBS = 5;

  /** The work after which the search returns to the root, so that its bounds can be reported. */
  static final long SLICE = 200_000_000;

  /** The most corners of a state's range that are tried as first points. */
  static final int MOST_CORNERS = 8;

  /** {@code auto} gives up if this many visits for each position have not brought a first plan. */
  static final int VISITS_FOR_A_PLAN = 150;

  /** {@code auto} leaves games with fewer universal blocks to the search over scenarios. */
  static final int FEWEST_STAGES = 7;

  /** The most dimensions of a state, and replies in a stage, that {@code auto} takes on. */
  static final int WIDEST_STATE = 128;

  static final int MOST_REPLIES = 1024;

  /** The most entries that {@code auto} accepts in the dense LP of one stage. */
  static final int LARGEST_STAGE = 100_000;

  /** The most replies in a stage when the method is asked for by name. */
  static final int MOST_REPLIES_BY_NAME = 1 << 20;

  /**
   * A lattice on which all sides are whole is taken at once if it has at most this many replies.
   */
  static final int EXACT_LATTICE_REPLIES = 100_000;

  /** The search for a strategy that is cheap at nominal values ends at this relative gap. */
  static final double NOMINAL_GAP = 1e-4;

  static final int NOMINAL_ROUNDS = 40;

  private DynamicTuning() {}
}
