package org.orthant.label;

import java.util.List;

/**
 * A basis on the way to the optimum, as a {@link PivotRule} and a training record see it. It is
 * immutable, and each array that it returns is a new one. Only Orthant implements it.
 *
 * <p>A feature table is flat: entry {@code k * width + f} is feature {@code f} of item {@code k}.
 * Features are in the model's units, with the costs negated if it maximises. Later releases may add
 * features at the end, so take the width from the list of names.
 *
 * <p>Under the dual simplex method the roles are exchanged. A variable {@code improves} if it
 * violates a bound, and a candidate's gain is the leaving variable's violation. The norm, the
 * nonzeros and the ties are those of its tableau row, and the step is the dual one.
 */
public interface PivotState {
  /**
   * The features of a column, and of a row's activity. The reduced cost of an activity is the row's
   * dual value. An absent bound is 0, and a flag is 0 or 1.
   */
  List<String> VARIABLE_FEATURES =
      List.of(
          "cost",
          "has_lower",
          "has_upper",
          "lower",
          "upper",
          "value",
          "reduced_cost",
          "is_basic",
          "at_lower",
          "at_upper",
          "improves");

  /**
   * The features of a candidate: the objective's gain per unit of the entering variable, the
   * Euclidean norm of its tableau column, the step, the gain over the whole step, the size of the
   * pivot element, the column's nonzeros, the candidates that share its entering variable, and
   * whether it flips a bound, whether a row's activity enters, and whether one leaves.
   */
  List<String> CANDIDATE_FEATURES =
      List.of(
          "gain",
          "column_norm",
          "step",
          "improvement",
          "pivot_size",
          "column_nonzeros",
          "ties",
          "is_flip",
          "row_enters",
          "row_leaves");

  /** Returns the basis. */
  Basis basis();

  /** Returns the objective, in the model's own sense. */
  double objective();

  /**
   * Returns every legal pivot, ordered by entering and then by leaving variable. It is empty only
   * where a {@link PivotEnvironment} has reached the optimum.
   */
  List<Pivot> candidates();

  /** Returns the {@link #CANDIDATE_FEATURES} of each candidate. */
  float[] candidateFeatures();

  /** Returns the {@link #VARIABLE_FEATURES} of each column. */
  float[] columnFeatures();

  /** Returns the {@link #VARIABLE_FEATURES} of each row. */
  float[] rowFeatures();

  /** Returns the row of each edge. The edges are the matrix's nonzeros, alike in all states. */
  int[] edgeRows();

  /** Returns the column of each edge. */
  int[] edgeColumns();

  /** Returns the coefficient of each edge. */
  float[] edgeValues();
}
