package org.orthant.internal.pivot.proof;

import static org.orthant.internal.pivot.simplex.Tuning.TUNING;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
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

  // For the first bases of the path, as far as no search has overwritten their nodes.
  private final List<SearchNode> nodes = new ArrayList<>();
  private final List<RankBound> rankBounds = new ArrayList<>();

  private final long[] hashes;
  private final Questions[] questions;

  /** The first basis from which the rest of the path is proved shortest. */
  private int provedFrom;

  private final LowerBoundSearch boundSearch;
  private @Nullable List<Move> shortcut;

  // Where the pass over the bases goes on, and whether it has left a question open so far.
  private int nextToJudge = Integer.MAX_VALUE;
  private boolean leftOpen;

  /** How far the candidates of one basis are decided. */
  private static final class Questions {
    final Set<Move> refuted = new HashSet<>();

    /** The candidates that are not decided, the next to ask about first; null before any is. */
    @Nullable Deque<Exit> open;

    /** The work that one question may take. It doubles with each round of the open ones. */
    long work = TUNING.slice();

    private int postponed;

    void postpone(Exit exit, Deque<Exit> queue) {
      queue.add(exit);
      if (++postponed >= queue.size()) {
        postponed = 0;
        work = Math.min(2 * work, Integer.MAX_VALUE);
      }
    }
  }

  public ShortestPaths(Job job, LowerBoundSearch boundSearch, List<Move> path) {
    this.job = job;
    this.boundSearch = boundSearch;
    this.search = boundSearch.search;
    this.path = path;
    hashes = State.hashes(job.start(), path);
    questions = new Questions[path.size()];
    Arrays.setAll(questions, t -> new Questions());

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
    if (provedFrom > 0 || !(path.isEmpty() || descend(path.size()))) {
      return Optional.empty();
    }
    keepNodes(0);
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
   * Works for about this many columns on whether the candidates of the first {@code states} bases,
   * which take turns, begin a shortest path. Returns whether more work could decide more.
   *
   * @param keepsUp tells of a basis and a move that a path through it is known, as short as this
   *     one
   */
  public boolean judgeCandidates(int states, long work, BiPredicate<Integer, Move> keepsUp) {
    if (!boundSearch.examine(work)) {
      return true;
    }
    if (!descend(Math.min(states - 1, nextToJudge) + 1)) {
      return false;
    }
    long end = job.effort().proofWork() + work;
    long open = IntStream.range(provedFrom, states).filter(t -> !isComplete(t)).count();
    long share = Math.max(TUNING.slice(), work / (open + 1));
    // A node is overwritten when an earlier one is asked for a child, so the last comes first.
    for (int t = Math.min(nextToJudge, states - 1); t >= 0 && t >= provedFrom - 1; t--) {
      long left = end - job.effort().proofWork();
      if (left <= 0 || job.isSpent(1)) {
        nextToJudge = t;
        return true;
      }
      keepNodes(t + 1);
      Outcome outcome = t < provedFrom ? proveShortest(t, Math.max(share, left)) : Outcome.REFUTED;
      if (outcome == Outcome.REFUTED && !isComplete(t)) {
        outcome = askAboutCandidates(t, share, keepsUp);
      }
      if (outcome == Outcome.GAVE_UP) {
        return false;
      }
      leftOpen |= outcome == Outcome.PAUSED;
    }
    boolean more = leftOpen;
    leftOpen = false;
    nextToJudge = Integer.MAX_VALUE;
    return more;
  }

  /** Returns a shorter path than the given one, if a proof has come upon one. */
  public Optional<List<Move>> shortcut() {
    return Optional.ofNullable(shortcut);
  }

  /** Returns whether the rest of the path from basis {@code t} is proved shortest. */
  public boolean isProved(int t) {
    return t >= provedFrom;
  }

  /** Returns moves of basis {@code t} that are proved to begin no shortest path. */
  public Set<Move> refutedMoves(int t) {
    return questions[t].refuted;
  }

  /** Returns the moves that are known to begin a shortest path from basis {@code t}. */
  public List<Move> optimalMoves(int t) {
    return t < provedFrom ? List.of() : solved(t).moves;
  }

  public boolean isComplete(int t) {
    Deque<Exit> open = questions[t].open;
    return t >= provedFrom && ((open != null && open.isEmpty()) || solved(t).count != null);
  }

  /** Refutes each shorter length in turn, since the search may be asked only up to the true one. */
  private Outcome proveShortest(int t, long work) {
    Outcome outcome = Outcome.REFUTED;
    int least = Math.max(1, Math.max(rankBounds.get(t).toEnter, rankBounds.get(t).toLeave));
    for (int pivots = least; pivots < path.size() - t && outcome == Outcome.REFUTED; pivots++) {
      outcome = search.ask(nodes.get(t), rankBounds.get(t), pivots, false, work);
      if (outcome == Outcome.FOUND) {
        shortcut = new ArrayList<>(path.subList(0, t));
        shortcut.addAll(first(search.markSolved(hashes[t], pivots)));
      }
    }
    if (outcome == Outcome.REFUTED) {
      proveBackTo(t);
    }
    return outcome;
  }

  private Outcome askAboutCandidates(int t, long work, BiPredicate<Integer, Move> keepsUp) {
    long end = job.effort().proofWork() + work;
    SearchNode node = nodes.get(t);
    int pivots = path.size() - t - 1;
    Questions own = questions[t];
    if (own.open == null) {
      own.open = candidates(node);
    }
    while (!own.open.isEmpty() && job.effort().proofWork() < end && !job.isSpent(1)) {
      Exit exit = own.open.remove();
      if (keepsUp.test(t, exit.move())) {
        continue;
      }
      SearchNode child = node.child(exit);
      job.effort().addProofWork(1);
      long allowed = Math.min(own.work, work);
      switch (search.ask(child, rankBounds.get(t).after(exit), pivots, false, allowed)) {
        case FOUND -> solved(t).link(exit.move(), search.markSolved(child.hash, pivots));
        case REFUTED -> own.refuted.add(exit.move());
        case PAUSED -> own.postpone(exit, own.open);
        case GAVE_UP -> {
          own.open.add(exit);
          return Outcome.GAVE_UP;
        }
      }
    }
    return own.open.isEmpty() ? Outcome.REFUTED : Outcome.PAUSED;
  }

  private Deque<Exit> candidates(SearchNode node) {
    int[] improving = new int[node.states.length];
    int count = node.findImproving(improving);
    job.effort().addProofWork(count);
    Deque<Exit> exits = new ArrayDeque<>();
    for (int k = 0; k < count; k++) {
      exits.addAll(node.exits(improving[k], job.ties()));
    }
    return exits;
  }

  /** Puts the first bases of the path on the stack, or returns false if the search cannot. */
  private boolean descend(int states) {
    if (path.size() > SearchNode.MAX_DEPTH) {
      return false;
    }
    while (!boundSearch.examine(TUNING.slice())) {
      if (job.isSpent(1)) {
        return false;
      }
    }
    // The walk goes on from the last node that is left, whose ancestors keep the lines they have.
    int first = Math.max(0, Math.min(states, nodes.size()) - 1);
    SearchNode node = nodes.isEmpty() ? boundSearch.root : nodes.get(first);
    RankBound rankBound = nodes.isEmpty() ? boundSearch.rankBound() : rankBounds.get(first);
    keepNodes(first);
    for (Move move : path.subList(first, states)) {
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

  private void keepNodes(int count) {
    nodes.subList(count, nodes.size()).clear();
    rankBounds.subList(count, rankBounds.size()).clear();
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
