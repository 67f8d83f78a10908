package org.orthant.internal.bilinear.spatial;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.orthant.internal.bilinear.block.SolveContext;
import org.orthant.internal.bilinear.form.BilinearTuning;
import org.orthant.internal.bilinear.form.Component;
import org.orthant.internal.bilinear.search.Incumbent;
import org.orthant.internal.bilinear.search.Route;
import org.orthant.internal.bilinear.spatial.McCormick.Start;
import org.orthant.internal.bilinear.spatial.McCormick.Switched;
import org.orthant.internal.bilinear.spatial.McCormick.Term;
import org.orthant.internal.bilinear.spatial.RowProducts.Cut;
import org.orthant.number.Rational;

/**
 * Best-first branch and bound on the ranges of the variables, with the {@link McCormick} relaxation
 * as the bound of each box. It supplies the bound at a time limit, and it is the quickest route
 * where both sides have many vertices but few products. {@link Incumbent#climb} turns its points
 * into exact solutions. Its proof is in floating point, and holds to within the gap.
 */
public final class SpatialSearch implements Route {
  /** Smaller violations, relative to the numbers in them, are CLP's noise. */
  private static final double TOLERANCE = 1e-9;

  /** The share of the gap that is used, which leaves room for other components. */
  private static final double GAP_SHARE = 0.25;

  private final McCormick relaxation;
  private final Incumbent incumbent;
  private final SolveContext context;
  private final PriorityQueue<Box> open =
      new PriorityQueue<>(Comparator.comparingDouble(Box::bound));
  private double closedBound = Double.POSITIVE_INFINITY;
  private double ownBound = Double.POSITIVE_INFINITY;
  private long nodes;
  private boolean givenUp;

  private record Box(double[] low, double[] high, double bound, Start start, int stalls) {}

  public SpatialSearch(
      Component component, boolean withRowProducts, Incumbent incumbent, SolveContext context) {
    this.relaxation = new McCormick(component, withRowProducts, context);
    this.incumbent = incumbent;
    this.context = context;
  }

  @Override
  public boolean hasGivenUp() {
    return givenUp;
  }

  /** Of two searches on boxes, the one with the better bound is the likelier to finish. */
  @Override
  public double share(long searchWork) {
    return ownBound >= incumbent.bounds().bound() ? 4 : 1;
  }

  @Override
  public void advance(long work) {
    long end = context.meter().work() + work;
    try (relaxation) {
      if (nodes == 0) {
        givenUp = !relaxation.tightenRoot();
        open.add(
            new Box(relaxation.lower, relaxation.upper, Double.NEGATIVE_INFINITY, Start.COLD, 0));
      }
      while (!givenUp && incumbent.isOpen() && (nodes == 0 || context.meter().work() < end)) {
        explore(open.remove());
        double bound = Math.min(closedBound, open.isEmpty() ? closedBound : open.element().bound);
        incumbent.update(incumbent.bounds().boundedBy(Math.min(bound, incumbent.upper())));
        ownBound = bound;
        if (open.isEmpty() || bound >= cutoff() || closedBound == Double.NEGATIVE_INFINITY) {
          conclude(bound);
        }
      }
    }
  }

  private void conclude(double bound) {
    if (bound >= cutoff() && context.mayUseFloatingPoint() && incumbent.isOpen()) {
      context.noteFloatingPoint();
      incumbent.markOptimal(bound);
    } else {
      givenUp = true;
    }
  }

  private double cutoff() {
    double gap = GAP_SHARE * context.run().options().gap();
    return incumbent.upper() - gap * Math.max(1, Math.abs(incumbent.upper()));
  }

  private void explore(Box box) {
    nodes++;
    context.run().countNodes(1);
    double own = relaxation.solve(box.low, box.high, box.start);
    double bound = Math.max(own, box.bound);
    if (bound >= cutoff() || !relaxation.isSolved()) {
      closedBound = Math.min(closedBound, bound);
      return;
    }
    double[] values = relaxation.values();
    int column = branchingColumn(box, values);
    if (column < 0
        || Long.bitCount(nodes) == 1
        || nodes % BilinearTuning.NODES_BETWEEN_CLIMBS == 0) {
      climb(values);
    }
    if (column < 0 || bound >= cutoff()) {
      closedBound = Math.min(closedBound, bound);
      return;
    }
    List<Cut> cuts = relaxation.violatedCuts();
    Start start = relaxation.next(box.start, cuts);
    boolean gaining = own - box.bound > BilinearTuning.LEAST_GAIN * (incumbent.upper() - own);
    int stalls = gaining ? box.stalls : box.stalls + 1;
    Box tightened = narrowed(new Box(box.low, box.high, bound, start, stalls), own, column);
    if (cuts.isEmpty() || stalls > BilinearTuning.MOST_STALLS) {
      split(tightened, column, values[column]);
    } else {
      open.add(tightened);
    }
    long bytes =
        open.size()
            * (16L * box.low.length + start.basis().length + 20L * start.cuts().size() + 100);
    givenUp =
        bytes
            > Math.min(context.run().options().memoryLimit(), Runtime.getRuntime().maxMemory() / 4);
  }

