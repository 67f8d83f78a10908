package org.orthant.internal.qlp.state;

import java.util.List;
import org.orthant.internal.qlp.form.Pattern;
import org.orthant.internal.qlp.policy.Plan;

/**
 * An unfinished proof that a first move achieves a value. Each corner of the first universal block
 * lies in exactly one of its boxes.
 *
 * @param open the boxes still to be won, in the order in which to try them
 * @param won the others; none are listed if the second stage is the last, which needs no plan
 */
public record Attempt(double value, double[] move, List<Pattern> open, List<Piece> won) {
  /** A box, and the plan that wins it. */
  public record Piece(Pattern box, Plan plan) {}
}
