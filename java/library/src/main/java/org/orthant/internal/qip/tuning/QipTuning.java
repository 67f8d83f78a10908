package org.orthant.internal.qip.tuning;

import java.math.BigInteger;

/**
 * The numbers that steer the QIP engines. They change how long a search takes, and never a game's
 * value; a tolerance stands with the code that it guards. Work is counted in elementary steps, such
 * as one visit to an entry of a row, so that runs repeat.
 */
public final class QipTuning {
  // The first shares of the work.

  /** Alpha-beta is the favourite if no level has more than this many bits of choice. */
  public static final double SMALL_LEVEL = 32;

  /** The search over whole moves suits an adversary with up to this many bits of choice a turn. */
  public static final double SMALL_ATTACK = 10;

  /** The work before the search over whole moves joins, unless it is the favourite. */
  public static final long BLOCK_DELAY = 20_000_000;

  /** With more bits of choice a turn, searches are slow to prove any plan, and local rules join. */
  public static final double LARGE_ATTACK = 32;

  /** The work before local rules join. */
  public static final long LOCAL_DELAY = 50_000_000;

  /** The work before outright expansion joins. Easier games end before its copies would pay. */
  public static final long EXPANSION_DELAY = 20_000_000;

  /** The most entries that expanded rows could reach. Making that many takes a second or two. */
  public static final long MOST_ENTRIES = 1 << 22;

  /** The most copies if universal levels remain, as each play that is searched solves them all. */
  public static final int FEW_COPIES = 16;

  /**
   * The share of outright expansion in a game with no cost, if no inner universal level remains.
   */
  public static final double FULL_EXPANSION_SHARE = 8;

  /** Its share in such a game if some remain. */
  public static final double PARTIAL_EXPANSION_SHARE = 3;

  /** The most levels of a game with no cost in which expansion is the favourite. */
  public static final int SHALLOW_LEVELS = 4;

  /** The work that the favourite does alone. Small games end before any other engine is set up. */
  public static final long SOLO_WORK = 200_000;

  /** Before this much work, loading CLP would take longer than the search has. */
  public static final long LP_DELAY = 100_000_000;

  /** The share of the engine that suits a game best. */
  public static final double FAVOURITE_SHARE = 1;

  /** The share of an engine that may well win, relative to the one before it. */
  public static final double RIVAL_SHARE = 1.0 / 3;

  /** The share of an engine that seldom suits such a game. */
  public static final double OUTSIDER_SHARE = 1.0 / 16;

  // The portfolio and the bisection.

  /** The steps of the first round. Each further round is a quarter longer. */
  public static final long FIRST_ROUND = 1 << 12;

  /** Shorter rounds are not worth a second thread, so they end with the first answer. */
  public static final long SHARED_ROUND = 1 << 20;

  /** The longest round takes a few hundredths of a second, which bounds the delay of a stop. */
  public static final long LONGEST_ROUND = 1 << 22;

  /** The least share that an engine keeps, as a fraction of the leader's. */
  public static final double LEAST_SHARE = 1.0 / 16;

  /** The merit of an engine with a full share at the start. */
  public static final double HEAD_START = 4e6;

  /** That merit grows by this part of all the work that is done. */
  public static final double LASTING_TRUST = 0.25;

  /** The work after which a threshold first counts as hard. */
  public static final long FIRST_PATIENCE = 20_000_000;

  /** A no just below the upper bound ends the search, so it gets this many times the patience. */
  public static final long TOP_PATIENCE = 8;

  /**
   * No strategy is found in much less work than the last took, so patience is this many times it.
   */
  public static final long WIN_PATIENCE = 4;

  /** Patience grows no further, so that no count of work overflows. */
  public static final long LAST_PATIENCE = 1L << 56;

  /** For this many steps on a threshold that was dropped, one goes into the lower bound. */
  public static final long BOUND_RATIO = 6;

  /** The work after which a question about a given first move is dropped: about ten seconds. */
  public static final long START_PATIENCE = 3_000_000_000L;

  // Preprocessing.

  /** How often the rows are read in search of finite bounds. */
  public static final int BOUND_PASSES = 8;

  /** On a grid with more points in a unit, branching would be slower than solving LPs. */
  public static final BigInteger FINEST_GRID = BigInteger.valueOf(1_000_000);

  /** The steps that may go into showing that the uncertainty set is not empty. */
  public static final long SAFETY_WORK = 1_000_000;

