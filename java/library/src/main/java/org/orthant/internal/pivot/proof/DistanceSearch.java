package org.orthant.internal.pivot.proof;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.proof.ExactSearch.Outcome;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.pivot.simplex.State;

/**
 * Bounds the length of every path by the distance from the start to the nearest optimal basis. The
 * distance counts exchanges of variables, whether or not they are legal pivots.
 *
 * <p>A degenerate LP has many optimal bases, so few variables have the same state in all of them,
 * and the {@link RankBound} is weak. But there are cores. A {@link CoreFamily} of each kind first
 * tells how many more variables must enter, and how many must leave. That also yields optimal bases
 * near the start.
 *
 * <p>A search then joins the two counts by the rank. It keeps a set of changed variables, picks a
 * core that contains none of them, and branches on which of its variables changes. A branch is cut
 * when the rank bound of its changes exceeds the distance in question. When every known core
 * contains a change, it looks for new cores. Its tree is far smaller than the tree of paths, since
 * it ignores the order of the changes.
 */
final class DistanceSearch {
  private final Job job;
  private final Simplex start;
  private final SearchNode root;
  private final OptimalFaces faces;
  private final CoreFamily enteringCores;
  private final CoreFamily leavingCores;

  /** The optimal bases at which the fewest variables have entered, or left. */
  final List<byte[]> nearBases = new ArrayList<>();

  /** The variables that change their state: the required ones, and one from each branch taken. */
  private final boolean[] changed;

  /** The variables whose branches are done, and which therefore stay as they are. */
  private final boolean[] kept;

  private final Deque<Branching> stack = new ArrayDeque<>();

  /** The question that the stack belongs to. */
  private int pivots = -1;

  /** The start's tableau, less the changes that every branch of the question has. */
  private @Nullable ReducedTableau tableau;

  private static final class Branching {
    final int[] variables;
    int next;

    Branching(int[] variables) {
      this.variables = variables;
    }
  }

  DistanceSearch(Job job, Simplex start, SearchNode root, OptimalFaces faces) {
    this.job = job;
    this.start = start;
    this.root = root;
    this.faces = faces;
    enteringCores = new CoreFamily(start.states.length, faces::enteringCore, job.effort());
    leavingCores = new CoreFamily(start.states.length, faces::leavingCore, job.effort());
    changed = new boolean[start.states.length];
    kept = new boolean[changed.length];
  }

  /**
   * Works for about this many columns on a question, from where it last paused on the same one.
   * {@code FOUND} means only that the question cannot be refuted here.
   */
  Outcome ask(RankBound rankBound, int distance, long work) {
    long end = job.effort().proofWork() + work;
    if (distance != pivots) {
      stack.clear();
      Arrays.fill(changed, false);
      Arrays.fill(kept, false);
      Arrays.stream(rankBound.variables).forEach(v -> changed[v] = true);
      while (counted(enteringCores.least(), leavingCores.least()) <= distance && isCounting()) {
        if (job.effort().proofWork() >= end || job.run().stopped()) {
          return Outcome.PAUSED;
        }
        refine();
      }
      if (counted(enteringCores.least(), leavingCores.least()) > distance) {
        return Outcome.REFUTED;
      }
      pivots = distance;
      for (CoreFamily cores : List.of(enteringCores, leavingCores)) {
        cores.known.stream().filter(core -> core.length == 1).forEach(c -> changed[c[0]] = true);
      }
      tableau = new ReducedTableau(root, changedRows(), changedColumns());
      if (!branch()) {
        return Outcome.FOUND;
      }
    }
    while (!stack.isEmpty()) {
      if (job.effort().proofWork() >= end || job.run().stopped()) {
        return Outcome.PAUSED;
      }
      Branching top = stack.element();
      if (top.next > 0) {
        changed[top.variables[top.next - 1]] = false;
        kept[top.variables[top.next - 1]] = true;
      }
      if (top.next == top.variables.length) {
        Arrays.stream(stack.pop().variables).forEach(v -> kept[v] = false);
      } else {
        changed[top.variables[top.next++]] = true;
        if (!branch()) {
          return Outcome.FOUND;
        }
      }
    }
    return Outcome.REFUTED;
  }

  /** Returns whether more cores may yet raise the counts of variables that must enter and leave. */
  boolean isCounting() {
    return !enteringCores.isFinished() || !leavingCores.isFinished();
  }

  /** Returns the columns that those counts have taken. */
  long countingWork() {
    return enteringCores.work() + leavingCores.work();
  }

