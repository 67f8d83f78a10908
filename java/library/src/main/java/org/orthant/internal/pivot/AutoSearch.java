package org.orthant.internal.pivot;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pivot.proof.LowerBoundSearch;
import org.orthant.internal.pivot.rollout.LocalSearch;
import org.orthant.internal.pivot.rollout.RootTableau;
import org.orthant.internal.pivot.simplex.Job;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.run.Workers;

/**
 * The method {@code auto}: guided rollouts shorten the path and the prover raises the bound until
 * the two meet. They work in rounds and exchange results only between rounds. A round is measured
 * in tableau columns and never in time, so neither threads nor the machine change the outcome.
 */
final class AutoSearch {
  /** The tableau entries of the first round, in which the prover alone settles most small LPs. */
  private static final long FIRST_ROUND = 5_000_000;

  private static final long LONGEST_ROUND = 40_000_000;

  /** What a column costs besides its entries. */
  private static final int COLUMN_OVERHEAD = 100;

  /** Up to this gap a proof is in reach, and the prover works as much as the rollouts. */
  private static final int NEAR = 2;

  private static final int FAR_SHARE = 16;

  private final Job job;
  private final LowerBoundSearch prover;
  private final Replay replay;
  private final double share;
  private final double secondsToLeave;
  private List<Move> best;
  private Optional<List<Move>> proved = Optional.empty();

  /** The search may use this {@code share} of the time that is left, and of the pivot limit. */
  AutoSearch(Job job, LowerBoundSearch prover, Replay replay, List<Move> first, double share) {
    this.share = share;
    secondsToLeave =
        share < 1 && Double.isFinite(job.run().secondsLeft())
            ? (1 - share) * job.run().secondsLeft()
            : 0;
    this.job = job;
    this.prover = prover;
    this.replay = replay;
    best = first;
  }

  /** Returns the shortest path found. */
  List<Move> search() {
    if (!job.isSpent(share)) {
      prover.prove(columns(FIRST_ROUND), best.size()).ifPresent(this::offer);
    }
    if (isOver()) {
      return best;
    }
    Optional<RootTableau> root = RootTableau.upload(job.atStart(), best.size() + 2, job);
    try (LocalSearch rollouts = root.map(r -> new LocalSearch(job, r, best)).orElse(null)) {
      long entries = FIRST_ROUND;
      while (!isOver() && !(rollouts == null && prover.isFinished())) {
        round(rollouts, columns(entries));
        entries = Math.min(LONGEST_ROUND, entries + entries / 4);
        job.run().report(best.size(), prover.lowerBound(), "pivots");
      }
    }
    return best;
  }

  private boolean isOver() {
    return best.size() <= prover.lowerBound()
        || job.isSpent(share)
        || job.run().secondsLeft() < secondsToLeave;
  }

  private long columns(long entries) {
    return entries / (job.lp().m + COLUMN_OVERHEAD) + 1;
  }

  private void round(@Nullable LocalSearch rollouts, long work) {
    if (rollouts == null) {
      prover.prove(work, best.size()).ifPresent(this::offer);
      return;
    }
    int threads = job.run().options().threads();
    int bound = prover.lowerBound();
    rollouts.learnFrom(prover);
    if (!prover.isFinished() && (best.size() - bound <= NEAR || !prover.examine(0))) {
      Workers.forEach(
          threads,
          2,
          (worker, part) -> {
            if (part == 0) {
              proved = prover.prove(work, best.size());
            } else {
              rollouts.improve(work, bound, Math.max(1, threads - 1));
            }
          });
    } else {
      proved = prover.prove(work / FAR_SHARE, best.size());
      rollouts.improve(proved.isPresent() ? 0 : work, prover.lowerBound(), threads);
    }
    proved.ifPresent(this::offer);
    if (!offer(rollouts.best())) {
      rollouts.restart(best);
    }
  }

  /** Keeps a path if it is shorter. Returns false if it is shorter but rounding made it illegal. */
  private boolean offer(List<Move> path) {
    if (path.size() < best.size()) {
      if (!replay.isLegal(path)) {
        return false;
      }
      best = path;
    }
    return true;
  }
}
