package org.orthant.internal.bilinear.block;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.bilinear.form.VariableBlock;
import org.orthant.internal.bilinear.form.VariableBlock.Indicator;
import org.orthant.internal.polyhedra.ExactDictionary;
import org.orthant.number.Rational;

/** Exact depth-first branch and bound over the integers and indicator rows of one block. */
final class IntegerSearch {
  private static final Rational HALF = Rational.of(1, 2);

  private final VariableBlock block;
  private final Polynomial cost;
  private final BitSet flags = new BitSet();
  private final Deque<Branch> open = new ArrayDeque<>();
  private @Nullable ExactDictionary best;
  private Rational least = Rational.ZERO;
  private boolean unbounded;

  /** A region to explore: its parent's, with more constraints. */
  private record Branch(ExactDictionary parent, List<Constraint> added, BitSet fixedFlags) {}

  /** Searches a block's relaxation, where {@code known} is a solution to beat. */
  IntegerSearch(
      VariableBlock block,
      ExactDictionary relaxation,
      Polynomial cost,
      @Nullable ExactDictionary known) {
    this.block = block;
    this.cost = cost;
    block.indicators().forEach(indicator -> flags.set(indicator.flag()));
    if (known != null) {
      best = known;
      least = known.value(cost);
    }
    open.push(new Branch(relaxation, List.of(), new BitSet()));
    while (!open.isEmpty() && !unbounded) {
      explore(open.pop());
    }
  }

  boolean isUnbounded() {
    return unbounded;
  }

  /** Returns a dictionary whose witness is a best solution, or null if the block has none. */
  @Nullable ExactDictionary best() {
    return best;
  }

  private void explore(Branch branch) {
    if (best != null && !branch.added.isEmpty() && cost.isZero()) {
      return;
    }
    ExactDictionary region = branch.parent.and(branch.added);
    if (region == null) {
      return;
    }
    ExactDictionary solved = region.minimize(cost);
    if (solved == null) {
      exploreUnbounded(region, branch.fixedFlags);
      return;
    }
    Rational value = solved.value(cost);
    if (best != null && value.compareTo(least) >= 0) {
      return;
    }
    int variable = branchingVariable(solved);
    if (variable >= 0) {
      branchOn(variable, solved, branch.fixedFlags);
    } else {
      best = solved;
      least = value;
    }
  }

  /** With rational data and no open indicator, a ray of the relaxation serves any solution. */
  private void exploreUnbounded(ExactDictionary region, BitSet fixedFlags) {
    int flag = flags.stream().filter(v -> !fixedFlags.get(v)).findFirst().orElse(-1);
    if (flag >= 0) {
      branchOn(flag, region, fixedFlags);
    } else {
      unbounded = new IntegerSearch(block, region, Polynomial.ZERO, null).best != null;
    }
  }

  /** Returns the most fractional integer, or else the switch of a violated row, or else -1. */
  private int branchingVariable(ExactDictionary solved) {
    int chosen = -1;
    double deepest = -1;
    for (int v = block.integers().nextSetBit(0); v >= 0; v = block.integers().nextSetBit(v + 1)) {
      Rational value = solved.value(v);
      if (!value.isInteger()) {
        double depth = Math.abs(value.doubleValue() - Math.rint(value.doubleValue()));
        chosen = chosen < 0 || depth > deepest ? v : chosen;
        deepest = Math.max(deepest, depth);
      }
    }
    for (int i = 0; chosen < 0 && i < block.indicators().size(); i++) {
      Indicator rule = block.indicators().get(i);
      if (solved.value(rule.flag()).isZero() != rule.value()
          && !rule.constraint().accepts(solved.value(rule.constraint().form()))) {
        chosen = rule.flag();
      }
    }
    return chosen;
  }

  private void branchOn(int variable, ExactDictionary parent, BitSet fixedFlags) {
    Rational value = parent.value(variable);
    Branch down;
    Branch up;
    if (flags.get(variable)) {
      BitSet fixed = (BitSet) fixedFlags.clone();
      fixed.set(variable);
      down = new Branch(parent, Assignments.fixing(block, variable, Rational.ZERO), fixed);
      up = new Branch(parent, Assignments.fixing(block, variable, Rational.ONE), fixed);
    } else {
      Polynomial excess = Polynomial.variable(variable).plus(value.floor().negate());
      down = new Branch(parent, List.of(Constraint.atLeastZero(excess.negate())), fixedFlags);
      up =
          new Branch(
              parent, List.of(Constraint.atLeastZero(excess.minus(Polynomial.ONE))), fixedFlags);
    }
    Rational fraction = flags.get(variable) ? value : value.subtract(value.floor());
    boolean downFirst = fraction.compareTo(HALF) < 0;
    open.push(downFirst ? up : down);
    open.push(downFirst ? down : up);
  }
}
