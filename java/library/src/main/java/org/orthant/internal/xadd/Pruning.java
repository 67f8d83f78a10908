package org.orthant.internal.xadd;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.polyhedra.ExactDictionary;
import org.orthant.internal.polyhedra.WorkMeter;
import org.orthant.internal.xadd.Node.Branch;
import org.orthant.internal.xadd.Node.Leaf;
import org.orthant.internal.xadd.Recursion.Done;
import org.orthant.internal.xadd.Recursion.Split;
import org.orthant.internal.xadd.Recursion.Step;

/**
 * Removes from a diagram the paths that no point follows and the tests that change nothing,
 * exactly. Each path carries a point that satisfies its tests so far. That point shows one branch
 * of the next test to be feasible, so the test costs at most one LP, for the other branch.
 *
 * <p>How a subdiagram is pruned depends only on those tests above it that share variables with it,
 * directly or through other tests. Paths that agree on these share one result, which keeps diagrams
 * of many independent tests cheap.
 */
public final class Pruning {
  /** How many pairs of nodes to compare before a test is kept as not provably redundant. */
  private static final int COMPARISON_STEPS = 48;

  private final Calculus calculus;
  private final Map<Node, BitSet> supports = new HashMap<>();
  private int stepsLeft;

  private record Test(Constraint constraint, BitSet variables) {}

  /** A node under the tests that matter to it. The region stands for all tests and is no key. */
  private record Call(Node node, Set<Test> tests, ExactDictionary region) {
    @Override
    public boolean equals(@Nullable Object object) {
      return object instanceof Call other && node.equals(other.node) && tests.equals(other.tests);
    }

    @Override
    public int hashCode() {
      return 31 * node.hashCode() + tests.hashCode();
    }
  }

  private Pruning(Calculus calculus) {
    this.calculus = calculus;
  }

  /** Returns a diagram that equals the given one wherever the domain's constraints hold. */
  public static Node prune(Calculus calculus, Node root, List<Constraint> domain) {
    if (root instanceof Leaf) {
      return root;
    }
    Pruning pruning = new Pruning(calculus);
    List<Polynomial> forms = new ArrayList<>(domain.stream().map(Constraint::form).toList());
    for (Node node : root.bottomUp()) {
      BitSet support = node.form().variables();
      if (node instanceof Branch branch) {
        support.or(pruning.support(branch.high()));
        support.or(pruning.support(branch.low()));
      }
      pruning.supports.put(node, support);
      forms.add(node.form());
      calculus.meter.spend(100L * node.form().size());
    }
    ExactDictionary region = new ExactDictionary(forms, calculus.meter).and(domain);
    if (region == null) {
      return root;
    }
    Set<Test> tests = new HashSet<>();
    domain.forEach(constraint -> tests.add(new Test(constraint, constraint.form().variables())));
    WorkMeter.Mark mark = calculus.meter.mark();
    Node pruned = Recursion.run(new Call(root, tests, region), pruning::expand, calculus.meter);
    calculus.meter.release(mark);
    return pruned;
  }

  private BitSet support(Node node) {
    return Objects.requireNonNull(supports.get(node));
  }

  private Step<Call> expand(Call call) {
    Node node = call.node();
    while (node instanceof Branch branch) {
      Constraint test = branch.decision().test();
      ExactDictionary inside = test == null ? call.region() : call.region().and(test);
      ExactDictionary outside = test == null ? call.region() : call.region().and(test.negate());
      if (inside != null && outside != null) {
        return new Split<>(
            below(branch.high(), call.tests(), test, inside),
            below(branch.low(), call.tests(), test == null ? null : test.negate(), outside),
            (high, low) ->
                provablyEqual(high, low, outside)
                    ? high
                    : provablyEqual(high, low, inside)
                        ? low
                        : calculus.branch(branch.decision(), high, low));
      }
      node = inside != null ? branch.high() : branch.low();
    }
    return new Done<>(node);
  }

  private Call below(
      Node node, Set<Test> above, @Nullable Constraint last, ExactDictionary region) {
    Set<Test> linked = new HashSet<>();
    if (node instanceof Branch) {
      List<Test> others = new ArrayList<>(above);
      if (last != null) {
        others.add(new Test(last, last.form().variables()));
      }
      BitSet reach = (BitSet) support(node).clone();
      for (int size = -1; size < reach.cardinality(); ) {
        size = reach.cardinality();
        for (Test test : others) {
          if (test.variables().intersects(reach) && linked.add(test)) {
            reach.or(test.variables());
          }
        }
        calculus.meter.spend(20L * others.size());
      }
      calculus.meter.countHeld(2L * linked.size() + region.width());
    }
    return new Call(node, linked, region);
  }

  private boolean provablyEqual(Node first, Node second, ExactDictionary region) {
    stepsLeft = COMPARISON_STEPS;
    return agree(first, second, region);
  }

  private boolean agree(Node first, Node second, @Nullable ExactDictionary region) {
    if (region == null || first.equals(second)) {
      return true;
    }
    if (stepsLeft-- <= 0) {
      return false;
    }
    if (!((first.level() <= second.level() ? first : second) instanceof Branch branch)) {
      return leavesAgree((Leaf) first, (Leaf) second, region);
    }
    Decision top = branch.decision();
    Constraint test = top.test();
    return agree(
            first.given(top, true),
            second.given(top, true),
            test == null ? region : region.and(test))
        && agree(
            first.given(top, false),
            second.given(top, false),
            test == null ? region : region.and(test.negate()));
  }

  /**
   * Different polynomials agree on a flat region that lies within the zeros of their difference.
   */
  private static boolean leavesAgree(Leaf first, Leaf second, ExactDictionary region) {
    if (first.infinity() != second.infinity() || !Objects.equals(first.choice(), second.choice())) {
      return false;
    }
    Polynomial difference = first.value().minus(second.value());
    return region.value(difference).isZero()
        && region.implies(Constraint.atLeastZero(difference))
        && region.implies(Constraint.atLeastZero(difference.negate()));
  }
}
