package org.orthant.internal.bilinear.block;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.bilinear.form.VariableBlock;
import org.orthant.internal.bilinear.form.VariableBlock.Range;
import org.orthant.internal.polyhedra.ExactDictionary;
import org.orthant.number.Rational;

/** Walks, depth first, through the values of a block's integers that leave its rows feasible. */
final class Assignments {
  private final VariableBlock block;
  private final int[] integers;
  private final Map<Integer, Range> ranges;
  private final Deque<Trial> trials = new ArrayDeque<>();

  /** The next value for one integer, given the values of those before it. */
  private record Trial(ExactDictionary region, int index, Rational value) {}

  /** Starts from the block's relaxation. Each integer needs a finite range. */
  Assignments(VariableBlock block, ExactDictionary relaxation, Map<Integer, Range> ranges) {
    this.block = block;
    this.integers = block.integers().stream().toArray();
    this.ranges = ranges;
    open(relaxation, 0);
  }

  boolean isFinished() {
    return trials.isEmpty();
  }

  /** Tries one value. Returns the polyhedron that is left if that completes an assignment. */
  @Nullable ExactDictionary step() {
    Trial trial = trials.pop();
    if (trial.index == integers.length) {
      return trial.region;
    }
    int variable = integers[trial.index];
    Rational upper = ranges.getOrDefault(variable, Range.ALL).upper();
    if (upper != null && trial.value.compareTo(upper) <= 0) {
      trials.push(new Trial(trial.region, trial.index, trial.value.add(Rational.ONE)));
      ExactDictionary fixed = trial.region.and(fixing(block, variable, trial.value));
      if (fixed != null) {
        open(fixed, trial.index + 1);
      }
    }
    return null;
  }

  /** Returns the equation for an integer's value, with the constraints that it switches on. */
  static List<Constraint> fixing(VariableBlock block, int variable, Rational value) {
    List<Constraint> constraints = new ArrayList<>();
    constraints.add(Constraint.zero(Polynomial.variable(variable).plus(value.negate())));
    constraints.addAll(block.switchedOn(variable, !value.isZero()));
    return constraints;
  }

  private void open(ExactDictionary region, int index) {
    Rational lower =
        index == integers.length ? null : ranges.getOrDefault(integers[index], Range.ALL).lower();
    trials.push(new Trial(region, index, lower == null ? Rational.ZERO : lower.ceiling()));
  }
}
