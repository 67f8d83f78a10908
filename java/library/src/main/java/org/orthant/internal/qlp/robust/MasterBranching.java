package org.orthant.internal.qlp.robust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.program.EditableLp.WarmStart;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.robust.form.TreeProgram;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * Branch and bound over the master's integers that lasts while scenarios are added. A new scenario
 * only raises bounds, so the tree stays valid, whereas a MILP solver would start again each time.
 * It has no cutting planes, so it takes turns with that solver.
 *
 * <p>It dives from the node of least bound, and picks columns by reliability branching (Achterberg,
 * Koch and Martin, "Branching rules revisited"). A node is dropped only for a plan that is proved.
 * One that a mere candidate beats waits in the queue, in case the candidate is refuted.
 */
final class MasterBranching {
  /**
   * How many of a node's columns may be tried out, and how often one is before its record counts.
   */
  private static final int MOST_TRIALS = 6;

  private static final int RELIABLE = 1;

  /**
   * A dive goes on while its bound is within this share of the way from the least to the cutoff.
   */
  private static final double DIVE_SHARE = 0.5;

  private static final double WHOLE = 1e-9;

  /** A bound on one integer, after those that lead to it. */
  private record Limit(int integer, boolean up, Rational value, @Nullable Limit earlier) {}

  /** An open node. Its newest limit moved an integer by {@code step}, unless that is 0. */
  private record Region(
      double bound, @Nullable Limit limits, double step, @Nullable WarmStart start) {}

  private final RobustBounds bounds;
  private final RobustGame game;
  private final TreeProgram master;
  private final Run run;
  private final int[] integers;
  private final PriorityQueue<Region> open =
      new PriorityQueue<>(Comparator.comparingDouble(Region::bound));

  /** By direction and integer, the sum of the rises in cost per unit of step, and their number. */
  private final double[][] gains;

  private final int[][] samples;

  /** The upper and the lower limits of the node that was solved last, or null where it has none. */
  private final @Nullable Rational[][] applied;

  private @Nullable WarmStart current;
  private long lps;

  MasterBranching(RobustBounds bounds, TreeProgram master, Run run) {
    this.bounds = bounds;
    this.master = master;
    this.run = run;
    game = bounds.game;
    integers = master.integers();
    gains = new double[2][integers.length];
    samples = new int[2][integers.length];
    applied = new Rational[2][integers.length];
    open.add(new Region(Double.NEGATIVE_INFINITY, null, 0, null));
  }

  long lps() {
    return lps;
  }

  /** Returns whether no open node is below a cutoff. */
  boolean isExhausted(double cutoff) {
    return open.isEmpty() || open.element().bound >= cutoff;
  }

  /**
   * Searches until its own LPs number so many in all, and returns the first whole move that costs
   * less than a cutoff, if it finds one. It raises the lower bound however it ends.
   */
  Rational @Nullable [] next(double cutoff, long lastLp) {
    Region region = null;
    current = null;
    try {
      while ((region != null || !isExhausted(cutoff)) && lps < lastLp) {
        region = region == null ? open.remove() : region;
        run.countNodes(1);
        double cost = solve(region);
        learn(region.limits, region.step, cost - region.bound);
        region = cost >= bounds.upper ? null : solved(region, cost);
        if (region != null && cost < cutoff) {
          Rational[] move = master.firstMove();
          if (Arrays.stream(integers).allMatch(j -> fraction(move[j]) == 0)) {
            Arrays.stream(integers)
                .forEach(j -> move[j] = Rational.ofDecimal(Math.rint(move[j].doubleValue())));
            return move;
          }
          region = branch(region, move, cutoff);
        } else if (region != null) {
          open.add(region);
          region = null;
        }
      }
      return null;
    } finally {
      if (region != null) {
        open.add(region);
      }
      bounds.raise(
          open.isEmpty() ? bounds.upper : Math.min(bounds.upper, open.element().bound),
          master.scenarios());
    }
  }

  private double fraction(Rational value) {
    double above = value.subtract(value.floor()).doubleValue();
    return !bounds.exact && (above < WHOLE || above > 1 - WHOLE) ? 0 : above;
  }

  /** Bases are kept with the nodes for as long as they take a small share of the memory. */
  private Region solved(Region region, double cost) {
    boolean room = (long) open.size() * master.size() < run.options().memoryLimit() / 16;
    current = room ? master.warmStart() : null;
    return new Region(Math.max(cost, region.bound), region.limits, 0, current);
  }

