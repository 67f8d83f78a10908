package org.orthant.internal.pivot.moves;

import org.orthant.internal.device.Kernels;
import org.orthant.internal.pivot.simplex.Effort;
import org.orthant.internal.pivot.simplex.Problem;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.run.Run;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Ties;

/**
 * What every part of the search for one label shares.
 *
 * @param start the states of the feasible basis where paths begin
 * @param run stops when the search must, which is before the label is due
 * @param kernels launches for {@code run}
 */
public record Job(
    Moves moves, byte[] start, LabelOptions options, Run run, Kernels kernels, Effort effort) {

  /** What a column costs besides its entries. */
  private static final int COLUMN_OVERHEAD = 100;

  /** The least that a pivot of a rollout costs. */
  private static final int COLUMNS_PER_PIVOT = 2;

  public Problem lp() {
    return moves.problem;
  }

  public Ties ties() {
    return options.ties();
  }

  /** Returns a new simplex at the start. */
  public Simplex atStart() {
    return new Simplex(lp(), start);
  }

  /** Returns the rollouts of a launch, each of which has this many ints of input and output. */
  public int batchSize(int usual, long ints) {
    long room = Math.min(run.options().memoryLimit(), Integer.MAX_VALUE) / 4 / Integer.BYTES / ints;
    return (int) Math.max(1, Math.min(room, options.batch().orElse(usual)));
  }

  /** Returns how many tableau columns take as long as this many entries. */
  public long columns(long entries) {
    return entries / (lp().m + COLUMN_OVERHEAD) + 1;
  }

  /** Returns these columns of rollouts, or fewer if that would pass a share of the pivot limit. */
  public long affordable(long columns, double share) {
    double left = share * options.pivotLimit().orElse(Long.MAX_VALUE) - effort.pivots();
    return (long) Math.max(1, Math.min((double) columns, COLUMNS_PER_PIVOT * left));
  }

  /** Returns whether the time is up, or this share of the pivot limit is used. */
  public boolean isSpent(double share) {
    return run.stopped() || effort.pivots() >= share * options.pivotLimit().orElse(Long.MAX_VALUE);
  }
}
