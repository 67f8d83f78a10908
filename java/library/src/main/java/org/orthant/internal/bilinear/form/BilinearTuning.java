package org.orthant.internal.bilinear.form;

/**
 * The numbers that steer the bilinear search. They decide how fast a proof comes and which route
 * finds it. Tolerances, on which a proof rests, stand with the code that applies them. Work is in
 * the units of {@code WorkMeter}.
 */
public final class BilinearTuning {
  // Taking turns

  /** The work before the first report of progress. Each further slice is twice as long. */
  public static final long FIRST_SLICE = 1_000_000;

  /** Slices grow no longer than this. */
  public static final long LONGEST_SLICE = 400_000_000;

  /** The work, a fraction of a second, that goes by before native LPs are loaded. */
  public static final long WORK_BEFORE_LPS = 60_000_000;

  /** A vertex route's weight in a slice. A search on boxes has 4 if it leads, and else 1. */
  public static final double USUAL_SHARE = 3;

  /** A vertex route has the usual share if it still needs this many times the work so far. */
  public static final double USUAL_PROSPECT = 8;

  /** How many times larger or smaller than usual that share can get. */
  public static final double MOST_BIAS = 10;

  /** A vertex route works this many times as much on its walk as on estimating its length. */
  public static final int GUESSING_RATIO = 5;

  /** A vertex route with this few combinations of generators runs alone. */
  public static final double FEW_COMBINATIONS = 500;

  /** A vertex route with this many is started only if no other route is left. */
  public static final double HOPELESS_COMBINATIONS = 1e11;

  // Blocks

  /** The most linking binaries. Every assignment of them is a problem of its own. */
  public static final int MOST_LINKS = 12;

  /** How many of the binaries with the most rows are tried as the next link. */
  public static final int LINK_CANDIDATES = 8;

  /** Up to this estimate of its vertices, a side is eliminated without a look at the other. */
  public static final double FEW_VERTICES = 1000;

  /** Up to this many rows times variables, a block is tested for a hidden product. */
  public static final long MOST_SPLIT_ENTRIES = 40_000;

  /** Unless the method is symbolic, a block becomes a list only if it has this few generators. */
  public static final int MOST_LISTED = 40;

  /** The same for a block with indicator rows, whose minima are dearer and repeat. */
  public static final int MOST_LISTED_WITH_INDICATORS = 2_000;

  /** No list is attempted for a block with more variables than this. */
  public static final int MOST_LISTED_VARIABLES = 30;

  /** In a list of up to this many points, it pays to drop those that are never the best. */
  public static final int MOST_FILTERED = 64;

  /** Beyond this many variables, a block goes to the sparse LP or to Cbc. */
  public static final int LARGE_BLOCK = 40;

  /** Beyond this many rows times variables, a block's vertices are walked only as a last resort. */
  public static final long MOST_WALK_ENTRIES = 50_000;

  /** Beyond this many rows times variables, a sparse LP is quicker than a dense dual bound. */
  public static final long MOST_FLOOR_ENTRIES = 400_000;

  // Boxes

  /** Row products need a column for every pair of variables, and pay up to about this many. */
  public static final long MOST_PAIRS = 1_700;

  /** A box is cut no nearer to an end than this share of its width. */
  public static final double LEAST_CUT = 0.2;

  /** A round of row products stalls if it closes less than this share of the gap. */
  public static final double LEAST_GAIN = 0.05;

  /** After more stalls than this, the box is split. */
  public static final int MOST_STALLS = 1;

  /** How much branching prefers a variable that it can fix to one whose range it can only cut. */
  public static final double FIXING_PREFERENCE = 4;

  /** How often a local search starts from the solution of a relaxation. */
  public static final int NODES_BETWEEN_CLIMBS = 200;

  private BilinearTuning() {}
}
