package org.orthant.internal.xadd;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.polyhedra.WorkMeter;
import org.orthant.internal.xadd.Node.Branch;
import org.orthant.internal.xadd.Node.Leaf;
import org.orthant.internal.xadd.Recursion.Done;
import org.orthant.internal.xadd.Recursion.Split;
import org.orthant.internal.xadd.Recursion.Step;

/**
 * The case calculus on ordered diagrams (Sanner, Delgado and de Barros, "Symbolic dynamic
 * programming for discrete and continuous state MDPs"). Nothing here solves an LP; see {@link
 * Pruning}.
 *
 * <p>Plus infinity marks what is infeasible, so it wins a sum with minus infinity. Zero wins every
 * product, so that a diagram can be masked by an indicator.
 */
public final class Calculus {
  final Forest forest;
  final WorkMeter meter;

  private record Pair(Node first, Node second) {}

  private record Selection(Node condition, Node high, Node low) {}

  public Calculus(Forest forest, WorkMeter meter) {
    this.forest = forest;
    this.meter = meter;
  }

  public Node leaf(Polynomial value) {
    return forest.unique(Leaf.of(value));
  }

  /** Returns the diagram that tests a boolean. */
  public Node ifFlag(int flag, Node high, Node low) {
    return branch(forest.decision(flag), high, low);
  }

  /** Returns the diagram that tests a constraint. */
  Node ifHolds(Constraint test, Node high, Node low) {
    if (test.form().isConstant()) {
      return forest.unique(test.isVacuous() ? high : low);
    }
    if (test.isEquation()) {
      Constraint atLeast = Constraint.atLeastZero(test.form());
      Constraint atMost = Constraint.atLeastZero(test.form().negate());
      return ifAll(List.of(atLeast, atMost), high, low);
    }
    Decision decision = forest.decision(test);
    return Forest.isUpright(test) ? branch(decision, high, low) : branch(decision, low, high);
  }

  /** Returns the diagram that tests a conjunction. */
  public Node ifAll(List<Constraint> tests, Node high, Node low) {
    // New decisions get their places from the top, and the chain then grows upwards in order.
    tests.forEach(this::reserve);
    Node chain = forest.unique(high);
    for (int k = tests.size() - 1; k >= 0; k--) {
      chain = ifHolds(tests.get(k), chain, low);
    }
    return chain;
  }

  /** Gives a boolean the next place in the order, unless it has one. */
  public void reserve(int flag) {
    forest.decision(flag);
  }

  /** Gives a constraint's decisions the next places in the order, unless they have theirs. */
  public void reserve(Constraint test) {
    if (test.isEquation()) {
      reserve(Constraint.atLeastZero(test.form()));
      reserve(Constraint.atLeastZero(test.form().negate()));
    } else if (!test.form().isConstant()) {
      forest.decision(test);
    }
  }

  /** Returns the diagram of a decision, which sinks to its place in the order. */
  Node branch(Decision decision, Node high, Node low) {
    return decision.order() < Math.min(high.level(), low.level())
        ? ordered(decision, high, low)
        : select(ordered(decision, Leaf.ONE, Leaf.ZERO), high, low);
  }

  private Node ordered(Decision decision, Node high, Node low) {
    Node first = high instanceof Leaf ? forest.unique(high) : high;
    return high.equals(low)
        ? first
        : forest.unique(
            new Branch(decision, first, low instanceof Leaf ? forest.unique(low) : low));
  }

  /**
   * Returns {@code high} where the condition's leaf is not the zero polynomial, else {@code low}.
   */
  Node select(Node condition, Node high, Node low) {
    return forest.unique(Recursion.run(new Selection(condition, high, low), this::expand, meter));
  }

  private Step<Selection> expand(Selection call) {
    if (call.condition() instanceof Leaf leaf) {
      return new Done<>(leaf.isZero() ? call.low() : call.high());
    }
    if (call.high().equals(call.low())) {
      return new Done<>(call.high());
    }
    Decision top = ((Branch) higher(call.condition(), higher(call.high(), call.low()))).decision();
    Function<Boolean, Selection> given =
        outcome ->
            new Selection(
                call.condition().given(top, outcome),
                call.high().given(top, outcome),
                call.low().given(top, outcome));
    return new Split<>(given.apply(true), given.apply(false), (a, b) -> ordered(top, a, b));
  }

  private static Node higher(Node first, Node second) {
    return first.level() <= second.level() ? first : second;
  }

  /** Returns {@code high} where the condition is not zero, else {@code low}. */
  public Node ifNonzero(Node condition, Node high, Node low) {
    Node nonzero =
        mapLeaves(
            condition,
            leaf ->
                leaf.isFinite()
                    ? ifHolds(Constraint.zero(leaf.value()), Leaf.ZERO, Leaf.ONE)
                    : Leaf.ONE);
    return select(nonzero, high, low);
  }

