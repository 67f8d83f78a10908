package org.orthant.internal.pivot.simplex;

/** The tolerances of this package, in the units of the scaled {@link Problem}. */
public final class Tolerance {
  /** A computed entry of this size or less is rounding error. */
  public static final double ZERO = 1e-11;

  /** A variable improves the objective if it gains more than this per unit. */
  static final double GAIN = 1e-7;

  /** A tableau entry of this size or less does not block a step. */
  public static final double BLOCK = 1e-9;

  /** A smaller pivot element is used only if no larger one ties with it. */
  public static final double PIVOT = 1e-7;

  /** A smaller pivot element loses so many digits that solves and rollouts avoid it. */
  static final double STEADY = 1e-5;

  /** A step may pass a bound by this much, so variables that are this near to blocking tie. */
  public static final double TIE = 1e-9;

  /** The share of a variable's size that is added to {@link #TIE}. */
  public static final double RELATIVE_TIE = 1e-11;

  /** A basis is feasible if no variable passes a bound by more than this share of 1 + |value|. */
  static final double FEASIBLE = 1e-7;

  /** The lower bound counts a value or a reduced cost as nonzero only beyond this. */
  public static final double MARGIN = 1e-6;

  /** In the model's units, objectives are equal within this share of max(1, |objective|). */
  static final double SAME_OBJECTIVE = 1e-6;

  /** Scores of a classical rule that differ by less than this share are equal. */
  public static final double SAME_SCORE = 1e-9;

  private Tolerance() {}
}
