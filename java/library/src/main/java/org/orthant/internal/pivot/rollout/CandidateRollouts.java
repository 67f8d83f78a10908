package org.orthant.internal.pivot.rollout;

import static org.orthant.internal.pivot.simplex.Tuning.TUNING;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.RatioTest.Exit;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.pivot.simplex.State;
import org.orthant.internal.pivot.simplex.Tolerance;

/**
 * Bounds from above the distance to the optimum through each candidate of each basis on a path. A
 * guided rollout makes the candidate's pivot, and then returns to the path or to any optimum.
 *
 * <p>The bases take turns, so that a limit leaves each with about as many bounds. Within a basis,
 * the pivots that lead straight towards the path's last basis come first. Once all its candidates
 * have had a rollout, those that may yet prove as good as the path's own pivot get more.
 */
public final class CandidateRollouts {
  private final Guide guide;
  private final Job job;
  private final SplittableRandom random;
  private final Simplex simplex;
  private final double[] column;

  /** By the hash of the basis, so that nothing is lost when the path changes. */
  private final Map<Long, Fork> forks = new HashMap<>();

  // The candidates tried so far, and the columns that they took.
  private long tried;
  private long work;

  /** The candidates of one basis. */
  private static final class Fork {
    /** The fewest pivots found through each candidate that was tried, or {@link #UNKNOWN}. */
    final Map<Move, Integer> distances = new LinkedHashMap<>();

    final Deque<Move> waiting = new ArrayDeque<>();

    /** The improving variables whose moves have not been listed. */
    final Deque<Integer> unlisted = new ArrayDeque<>();

    int turns;
    int repeats;
  }

  /** The distance through a candidate whose rollouts all failed. */
  private static final int UNKNOWN = Integer.MAX_VALUE;

  /** A basis of the path. Those with the fewest turns come first, in a random order. */
  private final class Place implements Comparable<Place> {
    final int step;
    final Fork fork;
    private final int lot = random.nextInt();

    Place(int step, Fork fork) {
      this.step = step;
      this.fork = fork;
    }

    @Override
    public int compareTo(Place other) {
      int order = Integer.compare(fork.turns, other.fork.turns);
      return order != 0 ? order : Integer.compare(lot, other.lot);
    }
  }

  private record Turn(int step, Fork fork, List<Move> candidates) {}

  public CandidateRollouts(Guide guide) {
    this.guide = guide;
    job = guide.job;
    random = new SplittableRandom(~job.run().options().seed());
    simplex = job.atStart();
    column = new double[job.lp().m];
  }

  /** Returns the most pivots that a guide must allow for, from a path of this length. */
  public static int longest(int length) {
    return length + length / 2 + 16;
  }

  /** Returns the fewest pivots that were found from a basis through each of its moves. */
  public Map<Move, Integer> distances(long hash) {
    Map<Move, Integer> known = new HashMap<>(forks.getOrDefault(hash, new Fork()).distances);
    known.values().removeIf(distance -> distance == UNKNOWN);
    return known;
  }

  /** Returns whether a path of at most this many pivots was found from a basis through a move. */
  public boolean isWithin(long hash, Move move, int pivots) {
    Fork fork = forks.get(hash);
    return fork != null && fork.distances.getOrDefault(move, UNKNOWN) <= pivots;
  }

  /**
   * Makes one launch of about this many columns, for the first {@code states} bases of a path.
   *
   * @param decided tells of a basis and a move that it is known whether a shortest path begins so
   * @param legal vouches for a shorter path
   * @return the path, or a shorter one; nothing if no candidate was left or the run stopped
   */
  public Optional<List<Move>> launch(
      List<Move> path,
      int states,
      long columns,
      BiPredicate<Integer, Move> decided,
      Predicate<List<Move>> legal) {
    double perCandidate = tried == 0 ? 4.0 * path.size() : (double) work / tried;
    List<Turn> chosen = takeTurns(path, states, (long) (columns / perCandidate) + 1, decided);
    if (chosen.isEmpty()) {
      return Optional.empty();
    }
    int longest = Math.min(guide.longest, longest(path.size()));
    long each = (long) (perCandidate * chosen.get(0).candidates.size());
    GuidedRollouts batch = new GuidedRollouts(guide, path, chosen.size(), longest, each);
    for (int item = 0; item < chosen.size(); item++) {
      Turn turn = chosen.get(item);
      batch.set(item, turn.step, turn.candidates, Tactics.draw(random), random.nextLong());
    }
    if (!batch.launch(job)) {
      return Optional.empty();
    }
    List<Move> best =
        batch.merged(new Route(job.start(), path)).map(Route::moves).filter(legal).orElse(path);
    for (int item = 0; item < chosen.size(); item++) {
      Turn turn = chosen.get(item);
      work += batch.work(item);
      tried += turn.candidates.size();
      for (int c = 0; c < turn.candidates.size(); c++) {
        int distance = batch.distance(item, c);
        boolean failed = distance == 0 || (batch.changed(item) && best.size() == path.size());
        turn.fork.distances.merge(turn.candidates.get(c), failed ? UNKNOWN : distance, Math::min);
      }
    }
    return Optional.of(best);
  }