  public Node plus(Node first, Node second) {
    return apply(first, second, Leaf.ZERO, Leaf.INFINITY, Calculus::sum);
  }

  private static Leaf sum(Leaf a, Leaf b) {
    if (!a.isFinite() || !b.isFinite()) {
      return Leaf.MINUS_INFINITY;
    }
    Choice both = a.choice() == null || b.choice() == null ? null : a.choice().and(b.choice());
    return new Leaf(a.value().plus(b.value()), 0, both);
  }

  public Node negate(Node node) {
    return mapLeaves(
        node, leaf -> new Leaf(leaf.value().negate(), -leaf.infinity(), leaf.choice()));
  }

  public Node times(Node first, Node second) {
    return apply(first, second, Leaf.ONE, Leaf.ZERO, this::product);
  }

  private Node product(Leaf a, Leaf b) {
    if (a.isFinite() && b.isFinite()) {
      meter.spend(100L * a.value().size() * b.value().size());
      return Leaf.of(a.value().times(b.value()));
    }
    if (!a.isFinite() && !b.isFinite()) {
      return Leaf.infinite(a.infinity() * b.infinity());
    }
    Polynomial sign = a.value().plus(b.value());
    sign = a.infinity() + b.infinity() > 0 ? sign : sign.negate();
    return ifHolds(
        Constraint.aboveZero(sign),
        Leaf.INFINITY,
        ifHolds(Constraint.atLeastZero(sign), Leaf.ZERO, Leaf.MINUS_INFINITY));
  }

  /** The paper's casemin. A tie goes to a leaf whose value is attained, and then to the first. */
  public Node min(Node first, Node second) {
    return apply(
        first,
        second,
        Leaf.INFINITY,
        Leaf.MINUS_INFINITY,
        (a, b) ->
            a.choice() != null && !a.choice().attained()
                ? ifAtLeast(a, b, b, a)
                : ifAtLeast(b, a, a, b));
  }

  public Node max(Node first, Node second) {
    return apply(
        first, second, Leaf.MINUS_INFINITY, Leaf.INFINITY, (a, b) -> ifAtLeast(a, b, a, b));
  }

  /** Returns 1 where the first is at least the second, else 0. */
  public Node atLeast(Node first, Node second) {
    return apply(first, second, null, null, (a, b) -> ifAtLeast(a, b, Leaf.ONE, Leaf.ZERO));
  }

  private Node ifAtLeast(Leaf a, Leaf b, Node high, Node low) {
    if (a.isFinite() && b.isFinite()) {
      return ifHolds(Constraint.atLeastZero(a.value().minus(b.value())), high, low);
    }
    return a.infinity() >= b.infinity() ? high : low;
  }

  /** Combines two diagrams leaf by leaf, given the operation's neutral and absorbing leaves. */
  Node apply(
      Node first,
      Node second,
      @Nullable Leaf neutral,
      @Nullable Leaf absorbing,
      BiFunction<Leaf, Leaf, Node> operation) {
    Function<Pair, Step<Pair>> expand =
        call -> {
          Node a = call.first();
          Node b = call.second();
          if (a.equals(absorbing) || b.equals(neutral)) {
            return new Done<>(a);
          }
          if (b.equals(absorbing) || a.equals(neutral)) {
            return new Done<>(b);
          }
          if (!(higher(a, b) instanceof Branch branch)) {
            return new Done<>(operation.apply((Leaf) a, (Leaf) b));
          }
          Decision top = branch.decision();
          return new Split<>(
              new Pair(a.given(top, true), b.given(top, true)),
              new Pair(a.given(top, false), b.given(top, false)),
              (high, low) -> branch(top, high, low));
        };
    return forest.unique(Recursion.run(new Pair(first, second), expand, meter));
  }

  /** Replaces each leaf by a diagram. */
  public Node mapLeaves(Node root, Function<Leaf, Node> change) {
    return rebuild(root, change, decision -> (high, low) -> branch(decision, high, low));
  }

  /** Builds a diagram from the bottom up, with a rule for leaves and one for each decision. */
  Node rebuild(
      Node root, Function<Leaf, Node> leaves, Function<Decision, BinaryOperator<Node>> joins) {
    Map<Node, Node> images = new HashMap<>();
    Node image = root;
    for (Node node : root.bottomUp()) {
      meter.countNode();
      image =
          node instanceof Branch branch
              ? joins
                  .apply(branch.decision())
                  .apply(
                      Objects.requireNonNull(images.get(branch.high())),
                      Objects.requireNonNull(images.get(branch.low())))
              : forest.unique(leaves.apply((Leaf) node));
      images.put(node, image);
    }
    return image;
  }

  /** Fixes a boolean. */
  public Node restrict(Node root, int flag, boolean value) {
    return rebuild(
        root,
        leaf -> leaf,
        decision ->
            (high, low) ->
                decision.flag() == flag ? (value ? high : low) : branch(decision, high, low));
  }
}
