package org.orthant.internal.qip.form;

import java.util.Arrays;
import java.util.List;
import org.orthant.internal.qip.cdcl.Cdcl;
import org.orthant.internal.qip.cdcl.Terms;

/**
 * Decides whether a move is legal, which it is if some choice of all later columns satisfies the
 * mover's rows. That is an integer feasibility problem, and one conflict-driven solver answers it
 * for all positions.
 */
public final class Completion {
  private final Cdcl solver = new Cdcl();
  private final int[] views;
  private boolean exists;

  public Completion(IntegerGame game, List<IntegerRow> rows) {
    views = new int[game.size()];
    Arrays.fill(views, -1);
    Terms sum = new Terms();
    for (IntegerRow row : rows) {
      sum.clear();
      for (int k = 0; k < row.size(); k++) {
        int column = row.columns()[k];
        long coefficient = row.coefficients()[k];
        if (views[column] < 0) {
          long aim = coefficient > 0 ? game.lower(column) : game.upper(column);
          views[column] = solver.addVariable(game.lower(column), game.upper(column), aim);
        }
        sum.add(views[column], -coefficient);
      }
      solver.addRow(sum, -row.limit());
    }
  }

  /** Asks about a position in which the columns before {@code end} are set. */
  public void pose(int end, long[] position) {
    solver.retract();
    for (int column = 0; column < end; column++) {
      if (views[column] >= 0) {
        solver.assume(views[column], position[column]);
      }
    }
  }

  /** Does about this many steps, and returns whether {@link #exists} now has the answer. */
  public boolean advance(long work) {
    Cdcl.Outcome outcome = solver.solve(work);
    exists = outcome == Cdcl.Outcome.SATISFIED;
    return outcome != Cdcl.Outcome.PAUSED;
  }

  public boolean exists() {
    return exists;
  }

  /** Returns the steps taken so far. */
  public long work() {
    return solver.work();
  }
}
