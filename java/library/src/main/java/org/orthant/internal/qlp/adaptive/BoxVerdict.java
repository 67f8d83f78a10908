package org.orthant.internal.qlp.adaptive;

import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.stage.Cut;

/** What is known of a box of the universal player's replies, at a fixed value of the game. */
sealed interface BoxVerdict {
  /** The plan meets every reply. */
  record Won(Plan plan) implements BoxVerdict {}

  /** Some reply cannot be met, so the move before it violates the cut. */
  record Lost(Cut cut) implements BoxVerdict {}

  /** The box must be split on a variable, of which one side looks the more dangerous. */
  record Open(int variable, boolean highFirst) implements BoxVerdict {}
}
