package org.orthant.internal.pivot;

import static org.orthant.internal.pivot.simplex.Tuning.TUNING;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.proof.LowerBoundSearch;
import org.orthant.internal.pivot.proof.Required;
import org.orthant.internal.pivot.proof.ShortestPaths;
import org.orthant.internal.pivot.rollout.CandidateRollouts;
import org.orthant.internal.pivot.rollout.Guide;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.State;

/**
 * Finds out how good each candidate of each basis on a path is. The exact search of {@link
 * ShortestPaths} proves candidates optimal or refutes them, and {@link CandidateRollouts} bound
 * them from above. The two take turns in growing rounds. Either may come upon a shorter path, which
 * then takes the place of the given one.
 */
final class Targets {
  private final Job job;
  private final LowerBoundSearch boundSearch;
  private final Replay replay;
  private List<Move> path;
  private long[] hashes;
  private ShortestPaths shortest;
  private @Nullable CandidateRollouts rollouts;

  Targets(Job job, LowerBoundSearch boundSearch, Replay replay, List<Move> path) {
    this.job = job;
    this.boundSearch = boundSearch;
    this.replay = replay;
    this.path = path;
    hashes = State.hashes(job.start(), path);
    shortest = new ShortestPaths(job, boundSearch, path);
  }

  List<Move> path() {
    return path;
  }

  ShortestPaths shortest() {
    return shortest;
  }

  /** Works on the first bases of the path, until all is known or the limits are used up. */
  void find(int states) {
    if (path.isEmpty() || job.isSpent(1)) {
      return;
    }
    long entries = TUNING.firstRound();
    boundSearch.faces.examineAll(job.columns(entries));
    boolean proving = prove(states, job.columns(entries));
    boolean wanted = job.options().candidateBounds() && !job.isSpent(1);
    try (Guide guide =
        wanted
            ? Guide.open(job, path, CandidateRollouts.longest(path.size())).orElse(null)
            : null) {
      rollouts = guide == null ? null : new CandidateRollouts(guide);
      boolean rolling = guide != null;
      long saved = 0;
      while ((proving || rolling) && !job.isSpent(1)) {
        entries = Math.min(TUNING.longestRound(), 2 * entries);
        long work = job.columns(entries);
        if (guide != null) {
          guide.learnFrom(boundSearch.faces);
          // Launches shrink towards the limit, so that the states of a new path still get turns.
          long half = job.affordable(2 * work, 1) / 2;
          rolling =
              roll(states, Math.max(half, job.affordable(job.columns(TUNING.firstRound()) / 2, 1)));
        }
        // Each turn of the proof must first walk down the path, so it saves up for a long one.
        saved += rolling ? work / TUNING.farRatio() : work;
        if (!rolling || saved >= job.columns(TUNING.firstRound())) {
          proving =
              !job.isSpent(1) && (!boundSearch.faces.examineAll(saved) || prove(states, saved));
          saved = 0;
        }
      }
    }
  }

  /** Returns the steps of the path, with what is known of their candidates. */
  Steps steps(boolean improving) {
    Required required =
        boundSearch.lowerBound() < 2 ? Required.none(job.lp().size()) : boundSearch.faces.known();
    List<Steps.Known> known = new ArrayList<>();
    byte[] states = job.start().clone();
    int lower = boundSearch.lowerBound();
    for (int t = 0; t < path.size(); t++) {
      int remaining = path.size() - t;
      lower =
          shortest.isProved(t)
              ? remaining
              : Math.min(remaining, Math.max(lower, required.of(states).pivots()));
      Map<Move, Integer> upper = rollouts == null ? new HashMap<>() : rollouts.distances(hashes[t]);
      shortest.optimalMoves(t).forEach(move -> upper.put(move, remaining));
      if (improving) {
        upper.put(path.get(t), remaining);
      }
      known.add(new Steps.Known(lower, upper, shortest.refutedMoves(t), shortest.isComplete(t)));
      path.get(t).applyTo(states);
      lower = Math.max(1, lower - 1);
    }
    return new Steps(job, path, required, known);
  }

  private boolean prove(int states, long work) {
    boolean more = shortest.judgeCandidates(Math.min(states, path.size()), work, this::keepsUp);
    Optional<List<Move>> shortcut = shortest.shortcut().filter(replay::isLegal);
    return shortcut.filter(this::adopt).isPresent() || more;
  }

  private boolean roll(int states, long work) {
    Optional<List<Move>> best =
        Objects.requireNonNull(rollouts)
            .launch(path, Math.min(states, path.size()), work, this::isDecided, replay::isLegal);
    best.ifPresent(this::adopt);
    return best.isPresent();
  }

  private boolean keepsUp(int t, Move move) {
    return rollouts != null && rollouts.isWithin(hashes[t], move, path.size() - t);
  }

  private boolean isDecided(int t, Move move) {
    return shortest.isComplete(t)
        || shortest.refutedMoves(t).contains(move)
        || shortest.optimalMoves(t).contains(move);
  }

  private boolean adopt(List<Move> offer) {
    if (offer.size() >= path.size()) {
      return false;
    }
    path = offer;
    hashes = State.hashes(job.start(), path);
    boundSearch.holdsFor(path.size());
    shortest = new ShortestPaths(job, boundSearch, path);
    return true;
  }
}