  private void climb(double[] values) {
    Map<Integer, Rational> point = new HashMap<>();
    for (int k = 0; k < relaxation.variables.length; k++) {
      point.put(relaxation.variables[k], Rational.ofBinary((float) values[k]));
    }
    incumbent.climb(point, false);
  }

  /**
   * Returns a fractional integer, the switch of a violated row, or the worst factor; or else -1.
   */
  private int branchingColumn(Box box, double[] values) {
    double[] scores = new double[values.length];
    for (Term term : relaxation.terms) {
      double product = values[term.first()] * values[term.second()];
      double error = Math.abs(values[term.column()] - product);
      scores[term.column()] = error > TOLERANCE * Math.abs(product) ? error * term.cost() : 0;
    }
    for (int t = relaxation.terms.size() - 1; t >= 0; t--) {
      Term term = relaxation.terms.get(t);
      scores[term.first()] += scores[term.column()];
      scores[term.second()] += scores[term.column()];
    }
    double worst = 0;
    for (int j = 0; j < box.low.length; j++) {
      double width = box.high[j] - box.low[j];
      boolean wide = width > TOLERANCE * Math.max(Math.abs(box.low[j]), Math.abs(box.high[j]));
      scores[j] =
          wide && scores[j] > 0
              ? scores[j] * width / (relaxation.upper[j] - relaxation.lower[j])
              : 0;
      scores[j] *= relaxation.alone.get(j) ? BilinearTuning.FIXING_PREFERENCE : 1;
      worst = Math.max(worst, scores[j]);
    }
    for (int j : relaxation.integers.stream().toArray()) {
      double fraction = Math.abs(values[j] - Math.rint(values[j]));
      if (fraction > TOLERANCE && box.low[j] < box.high[j]) {
        scores[j] += fraction * Math.max(worst, 1);
      }
    }
    double[] activities = relaxation.switched.isEmpty() ? new double[0] : relaxation.activities();
    for (Switched rule : relaxation.switched) {
      double excess = activities[rule.row()] - rule.side();
      double violation = rule.equation() ? Math.abs(excess) : -excess;
      if ((values[rule.flag()] > 0.5) == rule.value()
          && box.low[rule.flag()] < box.high[rule.flag()]
          && violation > TOLERANCE * Math.max(1, Math.abs(rule.side()))) {
        scores[rule.flag()] += Math.max(worst, 1) / 2;
      }
    }
    int best = 0;
    for (int j = 1; j < box.low.length; j++) {
      best = scores[j] > scores[best] ? j : best;
    }
    return scores[best] > 0 ? best : -1;
  }

  /** Cuts off what the reduced costs show to be no better than the incumbent. */
  private Box narrowed(Box box, double bound, int spared) {
    double[] low = box.low.clone();
    double[] high = box.high.clone();
    double[] costs = relaxation.reducedCosts();
    for (int j = 0; j < low.length; j++) {
      double reach = (incumbent.upper() - bound) / Math.abs(costs[j]);
      if (j != spared && reach < high[j] - low[j] && Double.isFinite(high[j] - low[j])) {
        reach = relaxation.integers.get(j) ? Math.floor(reach + TOLERANCE) : reach;
        high[j] = costs[j] > 0 ? low[j] + reach : high[j];
        low[j] = costs[j] < 0 ? high[j] - reach : low[j];
      }
    }
    return new Box(low, high, box.bound, box.start, box.stalls);
  }

  private void split(Box box, int column, double value) {
    double low = box.low[column];
    double high = box.high[column];
    double[] below = box.high.clone();
    double[] above = box.low.clone();
    if (relaxation.integers.get(column)) {
      below[column] = Math.max(low, Math.min(Math.floor(value), high - 1));
      above[column] = below[column] + 1;
    } else if (relaxation.alone.get(column)) {
      below[column] = low;
      above[column] = high;
    } else {
      double margin = BilinearTuning.LEAST_CUT * (high - low);
      below[column] = Math.max(low + margin, Math.min(value, high - margin));
      above[column] = below[column];
    }
    open.add(new Box(box.low, below, box.bound, box.start, 0));
    open.add(new Box(above, box.high, box.bound, box.start, 0));
  }
}
