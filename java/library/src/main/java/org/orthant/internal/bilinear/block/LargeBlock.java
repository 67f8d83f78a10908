package org.orthant.internal.bilinear.block;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.bilinear.form.FloatRow;
import org.orthant.internal.bilinear.form.VariableBlock;
import org.orthant.internal.bilinear.form.VariableBlock.Range;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.format.draft.PolynomialModels;
import org.orthant.internal.milp.MilpSolver;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * Linear costs on a block that is too large for dense dictionaries: by the sparse LP and by Cbc.
 */
final class LargeBlock {
  /** Work for each variable and constraint in one solve. */
  private static final long SOLVE_COST = 4_000;

  private final VariableBlock block;
  private final int[] variables;
  private final Map<Integer, Range> bounds;
  private final SolveContext context;
  private final ExactLp relaxation = new ExactLp();

  LargeBlock(VariableBlock block, SolveContext context) {
    this.block = block;
    this.variables = block.variables().stream().toArray();
    this.bounds = block.bounds();
    this.context = context;
    for (int k = 0; k < variables.length; k++) {
      relaxation.addColumn(range(k).lower(), range(k).upper(), Rational.ZERO);
    }
    for (Constraint row : block.rows()) {
      Polynomial form = row.form();
      for (int t = 0; t < form.size() && form.monomial(t).degree() > 0; t++) {
        relaxation.addEntry(position(form.monomial(t).factor(0)), form.coefficient(t));
      }
      Rational side = form.constant().negate();
      relaxation.endRow(side, row.isEquation() ? side : null);
    }
  }

  /** Minimises without integers and indicator rows. */
  ExactSolution relaxed(Rational[] cost) {
    for (int k = 0; k < cost.length; k++) {
      relaxation.setCost(k, cost[k]);
    }
    context.meter().spend(SOLVE_COST * (variables.length + block.constraints().size()));
    return relaxation.solve(context.run());
  }

  /**
   * Returns an exact solution that the MILP solver holds to be the best, or null if it gives none
   * that checks. The block has no indicator rows, and its relaxation has a minimum.
   */
  Rational @Nullable [] byCbc(Rational[] cost) {
    int[] integers = block.integers().stream().map(this::position).toArray();
    Answer solution;
    try (Run exacting =
        context.run().child(context.run().options().withGap(0), Double.POSITIVE_INFINITY)) {
      solution = MilpSolver.solvePart(milp(cost, integers), exacting);
    }
    context.run().throwIfStopped();
    context.meter().spend(100 * SOLVE_COST * variables.length);
    if (solution.status() != Status.OPTIMAL) {
      return null;
    }
    for (int k : integers) {
      Rational value = Rational.ofDecimal(Math.rint(solution.values()[k]));
      Range fixed = range(k).within(new Range(value, value));
      relaxation.setColumnBounds(k, fixed.lower(), fixed.upper());
    }
    ExactSolution rest = relaxed(cost);
    for (int k : integers) {
      relaxation.setColumnBounds(k, range(k).lower(), range(k).upper());
    }
    context.noteFloatingPoint();
    return rest.status() == Status.OPTIMAL ? pointOf(rest) : null;
  }

  /** The block's whole numbers may be too large for a model, so each form is scaled to size 1. */
  private Model milp(Rational[] cost, int[] integers) {
    IndexedBuilder milp = new IndexedBuilder("a block");
    Rational costScale = FloatRow.scale(Polynomial.linear(variables, cost));
    for (int k = 0; k < cost.length; k++) {
      milp.addColumn("x" + k, range(k).low(), range(k).high());
      milp.setCost(k, cost[k].multiply(costScale));
    }
    Arrays.stream(integers).forEach(milp::setInteger);
    for (Constraint row : block.rows()) {
      Polynomial form = row.form().times(FloatRow.scale(row.form()));
      Polynomial placed = form.substitute(variable -> Polynomial.variable(position(variable)));
      PolynomialModels.addRow(milp.rows(), "r" + milp.rows().count(), placed, row.relation());
    }
    return milp.build();
  }

  static Rational[] pointOf(ExactSolution solution) {
    return IntStream.range(0, solution.point().size())
        .mapToObj(solution.point()::get)
        .toArray(Rational[]::new);
  }

  private Range range(int position) {
    return bounds.getOrDefault(variables[position], Range.ALL);
  }

  private int position(int variable) {
    return Arrays.binarySearch(variables, variable);
  }
}
