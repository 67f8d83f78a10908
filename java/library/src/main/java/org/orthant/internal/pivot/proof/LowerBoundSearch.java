package org.orthant.internal.pivot.proof;

import static org.orthant.internal.pivot.simplex.Tuning.TUNING;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.proof.ExactSearch.Outcome;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.Simplex;

/**
 * Raises the lower bound on the length of a path, in slices of work whose size the caller chooses.
 * It has three phases. First it examines the {@link OptimalFaces}, which gives the {@link
 * RankBound} of the start. Then the {@link DistanceSearch} refutes one length after another for as
 * long as it can. Last, the {@link ExactSearch} does the same, until it finds a path, which is then
 * a shortest one.
 */
public final class LowerBoundSearch {
  private final Job job;
  private final Simplex start;
  public final OptimalFaces faces;
  final SearchNode root;
  final ExactSearch search;
  private final DistanceSearch distance;
  private int examined;
  private RankBound rankBound;
  private int lowerBound;

  /** Whether the search holds a paused question about {@link #lowerBound}. */
  private boolean paused;

  /** Whether the distance search has raised the bound as far as it can. */
  private boolean nearEnough;

  private boolean finished;

  /** The work that had been done when the bound last rose. */
  private long workAtRise;

  /** Keeps {@code optimum}, which must not move afterwards. */
  public LowerBoundSearch(Job job, Simplex optimum) {
    this.job = job;
    start = job.atStart();
    faces = new OptimalFaces(optimum, job);
    root = new SearchNode(start);
    search = new ExactSearch(job, root);
    distance = new DistanceSearch(job, start, root, faces);
    rankBound = RankBound.of(start, faces);
    lowerBound = start.isOptimal() ? 0 : 1;
  }

  /** Takes over, before any proof, the faces of an earlier search and a bound that is known. */
  public void inherit(@Nullable OptimalFaces earlier, int bound) {
    if (earlier != null) {
      faces.inherit(earlier);
    }
    lowerBound = Math.max(lowerBound, bound);
  }

  public int lowerBound() {
    return lowerBound;
  }

  /** Returns the rank bound of the start. */
  public RankBound rankBound() {
    return rankBound;
  }

  /** Returns whether more work would change nothing. */
  public boolean isFinished() {
    return finished;
  }

  /** What more work is likely to do for the bound. */
  public enum Outlook {
    /** The exact search is within reach of the end of its question. */
    NEAR,
    /** The bound rose lately, or is in a phase that ends by itself. */
    RISING,
    UNKNOWN,
    /** Nothing else raises the bound, and the question of the exact search is far too large. */
    HOPELESS
  }

  public Outlook outlook() {
    if (finished || (nearEnough && isTooLarge())) {
      return Outlook.HOPELESS;
    } else if (paused && search.progress() > TUNING.nearProgress()) {
      return Outlook.NEAR;
    }
    return isRising() ? Outlook.RISING : isTooLarge() ? Outlook.HOPELESS : Outlook.UNKNOWN;
  }

  private boolean isTooLarge() {
    return paused && search.progress() < TUNING.hopelessProgress();
  }

  private boolean isRising() {
    // Counting ends by itself, and says nothing of how the searches after it will fare.
    long searched = Math.max(0, workAtRise - distance.countingWork());
    long patience = distance.countingWork() + 2 * searched + job.columns(TUNING.patience());
    return examined < start.states.length
        || (!nearEnough && distance.isCounting())
        || job.effort().proofWork() < patience;
  }

  /**
   * Returns, once each, the bases near the start that the search has come upon and takes for
   * optimal.
   */
  public List<byte[]> takeNearBases() {
    List<byte[]> bases = List.copyOf(distance.nearBases);
    distance.nearBases.clear();
    return bases;
  }

  /** Works for about this many columns on the faces, and returns whether that part is done. */
  public boolean examine(long work) {
    int size = start.states.length;
    if (examined == size) {
      return true;
    }
    long end = job.effort().proofWork() + work;
    for (; examined < size && job.effort().proofWork() < end; examined++) {
      if (start.states[examined] != faces.target(examined)) {
        faces.isRequired(examined);
      }
    }
    rankBound = RankBound.of(start, faces);
    boolean small = rankBound.variables.length <= 2 * SearchNode.MAX_DEPTH;
    int bound =
        examined == size && small
            ? rankBound.bound(root)
            : Math.max(rankBound.toEnter, rankBound.toLeave);
    lowerBound = Math.max(lowerBound, bound);
    workAtRise = job.effort().proofWork();
    return examined == size;
  }

  /**
   * Works for about this many columns, and returns a shortest path if it finds one below a length.
   */
  public Optional<List<Move>> prove(long work, int length) {
    long end = job.effort().proofWork() + work;
    if (lowerBound >= length || !examine(work)) {
      return Optional.empty();
    }
    finished |= lowerBound > SearchNode.MAX_DEPTH;
    while (!finished && !nearEnough && lowerBound < length) {
      long left = end - job.effort().proofWork();
      Outcome outcome = distance.ask(rankBound, lowerBound, left - left / (isTooLarge() ? 16 : 2));
      nearEnough = outcome == Outcome.FOUND;
      if (outcome != Outcome.REFUTED) {
        break;
      }
      raise();
    }
    while (!finished && lowerBound < length) {
      long left = end - job.effort().proofWork();
      Outcome outcome =
          paused ? search.resume(left) : search.ask(root, rankBound, lowerBound, false, left);
      paused = outcome == Outcome.PAUSED;
      finished = outcome == Outcome.FOUND || outcome == Outcome.GAVE_UP;
      if (outcome == Outcome.FOUND) {
        return Optional.of(ShortestPaths.first(search.markSolved(root.hash, lowerBound)));
      }
      if (outcome != Outcome.REFUTED) {
        break;
      }
      raise();
    }
    return Optional.empty();
  }

  /** Returns whether the bound allows a legal path of this length, and else gives the bound up. */
  public boolean holdsFor(int length) {
    if (lowerBound <= length) {
      return true;
    }
    job.run().warn("rounding errors spoilt the lower bound of " + job.moves().scaled.model.name());
    lowerBound = Math.min(1, length);
    finished = true;
    return false;
  }

  private void raise() {
    paused = false;
    workAtRise = job.effort().proofWork();
    finished = ++lowerBound > SearchNode.MAX_DEPTH;
  }
}
