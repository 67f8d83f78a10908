package org.orthant.internal.qlp.adaptive;

import java.util.BitSet;
import org.orthant.internal.qlp.stage.StageLp;
import org.orthant.internal.qlp.state.Bracket;

/**
 * Finds one bad scenario cheaply. The optimum of a single scenario's LP is a convex function of the
 * universal variables, and its duals give a subgradient. The corner that this points to is
 * therefore at least as bad, and is solved next from the same basis.
 */
final class CornerAscent {
  private static final int MOST_STEPS = 20;

  private CornerAscent() {}

  /** Moves a solved first-stage LP of one scenario from corner to corner while its bound rises. */
  static void climb(StageLp root, Bracket bracket) {
    for (int step = 0; step < MOST_STEPS; step++) {
      double before = root.value();
      BitSet corner = root.steepestCorner();
      if (corner.equals(root.tree().scenarios().get(0))) {
        return;
      }
      root.moveTo(corner);
      if (!bracket.relax(root, "ascent") || root.value() <= before + bracket.gap(before)) {
        return;
      }
    }
  }
}
