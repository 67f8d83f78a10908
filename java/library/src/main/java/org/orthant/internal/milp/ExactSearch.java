package org.orthant.internal.milp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.milp.NodeEstimator.Estimate;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.LimitException;

/**
 * Branch and bound in which no tolerance decides anything (Cook, Koch, Steffy and Wolter, "A hybrid
 * branch-and-bound approach for exact rational mixed-integer programming"). Floating point may
 * choose a branch, but a node is closed only by exact propagation, a safe bound or an exact LP, and
 * every solution comes from an exact LP.
 *
 * <p>The search takes the node with the least bound, and dives from it for as long as it branches
 * on narrow columns. Values here are of the minimisation, without the constant.
 */
final class ExactSearch implements AutoCloseable {
  /** Up to this many rows times columns, exact pivots cost less than loading and calling CLP. */
  private static final int SMALL_AREA = 150;

  /** CLP's point counts as fractional where rounding it would move some row by this much. */
  private static final double FRACTIONAL = 1e-6;

  /** Work is counted in entries that CLP passes over. An exact LP counts as this many of CLP's. */
  private static final int EXACT_LP_COST = 10;

  /** What a node costs beyond its entries. */
  private static final int NODE_COST = 100;

  /** An estimate of the bytes that a waiting node takes for each column, and for itself. */
  private static final int COLUMN_BYTES = 12;

  private static final int NODE_BYTES = 200;

  private final ExactMilp milp;
  private final Run run;
  private final Propagation propagation;
  private final NodeRelaxation relaxation;
  private final BranchingRule rule;
  private final @Nullable NodeEstimator estimator;
  private final long size;
  private final PriorityQueue<Node> open =
      new PriorityQueue<>(Comparator.comparingDouble(Node::bound).thenComparingLong(Node::number));

  /** The next node of a dive, which is not in the queue. */
  private @Nullable Node next;

  private Rational[] incumbent = {};
  private boolean found;

  /** The incumbent's value, or else the cutoff. */
  private @Nullable Rational best;

  /** The least bound of a node that was closed because it was within the gap. */
  private double closedBound = Double.POSITIVE_INFINITY;

  private boolean unbounded;
  private long work;
  private long nodeCount;

  /**
   * A part of the search space.
   *
   * @param costed false below a node with an improving ray, where any solution ends the search
   * @param column the column that was branched on, or -1 at the root
   * @param distance how far the branch pushed that column from the parent's point
   */
  private record Node(
      Domain domain, double bound, boolean costed, int column, double distance, long number) {}

  /** Prepares a search for solutions below a cutoff, which is null if there is none. */
  ExactSearch(ExactMilp milp, @Nullable Rational cutoff, Run run) {
    this.milp = milp;
    this.run = run;
    best = cutoff;
    propagation = new Propagation(milp, run);
    relaxation = new NodeRelaxation(milp);
    rule = new BranchingRule(milp);
    size = NODE_COST + milp.columnCount() + milp.rows.stream().mapToLong(MilpRow::size).sum();
    next = new Node(milp.domain.copy(), Double.NEGATIVE_INFINITY, true, -1, 0, 0);
    boolean small = (long) milp.rows.size() * milp.columnCount() <= SMALL_AREA;
    estimator = small ? null : new NodeEstimator(milp.toModel());
  }

  /** Searches on for about this much work, and returns whether there is a verdict or a limit. */
  boolean advance(long allowance) {
    work = 0;
    try {
      while (!isFinished() && work < allowance) {
        run.throwIfStopped();
        requireMemory();
        Node node = next != null ? next : open.remove();
        next = node; // It stays here until it is done, so that a limit does not lose its bound.
        List<Node> children = closes(node.bound) ? List.of() : expand(node);
        boolean dives = !children.isEmpty() && isNarrow(node.domain, children.get(0).column);
        next = dives ? children.get(0) : null;
        open.addAll(children.subList(dives ? 1 : 0, children.size()));
      }
    } catch (LimitException limit) {
      if (!run.stopped()) {
        run.warn(String.valueOf(limit.getMessage()));
      }
      return true;
    }
    return isFinished();
  }

