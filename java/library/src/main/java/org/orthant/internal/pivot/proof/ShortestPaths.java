package org.orthant.internal.pivot.proof;

import static org.orthant.internal.pivot.simplex.Tuning.TUNING;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.proof.ExactSearch.Outcome;
import org.orthant.internal.pivot.proof.ExactSearch.Solved;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.RatioTest.Exit;
import org.orthant.internal.pivot.simplex.State;

/**
 * Given one path, uses the {@link ExactSearch} to count and list all shortest paths, and to find
 * the optimal pivots of each basis on it. A pivot is optimal if some shortest path from its basis
 * begins with it.
 */
public final class ShortestPaths {

  private final Job job;
  private final ExactSearch search;
  private final List<Move> path;

  // For each basis of the path, the optimal one included.
  private final List<SearchNode> nodes = new ArrayList<>();
  private final List<RankBound> rankBounds = new ArrayList<>();
  private final long[] hashes;
  private final boolean[] complete;

  /** The first basis from which the rest of the path is proved shortest. */
  private int provedFrom;

  private final LowerBoundSearch boundSearch;

  public ShortestPaths(Job job, LowerBoundSearch boundSearch, List<Move> path) {
    this.job = job;
    this.boundSearch = boundSearch;
    this.search = boundSearch.search;
    this.path = path;
    hashes = new long[path.size() + 1];
    complete = new boolean[path.size()];
    byte[] states = job.start().clone();
    hashes[0] = State.hash(states);
    for (int t = 0; t < path.size(); t++) {
      hashes[t + 1] = State.hashAfter(hashes[t], path.get(t), states[path.get(t).entering()]);
      path.get(t).applyTo(states);
    }
    provedFrom = path.size();
    proveBackTo(boundSearch.lowerBound() >= path.size() ? 0 : path.size() - 1);
  }

  /** Returns one of the shortest paths that are known from a basis. */
  static List<Move> first(Solved from) {
    List<Move> path = new ArrayList<>();
    for (Solved at = from; at.distance > 0; at = at.successors.get(0)) {
      path.add(at.moves.get(0));
    }
    return path;
  }

  /** Counts the shortest paths, if the path is one of them and the limits allow. */
  public Optional<BigInteger> count() {
    if (provedFrom > 0 || !(path.isEmpty() || descend())) {
      return Optional.empty();
    }
    Outcome outcome =
        search.ask(boundSearch.root, boundSearch.rankBound(), path.size(), true, TUNING.slice());
    while (outcome == Outcome.PAUSED && !job.isSpent(1)) {
      outcome = search.resume(TUNING.slice());
    }
    return Optional.ofNullable(solved(0).count);
  }

  /** Offers each known shortest path to {@code wantsMore} until that returns false. */
  public void list(Predicate<List<Move>> wantsMore) {
    if (provedFrom > 0) {
      return;
    }
    int[] choice = new int[path.size()];
    for (int last = 0; last >= 0; ) {
      List<Move> next = new ArrayList<>();
      Solved at = solved(0);
      last = -1;
      for (int t = 0; t < choice.length; at = at.successors.get(choice[t++])) {
        next.add(at.moves.get(choice[t]));
        last = choice[t] + 1 < at.moves.size() ? t : last;
      }
      if (!wantsMore.test(next)) {
        return;
      }
      if (last >= 0) {
        choice[last]++;
        Arrays.fill(choice, last + 1, choice.length, 0);
      }
    }
  }

  /**
   * Decides for each candidate of each basis whether it begins a shortest path. Questions are asked
   * from the end backwards and with ever more work, so that the easy ones are settled first.
   */
  public void findOptimalPivots() {
    for (long work = TUNING.slice(); !job.isSpent(1) && descend(); work *= 2) {
      boolean open = false;
      for (int t = path.size() - 1; t >= 0 && t >= provedFrom - 1; t--) {
        Outcome outcome = t < provedFrom ? proveShortest(t, work) : Outcome.REFUTED;
        if (outcome == Outcome.REFUTED && !isComplete(t)) {
          outcome = askAboutCandidates(t, work);
        }
        if (outcome == Outcome.GAVE_UP) {
          return;
        }
        open |= outcome == Outcome.PAUSED;
      }
      if (!open) {
        return;
      }
    }
  }

  /** Returns the moves that are known to begin a shortest path from basis {@code t}. */
  public List<Move> optimalMoves(int t) {
    return t < provedFrom ? List.of() : solved(t).moves;
  }

  public boolean isComplete(int t) {
    return t >= provedFrom && (complete[t] || solved(t).count != null);
  }

  /** Refutes each shorter length in turn, since the search may be asked only up to the true one. */
  private Outcome proveShortest(int t, long work) {
    Outcome outcome = Outcome.REFUTED;
    for (int pivots = 1; pivots < path.size() - t && outcome == Outcome.REFUTED; pivots++) {
      outcome = search.ask(nodes.get(t), rankBounds.get(t), pivots, false, work);
    }
    if (outcome == Outcome.REFUTED) {
      proveBackTo(t);
    }
    return outcome;
  }

  private Outcome askAboutCandidates(int t, long work) {
    SearchNode node = nodes.get(t);
    int pivots = path.size() - t - 1;
    int[] improving = new int[node.states.length];
    int count = node.findImproving(improving);
    boolean open = false;
    for (int k = 0; k < count; k++) {
      for (Exit exit : node.exits(improving[k], job.ties())) {
        if (job.isSpent(1)) {
          return Outcome.PAUSED;
        }
        SearchNode child = node.child(exit);
        Outcome outcome = search.ask(child, rankBounds.get(t).after(exit), pivots, false, work);
        if (outcome == Outcome.FOUND) {
          solved(t).link(exit.move(), search.markSolved(child.hash, pivots));
        } else if (outcome == Outcome.GAVE_UP) {
          return outcome;
        }
        open |= outcome == Outcome.PAUSED;
      }
    }
    complete[t] = !open;
    return open ? Outcome.PAUSED : Outcome.REFUTED;
  }

  /** Puts the path on the stack of nodes, or returns false if the search cannot follow it. */
  private boolean descend() {
    if (path.size() > SearchNode.MAX_DEPTH) {
      return false;
    }
    while (!boundSearch.examine(TUNING.slice())) {
      if (job.isSpent(1)) {
        return false;
      }
    }
    nodes.clear();
    rankBounds.clear();
    SearchNode node = boundSearch.root;
    RankBound rankBound = boundSearch.rankBound();
    for (Move move : path) {
      nodes.add(node);
      rankBounds.add(rankBound);
      Optional<Exit> exit =
          node.exits(move.entering(), job.ties()).stream()
              .filter(candidate -> candidate.move().equals(move))
              .findFirst();
      if (exit.isEmpty()) {
        return false;
      }
      node = node.child(exit.get());
      rankBound = rankBound.after(exit.get());
    }
    return true;
  }

  private void proveBackTo(int first) {
    for (; provedFrom > first; provedFrom--) {
      solved(provedFrom - 1).link(path.get(provedFrom - 1), solved(provedFrom));
    }
  }

  private Solved solved(int t) {
    return search.markSolved(hashes[t], path.size() - t);
  }
}
