package org.orthant.internal.pivot;

import static org.orthant.internal.pivot.simplex.Tuning.TUNING;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.proof.LowerBoundSearch;
import org.orthant.internal.pivot.proof.LowerBoundSearch.Outlook;
import org.orthant.internal.pivot.rollout.Guide;
import org.orthant.internal.pivot.rollout.LocalSearch;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.run.Workers;

/**
 * The method {@code auto}. A {@link LocalSearch} shortens the best known path while a {@link
 * LowerBoundSearch} raises the lower bound, until the two meet and the path is proved shortest.
 *
 * <p>The two work in rounds, and exchange results only between rounds. A round is measured in
 * tableau columns and never in time, so neither the threads nor the machine change the outcome.
 */
final class AutoSearch {

  private final Job job;
  private final LowerBoundSearch boundSearch;
  private final Replay replay;
  private final double share;
  private final double secondsToLeave;

  /** Each path that was the best for a time. Any may yet fail its replay. */
  private final List<List<Move>> found = new ArrayList<>();

  private List<Move> best;
  private Optional<List<Move>> proved = Optional.empty();

  /** The search may use this {@code share} of the time that is left, and of the pivot limit. */
  AutoSearch(Job job, LowerBoundSearch boundSearch, Replay replay, List<Move> first, double share) {
    this.share = share;
    secondsToLeave =
        share < 1 && Double.isFinite(job.run().secondsLeft())
            ? (1 - share) * job.run().secondsLeft()
            : 0;
    this.job = job;
    this.boundSearch = boundSearch;
    this.replay = replay;
    best = first;
  }

  /** Returns the paths that beat the first, from the shortest to the longest. */
  List<List<Move>> search() {
    long first = job.columns(TUNING.firstRound());
    boolean large = LocalSearch.isLarge(job, best);
    if (large && !job.isSpent(share)) {
      boundSearch.examine(first);
    } else if (!job.isSpent(share)) {
      boundSearch.prove(first, best.size()).ifPresent(this::offer);
    }
    if (isOver()) {
      return found;
    }
    try (Guide guide = Guide.open(job, best, best.size() + 2).orElse(null)) {
      LocalSearch rollouts = guide == null ? null : new LocalSearch(guide, best);
      if (large && rollouts != null) {
        rollouts.scout();
        takeBest(rollouts);
      }
      long entries = TUNING.firstRound();
      while (!isOver() && !(rollouts == null && boundSearch.isFinished())) {
        if (guide != null) {
          guide.learnFrom(boundSearch.faces);
        }
        round(rollouts, job.affordable(job.columns(entries), share));
        entries = Math.min(TUNING.longestRound(), entries + entries / 4);
        job.run().report(best.size(), boundSearch.lowerBound(), "pivots");
      }
    }
    return found;
  }

  private boolean isOver() {
    return best.size() <= boundSearch.lowerBound()
        || job.isSpent(share)
        || job.run().secondsLeft() < secondsToLeave;
  }

  private void round(@Nullable LocalSearch rollouts, long work) {
    if (rollouts == null) {
      boundSearch.prove(work, best.size()).ifPresent(this::offer);
      return;
    }
    boundSearch.takeNearBases().forEach(rollouts::consider);
    int threads = job.run().options().threads();
    int bound = boundSearch.lowerBound();
    Outlook outlook = boundSearch.outlook();
    long ratio = ratio(outlook, best.size() - bound);
    if (ratio == 1 && !rollouts.isBeginning()) {
      // A path that has long stood is likely a shortest one, so a proof should not wait for it.
      boolean settled = outlook == Outlook.NEAR && rollouts.isStale();
      long columns = settled ? work / TUNING.settledRatio() : work;
      Workers.forEach(
          threads,
          2,
          (worker, part) -> {
            if (part == 0) {
              proved = boundSearch.prove(work, best.size());
            } else {
              rollouts.improve(columns, bound, Math.max(1, threads - 1));
            }
          });
    } else {
      proved = boundSearch.prove(work / ratio, best.size());
      rollouts.improve(proved.isPresent() ? 0 : work, boundSearch.lowerBound(), threads);
    }
    proved.ifPresent(this::offer);
    takeBest(rollouts);
  }

  private void takeBest(LocalSearch rollouts) {
    if (!offer(rollouts.best())) {
      rollouts.restart(best);
    }
  }

  /** Returns how many times as much the rollouts work as the bound search. */
  private static long ratio(Outlook outlook, long gap) {
    return switch (outlook) {
      case NEAR, RISING -> 1;
      // The wider the gap, the less likely a proof.
      case UNKNOWN -> Math.min(TUNING.farRatio(), gap * gap * Math.min(gap, TUNING.farRatio()));
      case HOPELESS -> TUNING.farRatio();
    };
  }

  /** Keeps a path if it is shorter. Returns false if it is shorter but rounding made it illegal. */
  private boolean offer(List<Move> path) {
    if (path.size() < best.size()) {
      boolean last = path.size() <= boundSearch.lowerBound() || job.run().stopped();
      if (!(last ? replay.isLegal(path) : replay.seemsLegal(path))) {
        return false;
      }
      best = path;
      found.add(0, path);
    }
    return true;
  }
}
