package org.orthant.internal.pivot.proof;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.RatioTest.Exit;
import org.orthant.internal.pivot.simplex.State;

/**
 * A depth-first search that answers the question "does a path of k pivots lead from this basis to
 * the optimum?", and can count such paths. It is one iteration of Korf, "Depth-First
 * Iterative-Deepening". A basis is cut off when its {@link RankBound}, or its entry in the {@link
 * BoundTable}, exceeds the pivots that remain. The search can be paused, and what it proves for one
 * question serves all later ones.
 *
 * <p>Callers must have refuted every length below k before they ask about k. So a path that is
 * found is a shortest one from each of its bases.
 */
final class ExactSearch {
  enum Outcome {
    FOUND,
    REFUTED,
    PAUSED,
    /** The run stopped or the memory is used up. No later question gets an answer either. */
    GAVE_UP
  }

  /** The work of entering a node, in columns. */
  private static final int NODE_WORK = 3;

  private static final int BYTES_PER_SOLVED_BASIS = 200;

  private final Job job;
  private final SearchNode root;
  private final long memory;
  private final BoundTable bounds;
  private final Map<Long, Solved> solved = new HashMap<>();
  private final List<Frame> stack = new ArrayList<>();
  private final int[] improving;
  private boolean counting;
  private boolean gaveUp;

  /** A basis on a shortest path. */
  static final class Solved {
    final int distance;

    /** The known moves that begin a shortest path, and where each leads. */
    final List<Move> moves = new ArrayList<>(2);

    final List<Solved> successors = new ArrayList<>(2);

    /** The number of shortest paths, once all moves are known. */
    @Nullable BigInteger count;

    Solved(int distance) {
      this.distance = distance;
      count = distance == 0 ? BigInteger.ONE : null;
    }

    void link(Move move, Solved successor) {
      if (!moves.contains(move)) {
        moves.add(move);
        successors.add(successor);
      }
    }
  }

  private record Branch(Exit exit, long hash, int misplaced) {}

  private static final class Frame {
    final SearchNode node;
    final RankBound rankBound;
    final int pivots;
    final List<Branch> branches;
    int next;
    BigInteger paths = BigInteger.ZERO;

    Frame(SearchNode node, RankBound rankBound, int pivots, List<Branch> branches) {
      this.node = node;
      this.rankBound = rankBound;
      this.pivots = pivots;
      this.branches = branches;
    }
  }

  ExactSearch(Job job, SearchNode root) {
    this.job = job;
    this.root = root;
    memory = job.run().options().memoryLimit() / 2;
    bounds = new BoundTable(memory / 2);
    improving = new int[job.lp().size()];
  }

  /** Returns the record of a basis that is proved to be this far from the optimum. */
  Solved markSolved(long hash, int distance) {
    return solved.computeIfAbsent(hash, key -> new Solved(distance));
  }

  /** Poses a question in place of the last one, and works on it as {@link #resume} does. */
  Outcome ask(SearchNode node, RankBound rankBound, int pivots, boolean count, long work) {
    stack.clear();
    counting = count;
    if (isSettled(node.hash, pivots)) {
      return Outcome.FOUND;
    }
    if (bounds.get(node.hash) > pivots) {
      return Outcome.REFUTED;
    }
    if (enter(node, rankBound, pivots)) {
      return Outcome.FOUND;
    }
    return stack.isEmpty() && !gaveUp ? Outcome.REFUTED : resume(work);
  }

  /** Goes on with a paused question for about this many columns. */
  Outcome resume(long work) {
    long end = job.effort().proofWork() + work;
    while (!mustGiveUp() && job.effort().proofWork() < end) {
      Frame top = stack.get(stack.size() - 1);
      if (top.next < top.branches.size()) {
        if (advance(top) && !counting) {
          return Outcome.FOUND;
        }
      } else {
        boolean found = leave(top);
        if (stack.isEmpty()) {
          return found ? Outcome.FOUND : Outcome.REFUTED;
        }
      }
    }
    return gaveUp ? Outcome.GAVE_UP : Outcome.PAUSED;
  }

  /**
   * Estimates what share of the paused question is done, as if the branches of a node were equally
   * large. Later branches meet known bases and are smaller, so the estimate is mostly too low.
   */
  double progress() {
    double done = 0;
    double weight = 1;
    for (Frame frame : stack) {
      weight /= frame.branches.size();
      done += weight * Math.max(0, frame.next - 1);
    }
    return done;
  }

