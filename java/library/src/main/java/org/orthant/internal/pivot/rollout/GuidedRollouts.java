package org.orthant.internal.pivot.rollout;

import static org.orthant.internal.pivot.simplex.Tuning.TUNING;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.orthant.internal.device.Kernel;
import org.orthant.internal.device.Shape;
import org.orthant.internal.pivot.simplex.Move;

/**
 * A batch of rollouts that are guided by one known path. This class packs the arrays of {@code
 * native/kernels/guided_rollout.h}, which does the pivots.
 */
final class GuidedRollouts extends Rollouts {
  /** The most candidates of one rollout. */
  static final int MOST_CANDIDATES = 8;

  /** A lag that never ends a trial. */
  static final int ANY_LAG = 1 << 28;

  private static final int IN_HEADER = 10;
  private static final int OUT_HEADER = 4;

  /**
   * How a rollout searches for a shorter path.
   *
   * @param fork the basis of the path where its first trial begins
   * @param columns the work after which it begins no trial
   * @param limit the most pivots to which it may lengthen the path
   * @param lag how much further than the path a trial may be from the path's last basis
   */
  record Orders(Edit edit, int fork, int columns, int limit, int lag) {}

  /**
   * @param longest the most pivots of a trial and the path before it
   * @param columns about what one rollout computes
   */
  GuidedRollouts(Guide guide, List<Move> path, int count, int longest, long columns) {
    super(
        Kernel.GUIDED_ROLLOUT,
        guide.root.batch(shape(guide.root, longest, columns), count),
        OUT_HEADER + MOST_CANDIDATES);
    assert path.size() <= longest && longest <= guide.longest : "the path does not fit";
    byte[] start = guide.job.start();
    int[] common = new int[2 + 3 * start.length + Move.INTS * path.size()];
    common[0] = path.size();
    common[1] = longest;
    System.arraycopy(guide.states, 0, common, 2, guide.states.length);
    for (int t = 0; t < path.size(); t++) {
      path.get(t).write(common, 2 + 3 * start.length + Move.INTS * t);
    }
    batch.setCommon(common);
  }

  private static Shape shape(RootTableau root, int longest, long columns) {
    long knownPath = root.variables + 7L * (longest + 1);
    long trial = root.variables + 6L * (longest + 1);
    return new Shape(
        Tactics.WEIGHTS,
        IN_HEADER + Move.INTS * MOST_CANDIDATES,
        0,
        OUT_HEADER + MOST_CANDIDATES + Move.INTS * longest,
        root.width() + 2L * root.variables + 5L * TUNING.maxBreadth(),
        root.width() + (long) Move.INTS * TUNING.maxBreadth() + knownPath + trial,
        columns);
  }

  /** Sets the states of the optimal basis for {@link Edit#AIM}. */
  void aimAt(byte[] goal) {
    for (int v = 0; v < goal.length; v++) {
      batch.common()[2 + 2 * goal.length + v] = goal[v];
    }
  }

  /** Lets a rollout search for a shorter path. */
  void set(int item, Orders orders, Tactics tactics, long key) {
    set(item, orders, List.of(), tactics, key);
  }

  /** Lets a rollout try each of some legal moves at one basis of the path. */
  void set(int item, int fork, List<Move> candidates, Tactics tactics, long key) {
    set(item, new Orders(Edit.DEVIATE, fork, 0, 0, ANY_LAG), candidates, tactics, key);
  }

  private void set(int item, Orders orders, List<Move> candidates, Tactics tactics, long key) {
    int[] header = {
      (int) key,
      (int) (key >> 32),
      orders.fork,
      orders.columns,
      orders.limit,
      orders.edit.ordinal(),
      orders.lag,
      tactics.breadth(),
      tactics.stride(),
      candidates.size()
    };
    int at = item * batch.shape().inInts();
    System.arraycopy(header, 0, batch.inInts(), at, IN_HEADER);
    for (int c = 0; c < candidates.size(); c++) {
      candidates.get(c).write(batch.inInts(), at + IN_HEADER + Move.INTS * c);
    }
    System.arraycopy(
        tactics.weights(), 0, batch.inReals(), item * Tactics.WEIGHTS, Tactics.WEIGHTS);
  }

  /** Returns whether a rollout changed the path. Only then has it a {@link #path}. */
  boolean changed(int item) {
    return header(item, 0) != 0;
  }

  /** Returns the shortest of the changed paths, merged with the others, if there are any. */
  Optional<Route> merged(Route parent) {
    List<Route> routes = new ArrayList<>();
    for (int item = 0; item < batch.count(); item++) {
      if (changed(item)) {
        routes.add(new Route(parent.start, path(item)));
      }
    }
    routes.sort(Comparator.comparingInt(Route::length));
    Route merged = null;
    for (Route route : routes) {
      merged = merged == null ? route : merged.merge(route, parent);
    }
    return Optional.ofNullable(merged);
  }

  @Override
  int pivots(int item) {
    return header(item, 2);
  }

  /** Returns what a rollout cost, in columns. A pivot costs about two. */
  long work(int item) {
    return header(item, 3);
  }

  /** Returns what all rollouts cost. */
  long work() {
    long columns = 0;
    for (int item = 0; item < batch.count(); item++) {
      columns += work(item);
    }
    return columns;
  }

  /**
   * Returns the pivots from the fork to the optimum through a candidate, or 0 if none were found.
   */
  int distance(int item, int candidate) {
    return header(item, OUT_HEADER + candidate);
  }
}
