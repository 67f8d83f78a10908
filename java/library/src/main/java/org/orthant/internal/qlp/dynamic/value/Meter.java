package org.orthant.internal.qlp.dynamic.value;

import java.util.Arrays;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.run.Run;
import org.orthant.run.LimitException;

/** Solves the LPs of one thread's search, and counts the work, which does not depend on a clock. */
public final class Meter {
  /** What a solve in rationals counts for each entry of its LP. */
  private static final int EXACT_WORK = 500;

  /** A search skips the rationals for an LP with more entries, and does without its bound. */
  private static final int QUICKLY_EXACT = 1000;

  /** How much care a solve takes. Each attempt that does not verify is followed by the next. */
  enum Care {
    WARM,
    REFRESHED,
    COLD,
    WIDENED,
    EXACT
  }

  private static final Care[] ALL = Care.values();
  private static final Care[] FLOATING = Arrays.copyOf(ALL, ALL.length - 1);
  private static final Care[] CAREFUL = {Care.EXACT, Care.COLD, Care.WIDENED};

  private final Run run;
  private final boolean firm;
  private boolean careful;
  private long work;
  private double[] scores = new double[64];

  /** Makes the meter of a search, which can do without the bound of any one LP. */
  public Meter(Run run) {
    this(run, false);
  }

  private Meter(Run run, boolean firm) {
    this.run = run;
    this.firm = firm;
  }

  /**
   * Makes the meter for LPs that must have a solution, so that every attempt is made to find it.
   */
  public static Meter firm(Run run) {
    return new Meter(run, true);
  }

  boolean isFirm() {
    return firm;
  }

  public Run run() {
    return run;
  }

  /** Returns the work so far, in units of about one multiplication. */
  public long work() {
    return work;
  }

  /** Solves every later LP in rationals. */
  public void becomeCareful() {
    careful = true;
  }

  Care[] attempts(SlotLp lp) {
    run.countLpSolves(1);
    return careful ? CAREFUL : firm || lp.rows * lp.columns <= QUICKLY_EXACT ? ALL : FLOATING;
  }

  static void prepare(SlotLp lp, Care care) {
    if (care == Care.REFRESHED) {
      lp.refresh();
    } else if (care == Care.COLD || care == Care.WIDENED) {
      lp.forget();
    }
  }

  LpStatus solve(SlotLp lp, Care care) {
    if (care == Care.EXACT) {
      work += (long) EXACT_WORK * lp.rows * lp.columns;
      try {
        return ExactSlotLp.solve(lp, run);
      } catch (LimitException stopped) {
        return LpStatus.FAILED;
      }
    }
    long before = lp.work();
    LpStatus status = care == Care.WIDENED ? lp.solveWidened() : lp.solve();
    work += lp.work() - before;
    return status;
  }

  /** Counts a scan of a pool, and returns zeroed room for its scores. */
  double[] startScan(int count, int length) {
    work += (long) count * (length + 4) / 4;
    if (count > scores.length) {
      scores = new double[2 * count];
    }
    Arrays.fill(scores, 0, count, 0);
    return scores;
  }
}
