package org.orthant.label;

import org.orthant.model.Model;

/**
 * The simplex method one pivot at a time, for training loops, with an expert who can be asked about
 * any state on the way. Reset it before anything else. One thread at a time may use it, and it
 * holds nothing that needs closing. Only Orthant implements it.
 */
public interface PivotEnvironment {
  /**
   * Moves to the start that a label of this LP would have. What the expert has learnt is kept for
   * as long as the model is the same object.
   *
   * @throws org.orthant.run.InputException if the model is no LP, or has no optimum
   */
  void reset(Model lp);

  /** Moves to a basis of an LP, which must be a legal {@linkplain LabelOptions#withStart start}. */
  void reset(Model lp, Basis start);

  /** Returns whether the basis is optimal, which ends an episode. */
  boolean isOptimal();

  /** Returns the present state. At the optimum it has no candidates. */
  PivotState state();

  /**
   * Makes a pivot.
   *
   * @throws IllegalArgumentException if it is no candidate of the present state
   */
  void step(Pivot pivot);

  /**
   * Searches from the present state, within the options' limits, and does not move. The answer's
   * chosen pivot begins the shortest path that is known.
   *
   * @throws IllegalStateException at the optimum
   */
  Label.Step expert();
}
