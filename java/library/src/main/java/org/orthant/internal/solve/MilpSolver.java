package org.orthant.internal.solve;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;
import org.orthant.internal.check.Recheck;
import org.orthant.internal.lp.Cbc;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.InputException;

/**
 * Solves a MILP by Cbc, under a small search of our own that usually has one node. It branches
 * where Cbc's point does not hold on the model: at an indicator row or semicontinuous column that
 * the relaxation left out, or at an integer whose tolerance a large coefficient has exploited.
 *
 * <p>Values here are of the minimisation, without the constant.
 */
final class MilpSolver {
  /** How far, relatively, the same optimum may differ between Cbc and our own LP. */
  private static final double ROUNDING = 1e-11;

  private final Model model;
  private final Columns columns;
  private final Run run;
  private final Recheck recheck;
  private final Deque<Node> open = new ArrayDeque<>();
  private double[] incumbent = {};
  private double best = Double.POSITIVE_INFINITY;
  private double closedBound = Double.POSITIVE_INFINITY;
  private boolean unbounded;

  private record Node(Subproblem region, double bound) {}

  private MilpSolver(Model model, Run run) {
    this.model = model;
    this.columns = model.columns();
    this.run = run;
    this.recheck = Recheck.usual(model);
  }

  static Answer solve(Model model, Run run) {
    return Divisibility.refutes(model)
        ? new Answer(Status.INFEASIBLE)
        : new MilpSolver(BigM.asIndicators(model), run).search();
  }

  private Answer search() {
    open.push(new Node(Subproblem.of(model), Double.NEGATIVE_INFINITY));
    while (!open.isEmpty() && !unbounded && !run.stopped()) {
      Node node = open.pop();
      if (closes(node.bound)) {
        closedBound = Math.min(closedBound, node.bound);
      } else {
        expand(node);
        run.report(inModelSense(best), inModelSense(bound()), "Cbc");
      }
    }
    if (unbounded) {
      return new Answer(Status.UNBOUNDED).values(incumbent);
    }
    boolean finished = open.isEmpty() || closes(bound());
    Status verdict = Double.isFinite(best) ? Status.OPTIMAL : Status.INFEASIBLE;
    return new Answer(finished ? verdict : Status.LIMIT)
        .bounds(inModelSense(best), inModelSense(bound()))
        .values(incumbent);
  }

  private void expand(Node node) {
    LinearProgram program = node.region.relaxation(true);
    // Cbc confuses infeasible and unbounded relaxations, so a ray that checks decides that first.
    try (Clp clp = new Clp(program)) {
      switch (clp.solve(Clp.Algorithm.PRESOLVE_DUAL, run)) {
        case OPTIMAL -> optimise(new Node(node.region, clp.objective()), program);
        case UNBOUNDED -> expandUnbounded(node);
        case STOPPED -> open.push(node);
        case FAILED -> throw numericalTrouble();
        case INFEASIBLE -> {}
      }
    }
  }

  private void optimise(Node node, LinearProgram program) {
    Cbc.Solution solution = Cbc.solve(program, best, run);
    double bound = Math.max(node.bound, solution.bound());
    if (solution.values().length > 0) {
      offer(node.region, solution.values(), true);
    }
    switch (solution.status()) {
      case OPTIMAL -> {
        if (closes(bound)) {
          closedBound = Math.min(closedBound, bound);
        } else {
          branch(split(node.region, solution.values()), bound);
        }
      }
      case STOPPED -> open.push(new Node(node.region, bound));
      case UNBOUNDED, FAILED -> throw numericalTrouble();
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
    Cbc.Solution solution = Cbc.solve(region.relaxation(false), run);
    if (solution.values().length > 0 && offer(region, solution.values(), false)) {
      unbounded = true;
    } else if (run.stopped()) {
      open.push(node);
    } else if (solution.status() == LpStatus.OPTIMAL) {
      branch(split(region, solution.values()), node.bound);
    } else if (solution.status() != LpStatus.INFEASIBLE) {
      throw numericalTrouble();
    }
  }

  /** Rounds a point's integers, solves for the rest, and returns whether the result is feasible. */
  private boolean offer(Subproblem region, double[] found, boolean costed) {
    double[] point = Arrays.copyOf(found, columns.count());
    if (!run.stopped()) {
      try (Clp clp = new Clp(region.withIntegersAt(found).relaxation(costed))) {
        for (int j = columns.count(); j < clp.columnCount() && j < found.length; j++) {
          clp.setColumnBounds(j, Math.rint(found[j]), Math.rint(found[j]));
        }
        LpStatus status = clp.solve(Clp.Algorithm.DUAL, run);
        if (status == LpStatus.INFEASIBLE) {
          return false;
        }
        point = status == LpStatus.OPTIMAL ? Arrays.copyOf(clp.values(), point.length) : point;
      }
    }
    for (int j = 0; j < point.length; j++) {
      point[j] = columns.isInteger(j) ? Math.rint(point[j]) : point[j];
    }
    if (recheck.violation(point).isPresent()) {
      return false;
    }
    double value =
        model.sense().sign() * (model.objectiveAt(point) - model.constant().doubleValue());
    if (value < best) {
      best = value;
      incumbent = point;
    }
    return true;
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
    if (parts.isEmpty() && loosest < 0) {
      throw numericalTrouble();
    }
    return parts.isEmpty() ? region.splitAt(loosest, point[loosest]) : parts;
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

  private double inModelSense(double value) {
    return model.sense().sign() * value + model.constant().doubleValue();
  }

  private static double fraction(double value) {
    return Math.abs(value - Math.rint(value));
  }

  private InputException numericalTrouble() {
    return new InputException(
        model.name() + ": Cbc gave no answer that checks; rescale the rows and columns");
  }
}