  /** Takes the next branch, and returns whether it ends a path. */
  private boolean advance(Frame top) {
    Branch branch = top.branches.get(top.next++);
    int pivots = top.pivots - 1;
    boolean found = isSettled(branch.hash, pivots);
    if (!found && bounds.get(branch.hash) <= pivots) {
      job.effort().addPivots(1);
      found = enter(top.node.child(branch.exit), top.rankBound.after(branch.exit), pivots);
    }
    if (found) {
      linkStack();
      if (counting) {
        top.paths = top.paths.add(markSolved(branch.hash, pivots).count);
      }
    }
    return found;
  }

  private boolean isSettled(long hash, int pivots) {
    Solved known = solved.isEmpty() ? null : solved.get(hash);
    return known != null && known.distance == pivots && (!counting || known.count != null);
  }

  /** Pushes a node unless it is hopeless or optimal, and returns whether it is optimal. */
  private boolean enter(SearchNode node, RankBound rankBound, int pivots) {
    assert stack.isEmpty() || stack.get(stack.size() - 1).pivots == pivots + 1
        : "each level of the stack spends one pivot";
    job.effort().addProofWork(NODE_WORK);
    if (pivots == 0) {
      boolean optimal = node.findImproving(improving) == 0;
      if (optimal) {
        markSolved(node.hash, 0);
      }
      return optimal;
    }
    List<Branch> branches =
        rankBound.exceeds(node, pivots) ? List.of() : branches(node, rankBound, pivots - 1);
    if (gaveUp) {
      return false;
    }
    if (branches.isEmpty()) {
      bounds.put(node.hash, pivots + 1);
    } else {
      stack.add(new Frame(node, rankBound, pivots, branches));
    }
    return false;
  }

  /**
   * Returns the exits after which at most {@code pivots} variables must enter or leave, the most
   * promising first.
   */
  private List<Branch> branches(SearchNode node, RankBound rankBound, int pivots) {
    boolean tight = rankBound.toEnter > pivots;
    int[] candidates = tight ? rankBound.variables : improving;
    int count = tight ? candidates.length : node.findImproving(improving);
    List<Branch> branches = new ArrayList<>();
    int columns = 0;
    for (int k = 0; k < count; k++) {
      int v = candidates[k];
      byte from = node.states[v];
      if (!node.improves(v) || rankBound.toLeaveAfterEntering(v, from) > pivots) {
        continue;
      }
      if (mustGiveUp()) {
        break;
      }
      columns++;
      for (int tie = 0, ties = node.findTies(v, job.ties()); tie < ties; tie++) {
        Move move = node.ratioTest.move(tie);
        int toEnter = rankBound.toEnterAfter(move, from);
        int toLeave = toEnter > pivots ? 0 : rankBound.toLeaveAfter(move, from);
        if (Math.max(toEnter, toLeave) <= pivots) {
          long hash = State.hashAfter(node.hash, move, from);
          boolean known = counting && solved.containsKey(hash);
          Exit exit = node.ratioTest.exit(tie, move);
          branches.add(new Branch(exit, hash, known ? -1 : toEnter + toLeave));
        }
      }
    }
    job.effort().addProofWork(columns);
    branches.sort(Comparator.comparingInt(Branch::misplaced));
    return branches;
  }

  /** Pops a node whose branches are all taken, and returns whether any led to the optimum. */
  private boolean leave(Frame top) {
    stack.remove(stack.size() - 1);
    if (top.paths.signum() == 0) {
      bounds.put(top.node.hash, top.pivots + 1);
      return false;
    }
    markSolved(top.node.hash, top.pivots).count = top.paths;
    if (!stack.isEmpty()) {
      Frame parent = stack.get(stack.size() - 1);
      parent.paths = parent.paths.add(top.paths);
    }
    return true;
  }

  /** Records the path that the branches last taken form. */
  private void linkStack() {
    for (int depth = stack.size() - 1; depth >= 0; depth--) {
      Frame frame = stack.get(depth);
      Branch branch = frame.branches.get(frame.next - 1);
      markSolved(frame.node.hash, frame.pivots)
          .link(branch.exit.move(), markSolved(branch.hash, frame.pivots - 1));
    }
  }

  private boolean mustGiveUp() {
    long bytes = root.bytes() + (long) solved.size() * BYTES_PER_SOLVED_BASIS;
    gaveUp |= bytes > memory || job.run().stopped();
    return gaveUp;
  }
}
