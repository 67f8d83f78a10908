package org.orthant.internal.qlp.robust.reply;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.uncertainty.Cell;
import org.orthant.internal.qlp.uncertainty.Scenario;
import org.orthant.internal.qlp.uncertainty.SetFace;
import org.orthant.internal.qlp.uncertainty.TooManyVertices;
import org.orthant.internal.qlp.uncertainty.UncertaintySet;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;
import org.orthant.run.LimitException;

/**
 * Proves the worst reply to a first move by branch and bound over the vertices of the uncertainty
 * set. The cost is convex in the reply, so some vertex is worst. A reply with no answer costs
 * infinitely much, so no penalty stands in for it.
 *
 * <p>A face is bounded by the {@link DeflectionLp} or by a simplex, whichever is better at the
 * root. The simplex has its apex at the face's least corner and one edge along each coordinate,
 * just long enough to hold the face. By convexity, the affine function that meets the cost at its
 * corners lies above the cost (Falk and Hoffman, "A successive underestimation method for concave
 * minimization problems"). That {@link Majorant} goes on to bound all smaller faces at no further
 * LP. Where a budget allows one more share, the simplex is the face itself.
 */
final class VertexSearch implements AutoCloseable {
  /** Beyond this many open faces the search goes depth first, to bound its memory. */
  private static final int MOST_QUEUED = 20_000;

  /** A face gets a simplex of its own once that is below this share of the last one's size. */
  private static final double SHRINKAGE = 0.75;

  /** The majorants that hold on a face, newest first, each with the size of its simplex. */
  private record Bounds(Majorant majorant, double size, @Nullable Bounds earlier) {}

  private record OpenFace(SetFace face, double bound, @Nullable Bounds bounds) {}

  private final ReplyCosts replies;
  private final UncertaintySet set;
  private final Run run;
  private final double[] effects;
  private final PriorityQueue<OpenFace> queue =
      new PriorityQueue<>(Comparator.comparingDouble(open -> -open.bound));
  private final Deque<OpenFace> stack = new ArrayDeque<>();
  private @Nullable DeflectionLp deflection;
  private boolean usesSimplices = true;
  private boolean started;

  /** The greatest bound of a face that has been closed, or that cannot be split. */
  private double closed = Double.NEGATIVE_INFINITY;

  /**
   * Starts at the whole set.
   *
   * @param effects by coordinate, how strongly it enters the recourse, or 0 if it does not
   */
  VertexSearch(ReplyCosts replies, UncertaintySet set, double[] effects, Run run) {
    this.replies = replies;
    this.set = set;
    this.effects = effects;
    this.run = run;
    queue.add(new OpenFace(set.wholeFace(), Double.POSITIVE_INFINITY, null));
  }

  boolean isFinished() {
    return queue.isEmpty() && stack.isEmpty();
  }

  /** Returns a number that no legal reply exceeds. */
  double bound() {
    double bound = queue.isEmpty() ? closed : Math.max(closed, queue.element().bound);
    return stack.stream().mapToDouble(OpenFace::bound).reduce(bound, Math::max);
  }

  /** Closes or splits one face. If the run stops, the face stays open. */
  void step() {
    OpenFace open = stack.isEmpty() ? queue.remove() : stack.pop();
    try {
      expand(open);
      run.countNodes(1);
    } catch (TooManyVertices e) {
      closed = Math.max(closed, open.bound);
    } catch (LimitException stopped) {
      stack.push(open);
      throw stopped;
    }
  }

  private boolean closes(double bound) {
    if (bound <= replies.threshold()) {
      closed = Math.max(closed, bound);
    }
    return bound <= replies.threshold();
  }

  private void expand(OpenFace open) {
    if (closes(open.bound)) {
      return;
    }
    SetFace face = open.bounds == null ? open.face : withoutHopeless(open.face, open.bounds);
    if (face == null) {
      return;
    }
    Cell cell = face.cell();
    int[] free =
        IntStream.range(0, set.size()).filter(k -> effects[k] > 0 && !cell.isFixed(k)).toArray();
    if (free.length == 0) {
      Scenario leaf = set.anyIn(cell, run);
      closed = leaf == null ? closed : Math.max(closed, replies.offer(leaf));
      return;
    }
    if (!started) {
      deflection = replies.deflection();
    }
    double deflected = deflection == null ? Double.POSITIVE_INFINITY : deflection.bound(cell, run);
    double[] critical =
        deflection != null && Double.isFinite(deflected) ? deflection.criticalPoint() : null;
    if (critical != null) {
      replies.offerNear(critical, cell);
    }
    if (closes(deflected)) {
      return;
    }
    Bounds bounds = usesSimplices ? withSimplex(open.bounds, cell, free) : null;
    double enclosed = greatest(bounds, cell.lowerDoubles(), cell.upperDoubles());
    if (!started) {
      usesSimplices = enclosed <= deflected;
      if (usesSimplices) {
        close();
      }
      started = true;
    }
    double bound = Math.min(open.bound, Math.min(deflected, enclosed));
    if (!closes(bound)) {
      int k =
          usesSimplices && bounds != null
              ? steepest(bounds.majorant, cell, free)
              : leastSettled(critical, cell, free);
      branch(face.split(k, run), bound, usesSimplices ? bounds : null);
    }
  }

