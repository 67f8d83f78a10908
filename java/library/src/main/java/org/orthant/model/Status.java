package org.orthant.model;

/** How a solve ended. Every status but {@link #LIMIT} is a proved verdict. */
public enum Status {
  /** Objective and bound agree to the gap. */
  OPTIMAL,
  /** No solution exists; in a game, the existential player loses. */
  INFEASIBLE,
  /** Solutions or strategies exist with any objective, however good. */
  UNBOUNDED,
  /** The universal player can be left without a legal move, or the last move can break its rows. */
  FORFEIT,
  /** A limit or a cancellation came first. The result holds what was found. */
  LIMIT
}
