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
 * The walk that minimising and integrating share. Decisions on the variables that go are collected
 * into a case for each leaf, and the results of their two branches are merged. All other decisions
 * stay where they are, so the sharing below them survives.
 */
final class Sweep {
  private final Calculus calculus;
  private final BitSet variables;
  private final Function<Case, Node> atLeaf;
  private final BinaryOperator<Node> merge;

  /** The tests collected so far. Extensions are kept, so equal paths are the same object. */
  private static final class Path {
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
        region.effort.countHeld(longer.size() + smaller.nonbasic.length);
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
    Path empty = new Path(List.of(), new ExactDictionary(forms, calculus.effort));
    return Recursion.run(new Call(root, empty), this::expand, calculus.effort);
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
