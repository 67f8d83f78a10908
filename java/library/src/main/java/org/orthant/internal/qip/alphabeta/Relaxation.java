package org.orthant.internal.qip.alphabeta;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.qip.form.ExactTail;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.run.LimitException;

/**
 * The model's LP, with the columns that are set held fixed. At the end of a play it gives the tail
 * its values. Earlier it bounds the cost, the more tightly for holding the later universal columns
 * to one legal scenario (Hartisch, "Adaptive relaxations for multistage robust optimization"). The
 * latest {@link BendersCut}s are tried before any LP is solved. They are safe whatever the scaling,
 * but the end of a play in a badly scaled game goes to the {@link ExactTail}.
 */
public final class Relaxation implements AutoCloseable {
  /** How many of the latest cuts are kept. */
  private static final int CUTS = 4;

  /** A bound this close to the last optimum leaves that optimum standing. */
  private static final double SAME = 1e-9;

  /** The steps that a call to CLP is counted as, before any pivot. */
  private static final long CALL = 6000;

  /** The calls to CLP that an exact LP is counted as. */
  private static final long EXACT_CALLS = 10;

  private final IntegerGame game;
  private final double[] offset;
  private final double[] step;
  private final double[] lower;
  private final double[] upper;
  private final double[] solvedLower;
  private final double[] solvedUpper;
  private final long[] play;
  private final long size;
  private final Deque<BendersCut> cuts = new ArrayDeque<>();
  private final ExactTail exactTail;
  private @Nullable Long exactCost;
  private @Nullable Clp clp;
  private double[] values = {};
  private long work;

  public Relaxation(IntegerGame game) {
    this.game = game;
    exactTail = new ExactTail(game);
    int count = game.size();
    offset = new double[count];
    step = new double[count];
    lower = game.model().columns().lower().toArray();
    upper = game.model().columns().upper().toArray();
    solvedLower = new double[count];
    solvedUpper = new double[count];
    play = new long[count];
    for (int j = 0; j < count; j++) {
      offset[j] = game.toModel(j, 0).doubleValue();
      step[j] = game.toModel(j, 1).subtract(game.toModel(j, 0)).doubleValue();
    }
    size = count + (long) game.model().rows().coefficients().size();
  }

  /** Solves with every column but the tail's fixed. */
  public LpStatus complete(long[] position, Run run) {
    fix(game.size(), position, position);
    exactCost = null;
    LpStatus status = exactTail.isRequired() ? LpStatus.FAILED : solve(run);
    return status == LpStatus.FAILED || status == LpStatus.UNBOUNDED
        ? completeExactly(position, run)
        : status;
  }

  private LpStatus completeExactly(long[] position, Run run) {
    work += EXACT_CALLS * (CALL + size);
    try {
      ExactTail.Outcome outcome = exactTail.complete(position, run);
      values = outcome.values();
      exactCost = outcome.cost();
      // No cut goes with these values, so the next bound must not take them for its optimum.
      Arrays.fill(solvedLower, Double.POSITIVE_INFINITY);
      return outcome.feasible() ? LpStatus.OPTIMAL : LpStatus.INFEASIBLE;
    } catch (LimitException stopped) {
      return LpStatus.STOPPED;
    }
  }

  /**
   * Returns a cost that the adversary can force once the columns before {@code end} are set. The
   * work stops as soon as that is above the threshold.
   */
  long bound(int end, long[] position, long[] scenario, long threshold, Run run) {
    fix(end, position, scenario);
    if (lastOptimumFits()) {
      return cuts.isEmpty() ? game.forfeit() : boundBy(cuts.getFirst());
    }
    for (BendersCut cut : cuts) {
      long bound = boundBy(cut);
      if (bound > threshold) {
        return bound;
      }
    }
    LpStatus status = solve(run);
    boolean hasCut = status == LpStatus.OPTIMAL || status == LpStatus.INFEASIBLE;
    return hasCut ? boundBy(cuts.getFirst()) : game.forfeit();
  }

