package org.orthant.internal.milp;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.check.Recheck;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.lp.Cbc;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.LimitException;
import org.orthant.run.Options;

/**
 * Solves a MILP by Cbc, under a small search of our own that usually has one node. It branches
 * where Cbc's point does not hold on the model: at an indicator row or semicontinuous column that
 * the relaxation left out, or at an integer whose tolerance a large coefficient has exploited.
 *
 * <p>Values here are of the minimisation, without the constant.
 */
final class CbcSearch {
  /** How far, relatively, the same optimum may differ between Cbc and our own LP. */
  private static final double ROUNDING = 1e-9;

  /** After this many of Cbc's points have not held, the exact search is the better way. */
  private static final int MOST_MISSES = 50;

  /** CLP leaves errors of about this size in values that should be exact. */
  private static final double NOISE = 1e-12;

  private static final Duration GRACE = Duration.ofMillis(500);

  private final Model model;
  private final Columns columns;
  private final boolean doubtful;
  private final boolean reports;
  private final Run run;
  private final Scaling scaling;
  private final Recheck recheck;
  private final Deque<Node> open = new ArrayDeque<>();
  private double[] incumbent = {};

  /** The incumbent's value, or else the cutoff. */
  private double best;

  private double closedBound = Double.POSITIVE_INFINITY;
  private boolean unbounded;
  private boolean failed;
  private int misses;

  private record Node(Subproblem region, double bound) {}

  private CbcSearch(Model model, boolean doubtful, double cutoff, boolean reports, Run run) {
    this.model = model;
    this.columns = model.columns();
    this.doubtful = doubtful;
    this.reports = reports;
    this.run = run;
    this.scaling = new Scaling(model, doubtful);
    this.recheck = Recheck.forProgram(model);
    this.best = cutoff;
  }

  /**
   * Returns Cbc's verdict on the solutions below a cutoff, or nothing if it gave none that checks.
   * A {@code doubtful} model is scaled, and each of its solutions is completed in rationals.
   */
  static Optional<Answer> solve(
      Model model, boolean doubtful, double cutoff, boolean reports, Run run) {
    CbcSearch search = new CbcSearch(model, doubtful, cutoff, reports, run);
    Answer answer = search.search();
    return search.failed && !run.stopped() ? Optional.empty() : Optional.of(answer);
  }

  private Answer search() {
    open.push(new Node(Subproblem.of(model, scaling), Double.NEGATIVE_INFINITY));
    while (!open.isEmpty() && !unbounded && !failed && !run.stopped()) {
      Node node = open.pop();
      if (closes(node.bound)) {
        closedBound = Math.min(closedBound, node.bound);
      } else {
        expand(node);
        if (reports && !failed) {
          run.report(objective(), inModelSense(bound()), "Cbc");
        }
      }
    }
    if (unbounded) {
      return new Answer(Status.UNBOUNDED).values(incumbent);
    }
    boolean finished = open.isEmpty() || closes(bound());
    Status verdict = Double.isFinite(objective()) ? Status.OPTIMAL : Status.INFEASIBLE;
    if (finished && verdict == Status.INFEASIBLE) {
      return new Answer(verdict);
    }
    return new Answer(finished ? verdict : Status.LIMIT)
        .bounds(objective(), inModelSense(bound()))
        .values(incumbent);
  }

  private void expand(Node node) {
    LinearProgram program = node.region.relaxation(true);
    // Cbc confuses infeasible and unbounded relaxations, so a ray that checks decides that first.
    try (Clp clp = new Clp(program)) {
      switch (clp.solve(Clp.Algorithm.PRESOLVE_DUAL, run)) {
        case OPTIMAL ->
            optimise(new Node(node.region, clp.objective() / scaling.costFactor()), program);
        case UNBOUNDED -> expandUnbounded(node);
        case STOPPED -> open.push(node);
        case FAILED -> fail(node);
        case INFEASIBLE -> {}
      }
    }
  }

  private void optimise(Node node, LinearProgram program) {
    Cbc.Solution solution = callCbc(program, best);
    double bound = Math.max(node.bound, solution.bound());
    if (solution.values().length > 0) {
      offer(node.region, solution.values(), true);
    }
    switch (solution.status()) {
      case OPTIMAL -> {
        if (closes(bound)) {
          closedBound = Math.min(closedBound, bound);
        } else {
          branchAway(new Node(node.region, bound), solution.values());
        }
      }
      case STOPPED -> open.push(new Node(node.region, bound));
      case UNBOUNDED, FAILED -> fail(node);
      case INFEASIBLE -> {}
    }
  }

  /** With rational data, a MILP whose relaxation is unbounded is unbounded if it is feasible. */
  private void expandUnbounded(Node node) {
    Subproblem region = node.region;
    List<Subproblem> parts = splitDisjunction(region, row -> true, column -> true);
    if (!parts.isEmpty()) {
      branch(parts, node.bound);
      return;
    }
    Cbc.Solution solution = callCbc(region.relaxation(false), Double.POSITIVE_INFINITY);
    if (solution.values().length > 0 && offer(region, solution.values(), false)) {
      unbounded = true;
    } else if (run.stopped()) {
      open.push(node);
    } else if (solution.status() == LpStatus.OPTIMAL) {
      branchAway(node, solution.values());
    } else if (solution.status() != LpStatus.INFEASIBLE) {
      fail(node);
    }
  }