  private void refine() {
    boolean entering =
        leavingCores.isFinished()
            || (!enteringCores.isFinished() && enteringCores.work() <= leavingCores.work());
    if ((entering ? enteringCores : leavingCores).refine(changed)) {
      nearBases.add(entering ? faces.lastPrimalBasis() : faces.lastDualBasis());
    }
  }

  /** Pushes a missed core unless the changes are too many. Returns false if none is missed. */
  private boolean branch() {
    while (true) {
      List<int[]> entering = missed(enteringCores.known);
      List<int[]> leaving = missed(leavingCores.known);
      if (bound(HittingSet.disjoint(entering), HittingSet.disjoint(leaving)) > pivots) {
        return true;
      }
      int[] smallest = smaller(entering.isEmpty() ? null : entering.get(0), leaving);
      if (smallest != null) {
        stack.push(new Branching(smallest));
        return true;
      }
      if (!enteringCores.addMissed(changed) && !leavingCores.addMissed(changed)) {
        return false;
      }
    }
  }

  private static int @Nullable [] smaller(int @Nullable [] core, List<int[]> others) {
    return others.isEmpty() || (core != null && core.length <= others.get(0).length)
        ? core
        : others.get(0);
  }

  /** Returns what is still open of each core that no change hits, the smallest first. */
  private List<int[]> missed(List<int[]> cores) {
    List<int[]> missed = new ArrayList<>();
    for (int[] core : cores) {
      if (!meets(core, changed)) {
        int[] open = new int[core.length];
        int count = 0;
        for (int v : core) {
          if (!kept[v]) {
            open[count++] = v;
          }
        }
        missed.add(count == core.length ? core : Arrays.copyOf(open, count));
      }
    }
    missed.sort(HittingSet.SMALLEST_FIRST);
    job.effort().addProofWork(cores.size() / 4);
    return missed;
  }

  private static boolean meets(int[] core, boolean[] set) {
    for (int v : core) {
      if (set[v]) {
        return true;
      }
    }
    return false;
  }

  /** Returns the pivots that the changes need, with this many more to enter and to leave. */
  private int counted(int moreToEnter, int moreToLeave) {
    int entering = moreToEnter;
    int leaving = moreToLeave;
    for (int v = 0; v < changed.length; v++) {
      if (changed[v]) {
        entering += start.states[v] != State.BASIC ? 1 : 0;
        leaving += start.states[v] == State.BASIC || endsAtOtherBound(v) ? 1 : 0;
      }
    }
    return Math.max(entering, leaving);
  }

  /** Returns the same, or the rank bound of the changes if that is more and may cut the branch. */
  private int bound(int moreToEnter, int moreToLeave) {
    int counted = counted(moreToEnter, moreToLeave);
    job.effort().addProofWork(10);
    if (counted > pivots) {
      return counted;
    }
    int[] rows = changedRows();
    int[] columns = changedColumns();
    int flipped = those(v -> start.states[v] != State.BASIC && endsAtOtherBound(v)).length;
    if (flipped + columns.length + rows.length <= pivots) {
      return counted;
    }
    ReducedTableau reduced = Objects.requireNonNull(tableau);
    long before = reduced.operations();
    int rank = reduced.rank(rows, columns);
    job.effort().addProofWork(job.columns(reduced.operations() - before));
    return Math.max(counted, flipped + columns.length + rows.length - rank);
  }

  /** Returns the positions of the changed variables that must leave. */
  private int[] changedRows() {
    int[] rows = those(v -> start.states[v] == State.BASIC);
    Arrays.setAll(rows, k -> start.position[rows[k]]);
    return rows;
  }

  /**
   * Returns the changed variables that may have to become basic. One that ends at its other bound
   * instead takes a pivot of its own, and a column adds at most that much to the rank bound.
   */
  private int[] changedColumns() {
    return those(v -> start.states[v] != State.BASIC && !endsAtOtherBound(v));
  }

  private boolean endsAtOtherBound(int v) {
    return faces.isKnownRequired(v) && faces.target(v) != State.BASIC;
  }

  /** Returns the changed variables that pass a test. */
  private int[] those(IntPredicate test) {
    int[] passed = new int[changed.length];
    int count = 0;
    for (int v = 0; v < changed.length; v++) {
      if (changed[v] && test.test(v)) {
        passed[count++] = v;
      }
    }
    return Arrays.copyOf(passed, count);
  }
}
