package org.orthant.internal.qlp.original;

import org.orthant.internal.qlp.form.Layout;
import org.orthant.internal.qlp.original.CheckedLp.Path;
import org.orthant.internal.qlp.original.CheckedLp.Solution;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;

/**
 * Finds the best last move by an LP. Each call starts afresh, so equal histories get equal moves.
 *
 * <p>Earlier moves were rounded, so they may leave no move that keeps every row exactly, or only
 * one that pays a penalty of 1e9 on a shortage of 1e-15. In both cases the rows are loosened a
 * little.
 */
public final class LastMove {
  /** The shares of their sizes by which the rows are loosened, in turn. */
  private static final double[] SLACKS = {
    0, 1e-15, StagedModel.ROUNDING / 2, 1e-11, StagedModel.MISS / 2, 1e-7
  };

  /** A move is too sensitive if rounding can change its cost by more than this share. */
  private static final double SENSITIVITY = 1e-9;

  private LastMove() {}

  /** Fills in the last move of a play, or returns false if no move keeps the last stage's rows. */
  public static boolean complete(StagedModel staged, double[] play, Run run) {
    Layout layout = staged.layout();
    int start = layout.start(layout.lastStage());
    int end = layout.end(layout.lastStage());
    CheckedLp lp = new CheckedLp(staged);
    int first = lp.addMove(layout.lastStage());
    int[] places = new int[layout.size()];
    for (int j = start; j < end; j++) {
      places[j] = first + j - start;
    }
    lp.addRows(layout.lastStage(), new Path(places, play));
    Solution best = null;
    for (double slack : SLACKS) {
      if (best != null && slack > StagedModel.ROUNDING) {
        break;
      }
      Solution solution = lp.solve(slack, run);
      if (solution.status() != Status.INFEASIBLE) {
        if (!isSensitive(staged, lp, solution)) {
          best = solution;
          break;
        }
        best = best == null ? solution : best;
      }
    }
    if (best != null) {
      System.arraycopy(best.point(), first, play, start, end - start);
    }
    return best != null;
  }

  private static boolean isSensitive(StagedModel staged, CheckedLp lp, Solution solution) {
    double change = 0;
    for (int i = 0; i < solution.multipliers().length; i++) {
      if (solution.multipliers()[i] != 0 && lp.copies().get(i).row() != staged.costRow()) {
        change += Math.abs(solution.multipliers()[i]) * lp.size(lp.copies().get(i));
      }
    }
    return StagedModel.ROUNDING * change > SENSITIVITY * Math.max(1, Math.abs(solution.bound()));
  }
}
