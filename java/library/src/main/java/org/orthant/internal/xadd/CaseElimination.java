package org.orthant.internal.xadd;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.polyhedra.ExactDictionary;
import org.orthant.internal.polyhedra.Partition;
import org.orthant.internal.polyhedra.Polyhedra;
import org.orthant.internal.polyhedra.WorkMeter;
import org.orthant.internal.xadd.Interval.Bound;
import org.orthant.internal.xadd.Node.Leaf;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Minimises variables out of one case, one variable at a time (Jeong, Sanner and Kumar, "A
 * mixed-integer linear programming reduction of disjoint bilinear programs via symbolic variable
 * elimination").
 *
 * <p>The case's value is {@code a + s y} in the variable y, and its conditions bound y by functions
 * of the other variables. The minimum lies at one of those bounds, so each bound makes a new case
 * in which it replaces y. The cases are not compared with each other until all variables are gone
 * (equation 24), because only then are the comparisons linear.
 */
public final class CaseElimination {
  private static final Rational HALF = Rational.of(1, 2);

  private final BitSet variables;
  private final IntFunction<String> names;
  private final WorkMeter meter;
  private final Deque<Case> open = new ArrayDeque<>();
  private final List<Case> finished = new ArrayList<>();

  /** A face of the region is reached along many routes, and is expanded once. */
  private final Set<Face> seen = new HashSet<>();

  /**
   * On a closed polyhedron of the variables alone, the choices so far name a face. It is then known
   * again before any work is spent on its conditions.
   */
  private final boolean choicesNameFaces;

  private final Set<Choice> seenChoices = new HashSet<>();

  private record Face(
      Set<Constraint> conditions, Polynomial value, int infinity, boolean attained) {}

  private CaseElimination(
      Case start, BitSet variables, IntFunction<String> names, WorkMeter meter) {
    this.variables = variables;
    this.names = names;
    this.meter = meter;
    this.choicesNameFaces =
        start.conditions().stream()
            .allMatch(
                row -> !row.isStrict() && row.form().variables().stream().allMatch(variables::get));
  }

  /**
   * Returns cases without the variables, whose pointwise minimum is the infimum of the given case.
   * If its leaf has a {@link Choice}, theirs tell where the infimum lies.
   */
  public static List<Case> run(
      Case start, BitSet variables, IntFunction<String> names, WorkMeter meter) {
    CaseElimination elimination = new CaseElimination(start, variables, names, meter);
    WorkMeter.Mark mark = meter.mark();
    elimination.offer(start.conditions(), start.leaf());
    while (!elimination.open.isEmpty()) {
      elimination.expand(elimination.open.pop());
    }
    meter.release(mark);
    return elimination.finished;
  }

  private void offer(List<Constraint> conditions, Leaf leaf) {
    meter.spend(500L * conditions.size() + 100L * leaf.value().size());
    List<Constraint> needed = Polyhedra.irredundant(conditions, meter);
    boolean attained = leaf.choice() == null || leaf.choice().attained();
    if (needed != null
        && seen.add(new Face(Set.copyOf(needed), leaf.value(), leaf.infinity(), attained))) {
      meter.countNode();
      meter.countHeld(needed.size() * (1L + variables.cardinality() / 4));
      open.push(new Case(needed, leaf));
    }
  }

  private void expand(Case current) {
    BitSet present = current.leaf().value().variables();
    current.conditions().forEach(condition -> present.or(condition.form().variables()));
    BitSet pending = (BitSet) present.clone();
    pending.and(variables);
    if (pending.isEmpty()) {
      finished.add(new Case(current.conditions(), settled(current.leaf())));
    } else if (pending.equals(present) && isLinear(current)) {
      solveLinear(current, pending);
    } else {
      eliminate(current, cheapest(current, pending));
    }
  }

  /** Sets to zero the variables that dropped out on the way. */
  private Leaf settled(Leaf leaf) {
    Choice choice = leaf.choice();
    if (choice == null) {
      return leaf;
    }
    BitSet loose = new BitSet();
    choice.values().values().forEach(form -> loose.or(form.variables()));
    loose.and(variables);
    for (int v = loose.nextSetBit(0); v >= 0; v = loose.nextSetBit(v + 1)) {
      choice = choice.with(v, Polynomial.ZERO, true);
    }
    return new Leaf(leaf.value(), leaf.infinity(), choice);
  }

  private static boolean isLinear(Case current) {
    return current.leaf().isFinite()
        && current.leaf().value().degree() <= 1
        && current.conditions().stream().allMatch(condition -> condition.form().degree() == 1);
  }

  /** With nothing left symbolic, one LP does the work of all further steps. */
  private void solveLinear(Case current, BitSet pending) {
    Polynomial value = current.leaf().value();
    ExactDictionary region = ExactDictionary.spaceOf(pending, meter).and(current.conditions());
    ExactDictionary best = Objects.requireNonNull(region).minimize(value);
    Choice choice = current.leaf().choice();
    if (best == null) {
      if (choice == null) {
        finished.add(new Case(List.of(), Leaf.MINUS_INFINITY));
      } else {
        eliminate(current, cheapest(current, pending));
      }
      return;
    }
    Rational epsilon = best.attainsMinimum() ? best.epsilon() : Rational.ZERO;
    for (int v = pending.nextSetBit(0); choice != null && v >= 0; v = pending.nextSetBit(v + 1)) {
      Polynomial coordinate = Polynomial.of(best.value(Monomial.of(v), epsilon));
      choice = choice.with(v, coordinate, best.attainsMinimum());
    }
    Leaf minimum = new Leaf(Polynomial.of(best.value(value)), 0, choice);
    finished.add(new Case(List.of(), settled(minimum)));
  }

  /**
   * Returns the variable to take next: one that an equation pins; else, among those of the smallest
   * block with products, the one with the fewest bounds to try.
   */
  private int cheapest(Case current, BitSet pending) {
    Polynomial value = current.leaf().value();
    BitSet multiplied = value.filter(term -> term.degree() > 1).variables();
    Partition blocks = new Partition(pending);
    for (Constraint condition : current.conditions()) {
      blocks.join(condition.form().variables());
    }
    int best = pending.nextSetBit(0);
    long least = Long.MAX_VALUE;
    for (BitSet block : blocks.parts()) {
      long handicap = block.intersects(multiplied) ? (long) block.cardinality() << 32 : 0;
      for (int v = block.nextSetBit(0); v >= 0; v = block.nextSetBit(v + 1)) {
        Polynomial slope = value.derivative(v);
        Interval interval = Interval.of(v, current.conditions());
        meter.spend(200L * current.conditions().size() + value.size());
        if (interval == null || slope.variables().get(v)) {
          continue;
        }
        if (interval.pinned() != null) {
          return v;
        }
        long cost = handicap + branchCount(interval, slope);
        if (cost < least) {
          least = cost;
          best = v;
        }
      }
    }
    return best;
  }

  private static int branchCount(Interval interval, Polynomial slope) {
    if (slope.isZero()) {
      return Math.min(interval.lower().size(), interval.upper().size());
    }
    return slope.isConstant()
        ? interval.toward(-slope.constant().signum()).size()
        : interval.lower().size() + interval.upper().size();
  }

  private void eliminate(Case current, int variable) {
    Leaf leaf = current.leaf();
    Polynomial slope = leaf.value().derivative(variable);
    Interval interval = Interval.of(variable, current.conditions());
    if (interval == null || slope.variables().get(variable)) {
      throw new InputException(
          "%s cannot be eliminated, because %s is not linear in it"
              .formatted(names.apply(variable), interval == null ? "a test" : "a leaf"));
    }
    if (interval.pinned() != null) {
      substitute(current, variable, interval.pinned());
    } else if (slope.isZero() && (leaf.choice() == null || !leaf.isFinite())) {
      offer(interval.projection(), leaf);
    } else if (slope.isZero()) {
      chooseAny(current, variable, interval);
    } else {
      for (int direction = -1; direction <= 1; direction += 2) {
        Polynomial gain = direction < 0 ? slope : slope.negate();
        if (!gain.isConstant() || gain.constant().signum() > 0) {
          move(current, variable, interval, direction, gain);
        }
      }
      if (interval.lower().isEmpty() && interval.upper().isEmpty() && !slope.isConstant()) {
        substitute(current, variable, Polynomial.ZERO);
      }
    }
  }

  /** Makes the cases in which a variable goes as far as it can one way, gaining by each unit. */
  private void move(Case current, int variable, Interval interval, int direction, Polynomial gain) {
    if (interval.toward(direction).isEmpty()) {
      runOff(current, variable, interval, direction, gain);
      return;
    }
    // Lemma 4: the values at two bounds differ by the gain times the interval's length, so the sign
    // of the gain chooses between them. That linear test is worth making where the length stays
    // symbolic; elsewhere casemin finds it, and one case can serve every sign.
    boolean testSign = !gain.variables().intersects(variables) && staysSymbolic(current);
    boolean takesTie = direction > 0 || interval.upper().isEmpty();
    for (Bound end : interval.toward(direction)) {
      Leaf leaf = at(current.leaf(), variable, end.value(), !end.strict());
      if (isNew(leaf)) {
        List<Constraint> conditions = interval.endingAt(end, direction);
        if (testSign) {
          conditions.add(takesTie ? Constraint.atLeastZero(gain) : Constraint.aboveZero(gain));
        }
        offer(conditions, leaf);
      }
    }
  }

  private boolean isNew(Leaf leaf) {
    Choice choice = leaf.choice();
    if (!choicesNameFaces || choice == null || !leaf.isFinite()) {
      return true;
    }
    boolean added = seenChoices.add(choice);
    meter.countHeld(added ? choice.values().size() * (1L + variables.cardinality() / 4) : 0);
    return added;
  }

  /** Returns whether a condition ties a variable that goes to one that stays. */
  private boolean staysSymbolic(Case current) {
    for (Constraint condition : current.conditions()) {
      BitSet used = condition.form().variables();
      boolean goes = used.intersects(variables);
      used.andNot(variables);
      if (goes && !used.isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** Makes the cases of minus infinity: those in which some point has a positive gain. */
  private void runOff(
      Case current, int variable, Interval interval, int direction, Polynomial gain) {
    Choice choice = current.leaf().choice();
    Polynomial sign = Polynomial.of(Rational.of(direction));
    Choice ray = choice == null ? null : choice.direction(variable, sign);
    Leaf descent = new Leaf(Polynomial.ZERO, -1, ray);
    if (!gain.variables().intersects(variables)) {
      List<Constraint> conditions = interval.projection();
      conditions.add(Constraint.aboveZero(gain));
      offer(conditions, descent);
      return;
    }
    // The loss has a lower degree than the value, which bounds this recursion.
    Case loss = new Case(interval.projection(), Leaf.of(gain.negate()));
    for (Case least : run(loss, variables, names, meter)) {
      List<Constraint> conditions = new ArrayList<>(least.conditions());
      if (least.leaf().isFinite()) {
        conditions.add(Constraint.aboveZero(least.leaf().value().negate()));
      }
      offer(conditions, descent);
    }
  }

  /** Makes cases that between them give a variable of no cost a feasible value. */
  private void chooseAny(Case current, int variable, Interval interval) {
    boolean fewerBelow = interval.lower().size() <= interval.upper().size();
    int direction =
        interval.upper().isEmpty() || (fewerBelow && !interval.lower().isEmpty()) ? -1 : 1;
    for (Bound end : interval.toward(direction)) {
      if (!end.strict()) {
        substitute(current, variable, end.value());
      } else if (interval.toward(-direction).isEmpty()) {
        substitute(current, variable, end.value().plus(Rational.of(-direction)));
      } else {
        for (Bound opposite : interval.toward(-direction)) {
          substitute(current, variable, end.value().plus(opposite.value()).times(HALF));
        }
      }
    }
  }

  private void substitute(Case current, int variable, Polynomial value) {
    offer(
        current.conditions().stream().map(c -> c.substitute(variable, value)).toList(),
        at(current.leaf(), variable, value, true));
  }

  private static Leaf at(Leaf leaf, int variable, Polynomial value, boolean reached) {
    Choice choice = leaf.choice();
    return leaf.isFinite()
        ? new Leaf(
            leaf.value().substitute(variable, value),
            0,
            choice == null ? null : choice.with(variable, value, reached))
        : leaf;
  }
}