  /** Rounds the integers of a point, and keeps the best solution that has them, if it is better. */
  void offer(double[] point) {
    Domain domain = milp.domain.copy();
    for (int j = 0; j < point.length; j++) {
      if (milp.integer.get(j)) {
        domain.fix(j, Rational.ofBinary(Math.rint(point[j])));
      }
      if (milp.isSemicontinuous(j)) {
        decideGap(domain, j, point[j] != 0);
      }
    }
    ExactSolution solution = relaxation.solve(domain, true, new byte[0], run);
    if (solution.status() == Status.OPTIMAL && improves(solution.objective())) {
      keep(solution);
    }
  }

  /** Returns what is known so far. Only a finished search has another status than a limit. */
  Answer answer() {
    double[] point = Arrays.stream(incumbent).mapToDouble(Rational::doubleValue).toArray();
    if (unbounded) {
      return new Answer(Status.UNBOUNDED).values(point);
    }
    if (isFinished() && !found) {
      return new Answer(Status.INFEASIBLE);
    }
    Answer answer = new Answer(isFinished() ? Status.OPTIMAL : Status.LIMIT).values(point);
    double bound = Math.min(closedBound, next == null ? closedBound : next.bound);
    bound = open.isEmpty() ? bound : Math.min(bound, open.element().bound);
    if (!found || best == null) {
      return answer.bounds(Double.NaN, inModelSense(bound));
    }
    Rational objective = ExactLp.objective(milp.model, best);
    if (run.options().exact() && isFinished()) {
      return answer.exact(objective).exactValues(List.of(incumbent));
    }
    double value = objective.doubleValue();
    return answer.bounds(value, bound < best.doubleValue() ? inModelSense(bound) : value);
  }

  private boolean isFinished() {
    return unbounded || (next == null && open.isEmpty());
  }

  /** Returns a node's children, the more promising one first. */
  private List<Node> expand(Node node) {
    run.countNodes(1);
    work += size;
    if (node.column >= 0 && !propagation.narrowAfter(node.column, node.domain)) {
      return List.of();
    }
    if (estimator == null || !node.costed) {
      return expandExactly(node, new byte[0]);
    }
    Estimate estimate = estimator.estimate(node.domain, run);
    double bound = Math.max(node.bound, estimate.bound());
    learn(node, estimate.objective());
    if (bound == Double.POSITIVE_INFINITY || closes(bound)) {
      return List.of();
    }
    double[] point = estimate.point();
    boolean promising = best == null || estimate.objective() < best.doubleValue();
    if (point.length > 0 && promising) {
      NodeEstimator clp = estimator;
      int column =
          rule.choose(node.domain, j -> fractionalPart(node.domain, j, point[j], clp.leverage(j)));
      // Without a safe bound, the nodes below would all look alike to the queue.
      if (column >= 0 && Double.isFinite(estimate.bound())) {
        return split(node, bound, column, Rational.ofBinary(point[column]));
      }
    }
    return expandExactly(node, estimator.basis());
  }

  private static double fractionalPart(Domain domain, int column, double value, double leverage) {
    boolean inside =
        value > domain.approximate(column, -1) && value < domain.approximate(column, 1);
    boolean matters = Math.abs(value - Math.rint(value)) * leverage > FRACTIONAL;
    return inside && matters ? value - Math.floor(value) : 0;
  }

  private List<Node> expandExactly(Node node, byte[] basis) {
    work += EXACT_LP_COST * size;
    ExactSolution solution = relaxation.solve(node.domain, node.costed, basis, run);
    if (solution.status() == Status.INFEASIBLE) {
      return List.of();
    }
    if (solution.status() == Status.UNBOUNDED) {
      // With rational data, a MILP whose relaxation is unbounded is unbounded if it is feasible.
      List<Node> parts = splitDisjunction(node, node.bound, null);
      return parts.isEmpty()
          ? expandExactly(new Node(node.domain, node.bound, false, -1, 0, node.number), new byte[0])
          : parts;
    }
    double bound = node.bound;
    if (node.costed) {
      bound = Math.nextDown(solution.objective().doubleValue());
      if (estimator == null) {
        learn(node, bound);
      }
      if (!improves(solution.objective()) || closes(bound)) {
        return List.of();
      }
    }
    Rational[] point = solution.point().toList(run).toArray(new Rational[0]);
    int column = rule.choose(node.domain, j -> point[j].subtract(point[j].floor()).doubleValue());
    List<Node> parts =
        column >= 0
            ? split(node, bound, column, point[column])
            : splitDisjunction(node, bound, point);
    if (parts.isEmpty()) {
      keep(solution);
      unbounded = !node.costed;
    }
    return parts;
  }

