package org.orthant.internal.xadd;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.polyhedra.ExactDictionary;
import org.orthant.internal.xadd.Node.Branch;
import org.orthant.internal.xadd.Node.Leaf;
import org.orthant.internal.xadd.Recursion.Done;
import org.orthant.internal.xadd.Recursion.Split;
import org.orthant.internal.xadd.Recursion.Step;

/**
 * Removes some variables from a diagram path by path, for minimising and for integrating.
 *
 * <p>On the way down, the tests that contain such a variable are collected. At a leaf they form a
 * {@link Case}, which the caller turns into a diagram without the variables. On the way up, the two
 * results under a collected test are merged: by their minimum, or by their sum. Every other test
 * stays where it is, so the nodes below it remain shared.
 */
final class Sweep {
  private final Calculus calculus;
  private final BitSet variables;
  private final Function<Case, Node> atLeaf;
  private final BinaryOperator<Node> merge;

  /** The tests collected so far. Extensions are kept, so equal paths are the same object. */
  private final class Path {
    final List<Constraint> tests;
    final ExactDictionary region;
    final Map<Constraint, Path> extensions = new HashMap<>();

    Path(List<Constraint> tests, ExactDictionary region) {
      this.tests = tests;
      this.region = region;
    }

    @Nullable Path and(Constraint test) {
      Path known = extensions.get(test);
      ExactDictionary smaller = known == null ? region.and(test) : null;
      if (smaller != null) {
        List<Constraint> longer = new ArrayList<>(tests);
        longer.add(test);
        calculus.meter.countHeld(longer.size() + smaller.width());
        known = new Path(longer, smaller);
        extensions.put(test, known);
      }
      return known;
    }
  }

  private record Call(Node node, Path path) {}

  Sweep(
      Calculus calculus,
      BitSet variables,
      Function<Case, Node> atLeaf,
      BinaryOperator<Node> merge) {
    this.calculus = calculus;
    this.variables = variables;
    this.atLeaf = atLeaf;
    this.merge = merge;
  }

  Node over(Node root) {
    List<Polynomial> forms =
        root.bottomUp().stream().filter(this::isCollected).map(Node::form).toList();
    Path empty = new Path(List.of(), new ExactDictionary(forms, calculus.meter));
    return Recursion.run(new Call(root, empty), this::expand, calculus.meter);
  }

  private boolean isCollected(Node node) {
    return node instanceof Branch && node.form().variables().intersects(variables);
  }

  private Step<Call> expand(Call call) {
    Node node = call.node();
    Path path = call.path();
    while (node instanceof Branch branch) {
      Decision decision = branch.decision();
      Constraint test = decision.test();
      if (test == null || !isCollected(branch)) {
        return new Split<>(
            new Call(branch.high(), path),
            new Call(branch.low(), path),
            (high, low) -> calculus.branch(decision, high, low));
      }
      Path inside = path.and(test);
      Path outside = path.and(test.negate());
      if (inside != null && outside != null) {
        return new Split<>(new Call(branch.high(), inside), new Call(branch.low(), outside), merge);
      }
      node = inside != null ? branch.high() : branch.low();
    }
    return new Done<>(atLeaf.apply(new Case(path.tests, (Leaf) node)));
  }
}