  private long boundBy(BendersCut cut) {
    work += lower.length / 2;
    double least = cut.least(lower, upper);
    if (cut.provesInfeasibility) {
      return least > 0 ? game.loss() : game.forfeit();
    }
    double cost = game.costOf(least);
    long bound = (long) Math.ceil(cost - 4 * Math.ulp(cost) - SAME);
    return Double.isFinite(cost)
        ? Math.max(game.forfeit(), Math.min(game.loss(), bound))
        : game.forfeit();
  }

  private void fix(int end, long[] position, long[] scenario) {
    System.arraycopy(position, 0, play, 0, end);
    System.arraycopy(scenario, end, play, end, play.length - end);
    boolean legal = true;
    for (IntegerRow row : game.universalRows()) {
      // A first move that is not complete may yet forbid the scenario.
      int open = row.entryFrom(end);
      legal &=
          row.holdsAt(play)
              && (open == row.size() || game.isUniversal(game.levelOf(row.columns()[open])));
    }
    Columns columns = game.model().columns();
    for (int j = 0; j < play.length; j++) {
      boolean fixed = j < end || (legal && columns.isUniversal(j));
      if (!game.isTail(j)) {
        lower[j] = offset[j] + step[j] * (double) (fixed ? play[j] : game.lower(j));
        upper[j] = offset[j] + step[j] * (double) (fixed ? play[j] : game.upper(j));
      }
    }
    work += play.length;
  }

  /** Returns whether the bounds have only narrowed since the last optimum, and still hold it. */
  private boolean lastOptimumFits() {
    for (int j = 0; j < values.length; j++) {
      boolean narrowed = lower[j] >= solvedLower[j] && upper[j] <= solvedUpper[j];
      if (!narrowed || values[j] < lower[j] - SAME || values[j] > upper[j] + SAME) {
        return false;
      }
    }
    return values.length > 0;
  }

  private LpStatus solve(Run run) {
    if (clp == null) {
      clp = new Clp(LinearProgram.of(game.model()));
    }
    clp.setColumnBounds(0, lower, upper);
    LpStatus status = clp.solve(Clp.Algorithm.DUAL, run);
    work += CALL + size * (4 + clp.iterations());
    values = status == LpStatus.OPTIMAL ? clp.values() : new double[0];
    System.arraycopy(lower, 0, solvedLower, 0, lower.length);
    System.arraycopy(upper, 0, solvedUpper, 0, upper.length);
    if (status == LpStatus.OPTIMAL || status == LpStatus.INFEASIBLE) {
      boolean infeasible = status == LpStatus.INFEASIBLE;
      cuts.addFirst(
          new BendersCut(game.model(), infeasible ? clp.farkas() : clp.duals(), infeasible));
      if (cuts.size() > CUTS) {
        cuts.removeLast();
      }
    }
    return status;
  }

  /** Returns a column's value in the model, after an optimal {@link #complete}. */
  public double value(int column) {
    return Math.max(lower[column], Math.min(upper[column], values[column]));
  }

  /** Returns the cost after an optimal {@link #complete}. */
  long cost() {
    if (exactCost != null) {
      return exactCost;
    }
    double terms = 0;
    for (int j = 0; j < values.length; j++) {
      terms += game.model().columns().cost().get(j) * values[j];
    }
    long cost = Math.round(game.costOf(game.model().sense().sign() * terms));
    return Math.max(game.forfeit() + 1, Math.min(game.loss() - 1, cost));
  }

  /** Returns the value of a column that is nearest to the last optimum, if there is one. */
  long nearest(int column, long otherwise) {
    return values.length == 0
        ? otherwise
        : Math.round((values[column] - offset[column]) / step[column]);
  }

  /** Returns the steps taken since the last call. */
  long takeWork() {
    long taken = work;
    work = 0;
    return taken;
  }

  @Override
  public void close() {
    if (clp != null) {
      clp.close();
      clp = null;
    }
  }
}
