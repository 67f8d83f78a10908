package org.orthant.internal.xadd;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.number.Rational;

/** The root of an ordered diagram. A {@link Forest} keeps one object for each shape. */
public sealed interface Node {
  /**
   * A value.
   *
   * @param value zero if the leaf is infinite
   * @param infinity the sign of an infinite leaf, or else 0
   * @param choice how an elimination came by the value, if it was asked to tell
   */
  record Leaf(Polynomial value, int infinity, @Nullable Choice choice) implements Node {
    public static final Leaf ZERO = of(Polynomial.ZERO);
    public static final Leaf ONE = of(Polynomial.ONE);
    public static final Leaf INFINITY = new Leaf(Polynomial.ZERO, 1, null);
    public static final Leaf MINUS_INFINITY = new Leaf(Polynomial.ZERO, -1, null);

    public Leaf {
      assert infinity == 0 || value.isZero() : "an infinite leaf has no polynomial";
    }

    public static Leaf of(Polynomial value) {
      return new Leaf(value, 0, null);
    }

    public static Leaf infinite(int sign) {
      return sign > 0 ? INFINITY : MINUS_INFINITY;
    }

    public boolean isFinite() {
      return infinity == 0;
    }

    public boolean isZero() {
      return isFinite() && value.isZero();
    }
  }

  /** A decision with the diagram for true and the one for false. */
  final class Branch implements Node {
    private final Decision decision;
    private final Node high;
    private final Node low;
    private final int hash;

    Branch(Decision decision, Node high, Node low) {
      assert decision.order() < Math.min(high.level(), low.level()) : "paths follow one order";
      this.decision = decision;
      this.high = high;
      this.low = low;
      long mixed = (decision.order() * 0x9E3779B97F4A7C15L + high.hashCode()) * 0xBF58476D1CE4E5B9L;
      this.hash = Long.hashCode((mixed + low.hashCode()) * 0x94D049BB133111EBL);
    }

    public Decision decision() {
      return decision;
    }

    public Node high() {
      return high;
    }

    public Node low() {
      return low;
    }

    /** The children are compared as objects, so that depth costs nothing. */
    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean equals(@Nullable Object object) {
      return object instanceof Branch other
          && decision == other.decision
          && high == other.high
          && low == other.low;
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  /** Returns the order of the first decision; a leaf comes after all. */
  default int level() {
    return this instanceof Branch branch ? branch.decision().order() : Integer.MAX_VALUE;
  }

  /** Returns the diagram for one outcome of a decision that is not below this node's own. */
  default Node given(Decision decision, boolean outcome) {
    return this instanceof Branch branch && level() == decision.order()
        ? (outcome ? branch.high() : branch.low())
        : this;
  }

  /** Returns each node of the diagram once, children before parents. */
  default List<Node> bottomUp() {
    List<Node> order = new ArrayList<>();
    Set<Node> done = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Node> path = new ArrayDeque<>(List.of(this));
    for (Node node = path.peek(); node != null; node = path.peek()) {
      if (node instanceof Branch branch && !done.contains(branch.high())) {
        path.push(branch.high());
      } else if (node instanceof Branch branch && !done.contains(branch.low())) {
        path.push(branch.low());
      } else {
        done.add(node);
        order.add(path.pop());
      }
    }
    return order;
  }

  /** Returns the polynomial of this node's leaf or test, which is zero for a boolean. */
  default Polynomial form() {
    if (this instanceof Branch branch) {
      Constraint test = branch.decision().test();
      return test == null ? Polynomial.ZERO : test.form();
    }
    return ((Leaf) this).value();
  }

  /** Returns the variables of both kinds that occur in the diagram. */
  default BitSet variables() {
    BitSet variables = new BitSet();
    for (Node node : bottomUp()) {
      variables.or(node.form().variables());
      if (node instanceof Branch branch && branch.decision().test() == null) {
        variables.set(branch.decision().flag());
      }
    }
    return variables;
  }

  /** Follows the decisions at a point, where a boolean is true unless it is zero. */
  default Leaf leafAt(IntFunction<Rational> point) {
    Node node = this;
    while (node instanceof Branch branch) {
      Constraint test = branch.decision().test();
      boolean holds =
          test == null
              ? !point.apply(branch.decision().flag()).isZero()
              : test.accepts(test.form().evaluate(point));
      node = holds ? branch.high() : branch.low();
    }
    return (Leaf) node;
  }
}