  private void branch(List<SetFace> faces, double parentBound, @Nullable Bounds bounds) {
    boolean deep = queue.size() >= MOST_QUEUED || parentBound == Double.POSITIVE_INFINITY;
    for (int f = faces.size() - 1; f >= 0; f--) {
      Cell cell = faces.get(f).cell();
      double bound =
          Math.min(parentBound, greatest(bounds, cell.lowerDoubles(), cell.upperDoubles()));
      if (!closes(bound)) {
        OpenFace child = new OpenFace(faces.get(f), bound, bounds);
        if (deep || !stack.isEmpty()) {
          stack.push(child);
        } else {
          queue.add(child);
        }
      }
    }
  }

  private double greatest(@Nullable Bounds bounds, double[] lower, double[] upper) {
    double least = Double.POSITIVE_INFINITY;
    for (Bounds link = bounds; link != null && least > replies.threshold(); link = link.earlier) {
      least = Math.min(least, link.majorant.greatest(set, lower, upper));
    }
    return least;
  }

  /** Holds at their least the coordinates whose rise the majorants already rule out. */
  private @Nullable SetFace withoutHopeless(SetFace face, Bounds bounds) {
    double[] lower = face.cell().lowerDoubles();
    double[] upper = face.cell().upperDoubles();
    BitSet hopeless = new BitSet();
    Bounds newest = new Bounds(bounds.majorant, bounds.size, null);
    for (int k = 0; k < lower.length; k++) {
      List<Rational> values = face.cell().isFixed(k) ? null : face.raisedValues(k);
      if (values != null) {
        double least = lower[k];
        double most = upper[k];
        double raised = Double.NEGATIVE_INFINITY;
        for (Rational value : values) {
          lower[k] = value.doubleValue();
          upper[k] = lower[k];
          raised = Math.max(raised, greatest(newest, lower, upper));
        }
        hopeless.set(k, closes(raised));
        lower[k] = least;
        upper[k] = hopeless.get(k) ? least : most;
      }
    }
    return hopeless.isEmpty() ? face : face.lowered(hopeless);
  }

  private @Nullable Bounds withSimplex(@Nullable Bounds known, Cell cell, int[] free) {
    double[] lower = cell.lowerDoubles();
    double[] upper = cell.upperDoubles();
    double[] weights = new double[lower.length];
    Arrays.stream(free).forEach(k -> weights[k] = 1 / (upper[k] - lower[k]));
    boolean isSimplex =
        set.greatestRise(weights, lower, upper) <= 1 + 1e-11 && fitsExactly(cell, free);
    Arrays.stream(free).forEach(k -> weights[k] = effects[k]);
    double size = set.greatestRise(weights, lower, upper);
    if (known != null
        && !isSimplex
        && size > SHRINKAGE * known.size
        && Arrays.equals(lower, known.majorant.base())) {
      return known;
    }
    Rational[] point = cell.lowest();
    double apex = replies.costAt(point);
    double[] slopes = new double[lower.length];
    if (apex == Double.POSITIVE_INFINITY) {
      return known;
    }
    for (int k : free) {
      Rational length =
          isSimplex || !(size > 0) ? cell.width(k) : replies.atLeast(size / effects[k]);
      point[k] = cell.lower(k).add(length);
      slopes[k] = (replies.costAt(point) - apex) / length.doubleValue();
      point[k] = cell.lower(k);
    }
    return new Bounds(new Majorant(apex, slopes, lower), size, known);
  }

  /**
   * Returns whether the shares of their widths that the free coordinates take add up to at most 1.
   */
  private boolean fitsExactly(Cell cell, int[] free) {
    Rational[] weights = new Rational[set.size()];
    Arrays.fill(weights, Rational.ZERO);
    Arrays.stream(free).forEach(k -> weights[k] = cell.width(k).reciprocal());
    Scenario farthest = set.worst(weights, cell, run);
    Rational shares = Rational.ZERO;
    for (int k = 0; farthest != null && k < weights.length; k++) {
      shares = shares.add(weights[k].multiply(farthest.get(k).subtract(cell.lower(k))));
    }
    return shares.compareTo(Rational.ONE) <= 0;
  }

  private int steepest(Majorant majorant, Cell cell, int[] free) {
    int best = free[0];
    double bestScore = Double.NEGATIVE_INFINITY;
    for (int k : free) {
      double score = majorant.slopes()[k] * cell.width(k).doubleValue();
      if (score > bestScore || (score == bestScore && effects[k] > effects[best])) {
        best = k;
        bestScore = score;
      }
    }
    return best;
  }

  /** Returns the coordinate that is furthest from its bounds at a point, weighed by its effect. */
  private int leastSettled(double @Nullable [] point, Cell cell, int[] free) {
    int best = free[0];
    double bestScore = -1;
    for (int k : free) {
      double width = cell.width(k).doubleValue();
      double rise = point == null ? width / 2 : point[k] - cell.lower(k).doubleValue();
      double score = effects[k] * Math.max(1e-6 * width, Math.min(rise, width - rise));
      if (score > bestScore) {
        best = k;
        bestScore = score;
      }
    }
    return best;
  }

  @Override
  public void close() {
    if (deflection != null) {
      deflection.close();
      deflection = null;
    }
  }
}