  /** The words that elimination modulo 2 may touch, which keeps it to a fraction of a second. */
  public static final long PARITY_WORK = 1L << 28;

  /** The steps that clause elimination may take, which keeps it to about a second. */
  public static final long ELIMINATION_WORK = 200_000_000;

  /** A literal whose negation is in more rows than this is not worth a test. */
  public static final int MOST_PARTNERS = 64;

  // Alpha-beta.

  /** With more open rows than this, positions seldom recur and keys cost more than they save. */
  public static final int WIDEST_TABLE_KEY = 512;

  /** The slots of a transposition table in which a key is looked for. */
  public static final int TABLE_PROBES = 8;

  // The search over whole moves.

  /** The steps before its first LP. Easier games end before CLP would have loaded. */
  public static final long FIRST_PRICING = 4_000_000;

  /** The prices that a level keeps. Each costs a pass over the level at every node. */
  public static final int PRICES_PER_LEVEL = 8;

  /**
   * The prices that a level keeps for the LPs of the level before, each of which is a row there.
   */
  public static final int MIXED_PRICES = 64;

  /** The killers that the adversary carries from one state of its rows to the next. */
  public static final int SHARED_KILLERS = 64;

  /** The winning last moves that are kept, to be tried against the adversary's further moves. */
  public static final int STANDING_ANSWERS = 16;

  /**
   * Most positions end within this many of the adversary's moves, so answers are kept only then.
   */
  public static final int MOVES_BEFORE_ANSWERS = 8;

  /** An LP has helped if it closes one part in this many of the gap at its node. */
  public static final long HELPFUL_PART = 4;

  /** Where LPs do not help, they still get about one step in this many. */
  public static final long MOST_THRIFT = 32;

  /** Each further LP at a node waits this many times as long as the one before. */
  public static final int REPRICING_GROWTH = 3;

  // Backward induction.

  /** The work before it joins. A search with tight bounds has ended by then. */
  public static final long INDUCTION_DELAY = 30_000_000;

  /** The widest range of a column that is taken one unit at a time. */
  public static final int MOST_UNITS = 64;

  /** The steps that listing the adversary's moves on one level may take. */
  public static final long LISTING_WORK = 20_000_000;

  // Games of two moves.

  /** The most settings of the columns of one item, both players' together. */
  public static final int ITEM_SETTINGS = 64;

  /** With more budgets than this, a table of any size has only a few cells along each. */
  public static final int MOST_BUDGETS = 6;

  /** The cells for each item in the first table of the interleaved game. */
  public static final int FIRST_CELLS = 1 << 10;

  /** Each further table is this many times as large. */
  public static final int TABLE_GROWTH = 4;

  // Local rules.

  /** The most settings of the adversary's columns in one neighbourhood, at first. */
  public static final int LOCAL_SETTINGS = 64;

  /** The most settings of a neighbourhood that has been widened because no rules were found. */
  public static final int WIDEST_SETTINGS = 4096;

  /** The steps that may go into finding the columns that need no copies. */
  public static final long PROBING_WORK = 100_000_000;

  // Learning.

  /** Without universal rows, a scenario need not look further ahead than this many levels. */
  public static final int SCENARIO_HORIZON = 32;

  /** With no cost row to tie them together, the first scenarios are always worth their price. */
  public static final int FREE_SCENARIOS = 16;

  /** The lemmas that a level learns before it first forgets half of them. */
  public static final int FIRST_PURGE = 20_000;

  /** Each answer counts this many times as much as the one before in steering the adversary. */
  public static final double STEERING_GROWTH = 1.01;

  /** The passes of the local search that steers the adversary. */
  public static final int STEERING_PASSES = 3;

  /** Up to this many lemmas, the adversary is steered after each. */
  public static final int STEERING_BURST = 1024;

  // The conflict-driven solver.

  /** The conflicts in one unit of the restart schedule. */
  public static final int RESTART_UNIT = 50;

  /** The conflicts before learnt clauses are first dropped. */
  public static final int FIRST_REDUCTION = 2000;

  /** By how many conflicts each wait for the next reduction grows. */
  public static final int REDUCTION_GROWTH = 200;

  /** The conflicts in one call after which a kept aim yields. */
  public static final int AIM_PATIENCE = 20;

  /** Learnt clauses are ranked by the levels that they span; up to this many, they are kept. */
  public static final int GLUE = 2;

  /** How far to follow reasons in search of a proof that a literal is redundant. */
  public static final int MINIMISATION_DEPTH = 12;

  private QipTuning() {}
}