  @SuppressWarnings("ReferenceEquality") // A dive goes on from the very basis that the LP holds.
  private double solve(Region region) {
    lps++;
    master.startFrom(region.start == current ? null : region.start);
    current = null;
    Arrays.stream(applied).forEach(side -> Arrays.fill(side, null));
    for (Limit limit = region.limits; limit != null; limit = limit.earlier) {
      Rational[] side = applied[limit.up ? 1 : 0];
      side[limit.integer] = side[limit.integer] == null ? limit.value : side[limit.integer];
    }
    for (int m = 0; m < integers.length; m++) {
      master.restrict(integers[m], lower(m), upper(m));
    }
    return master.solve(run) == Status.OPTIMAL ? master.cost() : Double.POSITIVE_INFINITY;
  }

  private @Nullable Rational lower(int m) {
    return applied[1][m] == null ? game.column(integers[m]).lower() : applied[1][m];
  }

  private @Nullable Rational upper(int m) {
    return applied[0][m] == null ? game.column(integers[m]).upper() : applied[0][m];
  }

  private void learn(@Nullable Limit limit, double step, double gain) {
    if (limit != null && step > 0 && Double.isFinite(gain)) {
      gains[limit.up ? 1 : 0][limit.integer] += Math.max(0, gain) / step;
      samples[limit.up ? 1 : 0][limit.integer]++;
    }
  }

  /** Holds at its bound each integer whose reduced cost alone would carry a unit past the plan. */
  private @Nullable Limit withFixings(Region region, Rational[] move) {
    Limit limits = region.limits;
    double[] reduced = master.reducedCosts();
    for (int m = 0; m < integers.length; m++) {
      Rational value = move[integers[m]];
      double slope = reduced[integers[m]];
      boolean pinned =
          value.equals(slope > 0 ? lower(m) : upper(m))
              && !value.equals(slope > 0 ? upper(m) : lower(m));
      if (pinned
          && value.isInteger()
          && master.cost() + Math.abs(slope) > bounds.upper + bounds.gap(bounds.upper)) {
        limits = new Limit(m, slope < 0, value, limits);
      }
    }
    return limits;
  }

  /** Splits a region, and returns the child to dive into, if the dive should go on. */
  private @Nullable Region branch(Region region, Rational[] move, double cutoff) {
    Limit limits = withFixings(region, move);
    List<Integer> fractional = new ArrayList<>();
    for (int m = 0; m < integers.length; m++) {
      if (fraction(move[integers[m]]) > 0) {
        fractional.add(m);
      }
    }
    double[] scores = new double[integers.length];
    fractional.forEach(m -> scores[m] = score(expected(m, false, move), expected(m, true, move)));
    fractional.sort(Comparator.comparingDouble(m -> -scores[m]));
    Region[] best = {};
    double bestScore = -1;
    int trials = 0;
    for (int m : fractional) {
      Region[] children = {
        child(region, limits, m, false, move), child(region, limits, m, true, move)
      };
      if (Math.min(samples[0][m], samples[1][m]) < RELIABLE && trials++ < MOST_TRIALS) {
        Arrays.setAll(children, side -> tried(children[side]));
        scores[m] = score(children[0].bound - region.bound, children[1].bound - region.bound);
      }
      if (scores[m] > bestScore) {
        best = children;
        bestScore = scores[m];
      }
    }
    int first =
        best[1].bound < bounds.upper && (best[1].step < 0.7 || best[0].bound >= bounds.upper)
            ? 1
            : 0;
    if (best[1 - first].bound < bounds.upper) {
      open.add(best[1 - first]);
    }
    double least = open.isEmpty() ? best[first].bound : open.element().bound;
    if (best[first].bound - least <= DIVE_SHARE * (cutoff - least)) {
      return best[first].bound < bounds.upper ? best[first] : null;
    }
    open.add(best[first]);
    return null;
  }

  private Region child(Region parent, @Nullable Limit limits, int m, boolean up, Rational[] move) {
    Rational value = move[integers[m]];
    Limit limit = new Limit(m, up, up ? value.ceiling() : value.floor(), limits);
    return new Region(
        parent.bound, limit, up ? 1 - fraction(value) : fraction(value), parent.start);
  }

  private Region tried(Region child) {
    double cost = solve(child);
    learn(child.limits, child.step, cost - child.bound);
    return solved(child, cost);
  }

  /**
   * Returns the rise in cost that a branch is expected to bring. An untried one is like the mean.
   */
  private double expected(int m, boolean up, Rational[] move) {
    int side = up ? 1 : 0;
    double step = up ? 1 - fraction(move[integers[m]]) : fraction(move[integers[m]]);
    return samples[side][m] > 0
        ? step * gains[side][m] / samples[side][m]
        : step * (1 + Arrays.stream(gains[side]).sum()) / (1 + Arrays.stream(samples[side]).sum());
  }

  private static double score(double down, double up) {
    return Math.max(down, 1e-6) * Math.max(up, 1e-6);
  }
}