  private Cbc.Solution callCbc(LinearProgram program, double cutoff) {
    double gap = run.options().gap() / 2;
    double factor = scaling.costFactor();
    // Cbc does not know the constant, so it cannot tell what a relative gap is a share of.
    double relativeGap = model.constant().isZero() ? gap : 0;
    Cbc.Solution scaled = Cbc.solve(program, cutoff * factor, gap * factor, relativeGap, run);
    double[] values =
        scaled.values().length == 0 ? scaled.values() : scaling.unscaled(scaled.values());
    return new Cbc.Solution(
        scaled.status(), scaled.objective() / factor, scaled.bound() / factor, values);
  }

  /** Rounds a point's integers and solves for the rest. Returns null if that has no solution. */
  private double @Nullable [] complete(Subproblem region, double[] found, boolean costed) {
    Subproblem part = region.withChoicesAt(found);
    if (!doubtful) {
      double[] point = found.clone();
      if (!run.stopped()) {
        try (Clp clp = new Clp(part.relaxation(costed))) {
          boolean solved = clp.solve(Clp.Algorithm.DUAL, run) == LpStatus.OPTIMAL;
          if (!solved && !run.stopped()) {
            return completeExactly(part, costed);
          }
          point = solved ? scaling.unscaled(clp.values()) : point;
        }
      }
      for (int j = 0; j < point.length; j++) {
        point[j] = columns.isInteger(j) ? Math.rint(point[j]) : point[j];
      }
      if (recheck.violation(point).isEmpty()) {
        double[] exact = noiseMatters(point) ? completeExactly(part, costed) : null;
        return exact == null ? point : exact;
      }
    }
    return completeExactly(part, costed);
  }

  /** Returns whether CLP's noise in a continuous column could move the objective noticeably. */
  private boolean noiseMatters(double[] point) {
    double noticeable = ROUNDING * Math.max(1, Math.abs(model.objectiveAt(point)));
    return IntStream.range(0, point.length)
        .anyMatch(
            j -> !columns.isInteger(j) && NOISE * Math.abs(columns.cost().get(j)) > noticeable);
  }

  /** A run that has stopped gets a moment more, so that its best solution is not lost. */
  private double @Nullable [] completeExactly(Subproblem part, boolean costed) {
    try (Run own =
        run.stopped() ? Run.start(Options.defaults().withTimeLimit(GRACE)) : run.child()) {
      ExactSolution rest = part.exactRest(costed, own).solve(own);
      return rest.status() == Status.OPTIMAL
          ? rest.point().toList(own).stream().mapToDouble(Rational::doubleValue).toArray()
          : null;
    } catch (LimitException stopped) {
      return null;
    }
  }

  /**
   * Keeps the solution that a point leads to if it is the best, and returns whether there is one.
   */
  private boolean offer(Subproblem region, double[] found, boolean costed) {
    double[] point = complete(region, found, costed);
    if (point == null) {
      return false;
    }
    double value =
        model.sense().sign() * (model.objectiveAt(point) - model.constant().doubleValue());
    if (value < best || !costed) {
      best = value;
      incumbent = point;
    }
    return true;
  }

  private void branchAway(Node node, double[] point) {
    List<Subproblem> parts = split(node.region, point);
    if (parts.isEmpty() || misses > MOST_MISSES) {
      fail(node);
    } else {
      branch(parts, node.bound);
    }
  }

  private void fail(Node node) {
    failed = true;
    open.push(node);
  }

  /** Splits a region so that it loses a point which did not live up to Cbc's word. */
  private List<Subproblem> split(Subproblem region, double[] point) {
    List<Subproblem> parts =
        splitDisjunction(
            region,
            row -> !recheck.indicatorHolds(row, point),
            column -> !recheck.columnHolds(column, point[column]));
    if (!parts.isEmpty()) {
      return parts;
    }
    misses++;
    int loosest = -1;
    for (int j = 0; j < columns.count(); j++) {
      if (columns.isInteger(j)
          && !region.isFixed(j)
          && (loosest < 0 || fraction(point[j]) > fraction(point[loosest]))) {
        loosest = j;
      }
    }
    if (loosest >= 0 && fraction(point[loosest]) > 0) {
      return region.splitAt(loosest, point[loosest]);
    }
    parts = splitDisjunction(region, row -> true, column -> true);
    return parts.isEmpty() && loosest >= 0 ? region.splitAt(loosest, point[loosest]) : parts;
  }

  /** Splits on the first open indicator row or semicontinuous column of those given, if any. */
  private List<Subproblem> splitDisjunction(
      Subproblem region, IntPredicate rows, IntPredicate gaps) {
    for (int i = 0; i < model.conditions().size(); i++) {
      int binary = model.conditions().get(i).column();
      if (!region.isFixed(binary) && rows.test(i)) {
        return region.splitAt(binary, 0);
      }
    }
    for (int j = 0; j < columns.count(); j++) {
      if (region.spansGap(j) && gaps.test(j)) {
        return region.splitAtGap(j);
      }
    }
    return List.of();
  }

  private void branch(List<Subproblem> parts, double bound) {
    parts.forEach(part -> open.push(new Node(part, bound)));
  }

  private double bound() {
    return open.stream().mapToDouble(Node::bound).reduce(Math.min(best, closedBound), Math::min);
  }

  private boolean closes(double bound) {
    double shift = model.sense().sign() * model.constant().doubleValue();
    return run.gapClosed(best + shift, bound + shift + ROUNDING * Math.max(1, Math.abs(best)));
  }

  private double objective() {
    return incumbent.length == columns.count() ? inModelSense(best) : Double.NaN;
  }

  private double inModelSense(double value) {
    return model.sense().sign() * value + model.constant().doubleValue();
  }

  private static double fraction(double value) {
    return Math.abs(value - Math.rint(value));
  }
}
