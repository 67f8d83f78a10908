package org.orthant.internal.qlp.robust;

/** The constants that trade one kind of work for another. None of them affects what is true. */
final class RobustTuning {
  /** The most rows and columns of a master that still gets copies of the recourse, and not cuts. */
  static final int COPIED_SIZE = 30_000;

  /** The same for a master with integers, whose LP is solved at every node. */
  static final int COPIED_SIZE_WITH_INTEGERS = 900;

  /** The most scenarios that enter the master in one round, as copies and as cuts. */
  static final int COPIES_A_ROUND = 2;

  static final int CUTS_A_ROUND = 10;

  /** The rounds of climbing before a first move is first bounded. They double from then on. */
  static final int FIRST_PATIENCE = 30;

  /** The LPs that go into bounding a first move which is not yet known to be optimal. */
  static final long FIRST_PROOF_WORK = 3000;

  /** The LPs of one turn of the tree over the integers, and how many a node of Cbc's is worth. */
  static final int TREE_TURN = 2000;

  static final int LPS_PER_MILP_NODE = 20;

  /** The LPs that a {@link Scout} may spend if its bounds are not believed. */
  static final int SCOUTING_WORK = 2000;

  /** The shares of the time left and of the run's gap that a scout gets. */
  static final double SCOUTING_TIME_SHARE = 0.8;

  static final double SCOUTING_GAP_SHARE = 0.5;

  /** In a scout's game, no cost exceeds this multiple of the median. */
  static final int MILD_PENALTY = 1000;

  /** The factor by which the count of LPs grows between two pricings of a scout's plans. */
  static final int PRICING_SPACING = 2;

  /** The LPs in rationals of one such pricing. */
  static final int PRICING_WORK = 100;

  /** The gap to which the first MILP master is solved. It shrinks as the master gets accurate. */
  static final double FIRST_MASTER_GAP = 0.01;

  /** The share by which a plan's guarantee must exceed its estimate for a policy to be tried. */
  static final double POLICY_GAP = 0.04;

  /** The most coefficients in the rules of an affine policy for one cell. */
  static final long POLICY_COEFFICIENTS = 6000;

  /** The most rows and columns of a tree of scenarios, or of a policy over many cells. */
  static final int LARGEST_PROGRAM = 150_000;

  /** Refinement ends after so many rounds in which neither bound has moved. */
  static final int IDLE_ROUNDS = 12;

  private RobustTuning() {}
}
