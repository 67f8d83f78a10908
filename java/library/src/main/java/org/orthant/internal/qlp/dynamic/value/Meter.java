package org.orthant.internal.qlp.dynamic.value;

import java.util.Arrays;
import java.util.List;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.run.Run;
import org.orthant.run.LimitException;

/** Solves the LPs of one thread's search, and counts the work, which does not depend on a clock. */
public final class Meter {
  /** What a solve in rationals counts for each entry of its LP. */
  private static final int EXACT_WORK = 2000;

  /** A search skips the rationals for an LP with more entries, and does without its bound. */
  private static final int QUICKLY_EXACT = 1000;

  /** It also does without once rationals have had this work, and one part in so many of all. */
  private static final long FREE_EXACT_WORK = 100_000_000;

  private static final int EXACT_THRIFT = 10;

  /** How much care a solve takes. Each attempt that does not verify is followed by the next. */
  enum Rigour {
    WARM,
    REFRESHED,
    COLD,
    WIDENED,
    EXACT
  }

  // A search does not widen rows that can be kept, since it would go on to gain from their width.
  private static final Rigour[] ALL = {Rigour.WARM, Rigour.REFRESHED, Rigour.COLD, Rigour.EXACT};
  private static final Rigour[] FLOATING = {Rigour.WARM, Rigour.REFRESHED, Rigour.COLD};
  static final List<Rigour> FROM_SCRATCH = List.of(Rigour.COLD, Rigour.WIDENED, Rigour.EXACT);
  private static final Rigour[] ONCE = {Rigour.WARM};
  private static final Rigour[] CAREFUL = {Rigour.EXACT, Rigour.COLD};

  private final Run run;
  private boolean careful;
  private boolean strictAtTheHull = true;
  private long work;
  private long exactWork;
  private double[] scores = new double[64];

  public Meter(Run run) {
    this.run = run;
  }

  public Run run() {
    return run;
  }

  /** Returns the work so far, in units of about one multiplication. */
  public long work() {
    return work;
  }

  boolean isStrictAtTheHull() {
    return strictAtTheHull;
  }

  /**
   * Lets later LPs miss the hull by the usual tolerance, because rounding has held the search up.
   */
  public void forgiveTheHull() {
    strictAtTheHull = false;
  }

  /** Says whether later LPs go to rationals at once. */
  public void setCareful(boolean inRationals) {
    careful = inRationals;
  }

  /** A test that is stricter than usual gets one attempt, since failing it does no harm. */
  Rigour[] attempts(SlotLp lp) {
    run.countLpSolves(1);
    return lp.leniency < 1 ? ONCE : careful ? CAREFUL : affordsRationals(lp) ? ALL : FLOATING;
  }

  private boolean affordsRationals(SlotLp lp) {
    return lp.rows * lp.columns <= QUICKLY_EXACT
        && exactWork <= FREE_EXACT_WORK + work / EXACT_THRIFT;
  }

  static void prepare(SlotLp lp, Rigour rigour) {
    if (rigour == Rigour.REFRESHED) {
      lp.dictionary.refresh();
    } else if (rigour == Rigour.COLD || rigour == Rigour.WIDENED) {
      lp.forget();
    }
  }

  LpStatus solve(SlotLp lp, Rigour rigour) {
    if (rigour == Rigour.EXACT) {
      work += (long) EXACT_WORK * lp.rows * lp.columns;
      exactWork += (long) EXACT_WORK * lp.rows * lp.columns;
      try {
        return ExactSlotLp.solve(lp, run);
      } catch (LimitException stopped) {
        return LpStatus.FAILED;
      }
    }
    long before = lp.dictionary.work;
    LpStatus status =
        rigour == Rigour.WIDENED
            ? lp.solveWidened()
            : rigour == Rigour.WARM ? lp.solve() : lp.solveRefined();
    work += lp.dictionary.work - before;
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
