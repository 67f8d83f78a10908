package org.orthant.internal.qip.learn;

import org.orthant.internal.qip.cdcl.Cdcl;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;
import org.orthant.internal.qip.learn.PartialSums.Demand;

/**
 * Chooses the bound at which each column is first tried. The existential player tries the bound
 * that leaves slack in most of her rows that span several levels, and the adversary the other one.
 * A column is monotone if it has the same sign in all those rows. The solver then keeps trying that
 * bound instead of the column's last value, which gives stronger moves and so wider regions.
 */
final class Polarity {
  private final IntegerGame game;
  private final int[] raising;
  private final int[] lowering;

  Polarity(IntegerGame game, PartialSums sums) {
    this.game = game;
    raising = new int[game.size()];
    lowering = new int[game.size()];
    for (Demand demand : sums.existential) {
      IntegerRow row = demand.row();
      boolean begun = demand.sums()[row.entryFrom(game.start(demand.due()))] != null;
      for (int k = 0; k < row.size() && begun; k++) {
        (row.coefficients()[k] > 0 ? raising : lowering)[row.columns()[k]]++;
      }
    }
    // A gate that nothing forces on any more is best left off: it then asks nothing of its inputs.
    for (int j = 0; j < game.size(); j++) {
      if (game.isReleased(j, true) != game.isReleased(j, false)) {
        raising[j] = game.isReleased(j, true) ? 1 : 0;
        lowering[j] = 1 - raising[j];
      }
    }
  }

  long aim(int column) {
    int balance = raising[column] - lowering[column];
    boolean up = game.isUniversal(game.levelOf(column)) ? balance > 0 : balance < 0;
    return up ? game.upper(column) : game.lower(column);
  }

  /** Adds a copy of a column to a solver, first tried at a guess unless the column is monotone. */
  int addTo(Cdcl solver, int column, long guess) {
    boolean monotone = (raising[column] == 0) != (lowering[column] == 0);
    int view =
        solver.addVariable(game.lower(column), game.upper(column), monotone ? aim(column) : guess);
    if (monotone) {
      solver.keepAim(view);
    }
    // Continuous columns mostly follow from the others.
    if (!game.model().columns().isInteger(column)) {
      solver.postpone(view);
    }
    return view;
  }
}