  private void learn(Node node, double objective) {
    if (node.column >= 0) {
      rule.learn(node.column, node.distance, objective - node.bound);
    }
  }

  private void keep(ExactSolution solution) {
    incumbent = new Rational[milp.model.columns().count()];
    Arrays.setAll(incumbent, solution.point()::get);
    best = solution.objective();
    found = true;
  }

  /** Splits an integer column between the floor of a value and the next whole number. */
  private List<Node> split(Node node, double bound, int column, Rational value) {
    Rational floor = value.floor();
    double part = value.subtract(floor).doubleValue();
    Node down = child(node, bound, column, -part);
    Node up = child(node, bound, column, 1 - part);
    down.domain.narrow(column, 1, floor);
    up.domain.narrow(column, -1, floor.add(Rational.ONE));
    // A binary that is barely on is usually the switch of a big-M row that has to be on.
    return part > 0.5 || part < FRACTIONAL ? List.of(up, down) : List.of(down, up);
  }

  /**
   * Splits on an open indicator row or semicontinuous column that a point violates, or on any open
   * one if there is no point. Returns no nodes if there is none.
   */
  private List<Node> splitDisjunction(Node node, double bound, Rational @Nullable [] point) {
    for (MilpRow row : milp.rows) {
      if (row.condition != null && !node.domain.isFixed(row.condition.column())) {
        int binary = row.condition.column();
        if (point == null
            || (point[binary].isZero() != row.condition.value() && !row.holdsAt(point))) {
          return split(node, bound, binary, Rational.ZERO);
        }
      }
    }
    for (int j = 0; j < milp.columnCount(); j++) {
      if (milp.isSemicontinuous(j) && meetsGap(node.domain, j, point)) {
        List<Node> parts = new ArrayList<>();
        for (boolean on : new boolean[] {true, false}) {
          Node part = child(node, bound, j, 0);
          decideGap(part.domain, j, on);
          parts.add(part);
        }
        return parts;
      }
    }
    return List.of();
  }

  /** Returns whether a point, or else a domain, is nonzero outside a column's own bounds. */
  private boolean meetsGap(Domain domain, int column, Rational @Nullable [] point) {
    boolean outside = false;
    boolean nonzero = false;
    for (int direction = -1; direction <= 1; direction += 2) {
      Rational end = point == null ? domain.bound(column, direction) : point[column];
      Rational own = milp.ownBound(column, direction);
      outside |= own != null && (end == null || direction * end.compareTo(own) > 0);
      nonzero |= end == null || !end.isZero();
    }
    return outside && nonzero;
  }

  private void decideGap(Domain domain, int column, boolean on) {
    domain.narrow(column, -1, on ? milp.ownBound(column, -1) : Rational.ZERO);
    domain.narrow(column, 1, on ? milp.ownBound(column, 1) : Rational.ZERO);
  }

  private Node child(Node parent, double bound, int column, double distance) {
    return new Node(parent.domain.copy(), bound, parent.costed, column, distance, ++nodeCount);
  }

  private static boolean isNarrow(Domain domain, int column) {
    return domain.width(column) <= Divisibility.WIDE;
  }

  /** Returns whether a node with this bound can hold a better value than the best. */
  private boolean improves(Rational bound) {
    Lattice.Progression values = milp.objectiveValues;
    return best == null || (values == null ? bound : values.within(bound, -1)).compareTo(best) < 0;
  }

  /** Returns whether a node with this bound can be closed, and notes the gap that this leaves. */
  private boolean closes(double bound) {
    Rational value = best;
    if (value == null || !Double.isFinite(bound)) {
      return false;
    }
    if (!improves(Rational.ofBinary(bound))) {
      return true;
    }
    int sign = milp.model.sense().sign();
    boolean withinGap =
        found
            && !run.options().exact()
            && run.gapClosed(sign * inModelSense(value.doubleValue()), sign * inModelSense(bound));
    closedBound = withinGap ? Math.min(closedBound, bound) : closedBound;
    return withinGap;
  }

  private double inModelSense(double value) {
    return milp.model.sense().sign() * value + milp.model.constant().doubleValue();
  }

  private void requireMemory() {
    long bytes = open.size() * (NODE_BYTES + (long) COLUMN_BYTES * milp.columnCount());
    if (bytes > run.options().memoryLimit()) {
      throw new LimitException("the search's open nodes fill the memory limit; raise it");
    }
  }

  @Override
  public void close() {
    if (estimator != null) {
      estimator.close();
    }
  }
}