  /** Gives turns to the bases that have had the fewest, until about so many candidates have one. */
  private List<Turn> takeTurns(
      List<Move> path, int states, long wanted, BiPredicate<Integer, Move> decided) {
    long[] hashes = State.hashes(job.start(), path);
    byte[] goal = Move.after(job.start(), path);
    Queue<Place> queue = new PriorityQueue<>();
    for (int t = 0; t < states; t++) {
      queue.add(new Place(t, forks.computeIfAbsent(hashes[t], hash -> new Fork())));
    }
    int room = job.batchSize(Integer.MAX_VALUE, (long) Move.INTS * guide.longest);
    List<Turn> chosen = new ArrayList<>();
    for (long count = 0;
        count < wanted && chosen.size() < room && !queue.isEmpty() && !job.run().stopped(); ) {
      Place place = queue.remove();
      int step = place.step;
      Fork fork = place.fork;
      int size = Math.min(GuidedRollouts.MOST_CANDIDATES, ++fork.turns);
      if (fork.turns == 1 || (fork.waiting.size() < size && !fork.unlisted.isEmpty())) {
        list(fork, path, step, goal);
      }
      List<Move> candidates = next(place, path.size() - step, size, decided);
      if (!candidates.isEmpty()) {
        chosen.add(new Turn(step, fork, candidates));
        count += candidates.size();
        queue.add(place);
      }
    }
    return chosen;
  }

  private List<Move> next(
      Place place, int remaining, int size, BiPredicate<Integer, Move> decided) {
    Fork fork = place.fork;
    if (fork.waiting.isEmpty() && fork.repeats < TUNING.candidateRepeats()) {
      for (Map.Entry<Move, Integer> known : fork.distances.entrySet()) {
        if (known.getValue() > remaining && !decided.test(place.step, known.getKey())) {
          fork.waiting.add(known.getKey());
        }
      }
      fork.repeats += fork.waiting.isEmpty() ? 0 : 1;
    }
    List<Move> candidates = new ArrayList<>();
    while (candidates.size() < size && !fork.waiting.isEmpty()) {
      candidates.add(fork.waiting.remove());
    }
    return candidates;
  }

  /**
   * Lists more of a basis's moves: at first those of the variables that the goal wants, and then as
   * many as it has had, which repays its factorisation.
   */
  private void list(Fork fork, List<Move> path, int step, byte[] goal) {
    simplex.moveTo(Move.after(job.start(), path.subList(0, step)));
    if (fork.turns == 1) {
      List<Integer> improving = new ArrayList<>();
      for (int v = 0; v < goal.length; v++) {
        if (simplex.improves(v)) {
          improving.add(v);
        }
      }
      Collections.shuffle(improving, new Random(random.nextLong()));
      List<Move> detours = new ArrayList<>();
      for (int v : improving) {
        if (goal[v] == simplex.states[v]) {
          fork.unlisted.add(v);
          continue;
        }
        for (Move move : moves(v, path.get(step))) {
          (goal[move.leaving()] == move.rest() ? fork.waiting : detours).add(move);
        }
      }
      Collections.shuffle(detours, new Random(random.nextLong()));
      fork.waiting.addAll(detours);
    }
    int wanted = Math.max(2 * GuidedRollouts.MOST_CANDIDATES, fork.distances.size());
    while (fork.waiting.size() < wanted && !fork.unlisted.isEmpty()) {
      fork.waiting.addAll(moves(fork.unlisted.remove(), path.get(step)));
    }
  }

  /** Returns a variable's moves, without the path's own and those too small for a kernel. */
  private List<Move> moves(int v, Move own) {
    simplex.column(v, column);
    List<Move> moves = new ArrayList<>();
    for (Exit exit : simplex.exits(v, column, job.ties())) {
      if (exit.size() >= Tolerance.PIVOT && !exit.move().equals(own)) {
        moves.add(exit.move());
      }
    }
    return moves;
  }
}
