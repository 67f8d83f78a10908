package org.orthant.internal.xadd;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.polyhedra.ExactDictionary;
import org.orthant.internal.polyhedra.Partition;
import org.orthant.internal.polyhedra.Polyhedra;
import org.orthant.internal.xadd.Node.Branch;
import org.orthant.internal.xadd.Node.Leaf;

/**
 * Computes the minimum of a diagram over some of its variables, as a diagram in the others. {@link
 * CaseElimination} takes the variables out of each path, and the answer is the pointwise minimum,
 * or casemin, of the cases that result.
 */
public final class MinimizeOut {
  /**
   * The casemin of n linear functions has n^2 / 2 shared nodes. Pruning unshares them, and pays
   * only up to about this n, or where comparisons repeat and so break the order.
   */
  private static final int PRUNED_ENVELOPE = 8;

  private final Calculus calculus;
  private final BitSet variables;
  private final BitSet continuous = new BitSet();
  private final BitSet booleans = new BitSet();
  private final List<Constraint> domain;

  /**
   * Prepares to eliminate variables. Results hold where the domain, on the others, is satisfied.
   */
  public MinimizeOut(Calculus calculus, BitSet variables, List<Constraint> domain) {
    this.calculus = calculus;
    this.variables = variables;
    this.domain = domain;
    variables.stream().forEach(v -> (calculus.forest.isBoolean(v) ? booleans : continuous).set(v));
  }

  /** Returns the infimum. */
  public Node minimum(Node root) {
    // The constraints that head a diagram bound the region in which its minima must be compared.
    List<Constraint> guards = new ArrayList<>();
    for (Node node = root; node instanceof Branch branch; ) {
      Constraint test = branch.decision().test();
      boolean holds = branch.low().equals(Leaf.INFINITY);
      if (test == null || !(holds || branch.high().equals(Leaf.INFINITY))) {
        break;
      }
      if (!test.form().variables().intersects(continuous)) {
        guards.add(holds ? test : test.negate());
      }
      node = holds ? branch.high() : branch.low();
    }
    List<Constraint> narrower = new ArrayList<>(domain);
    narrower.addAll(guards);
    if (ExactDictionary.spaceOf(narrower, calculus.meter).and(narrower) == null) {
      return calculus.forest.unique(Leaf.INFINITY);
    }
    MinimizeOut within = new MinimizeOut(calculus, variables, narrower);
    return calculus.ifAll(guards, within.sweep(root), Leaf.INFINITY);
  }

  private Node sweep(Node root) {
    return minimizeBooleans(new Sweep(calculus, continuous, this::eliminate, this::min).over(root));
  }

  /** Returns the infimum with a {@link Choice} on each finite leaf. */
  public Node argMinimum(Node root) {
    return minimum(
        calculus.mapLeaves(
            root, leaf -> leaf.isFinite() ? new Leaf(leaf.value(), 0, Choice.EMPTY) : leaf));
  }

  /**
   * Groups of variables that share no condition and no term go one by one, and their minima add.
   */
  private Node eliminate(Case path) {
    Leaf leaf = path.leaf();
    if (leaf.infinity() > 0) {
      return leaf;
    }
    Polynomial rest = leaf.value().filter(term -> term.degreeIn(continuous::get) == 0);
    Node sum = new Leaf(rest, leaf.infinity(), leaf.choice());
    for (BitSet group : independentGroups(path)) {
      List<Constraint> conditions =
          path.conditions().stream().filter(c -> c.form().variables().intersects(group)).toList();
      Polynomial terms = leaf.value().filter(term -> term.degreeIn(group::get) > 0);
      Case part = new Case(conditions, new Leaf(terms, 0, leaf.choice()));
      Node minimum =
          caseMin(CaseElimination.run(part, group, calculus.forest::name, calculus.meter));
      boolean related =
          sum instanceof Branch
              && minimum instanceof Branch
              && testedIn(sum).intersects(testedIn(minimum));
      sum = calculus.plus(sum, minimum);
      sum = related ? Pruning.prune(calculus, sum, domain) : sum;
    }
    return calculus.forest.unique(sum);
  }

  private List<BitSet> independentGroups(Case path) {
    Polynomial value = path.leaf().value();
    List<BitSet> scopes = new ArrayList<>();
    path.conditions().forEach(condition -> scopes.add(condition.form().variables()));
    for (int t = 0; t < value.size(); t++) {
      scopes.add(Polynomial.of(value.coefficient(t), value.monomial(t)).variables());
    }
    BitSet present = new BitSet();
    scopes.forEach(present::or);
    present.and(continuous);
    Partition partition = new Partition(present);
    scopes.forEach(partition::join);
    return partition.parts();
  }

  private static BitSet testedIn(Node root) {
    BitSet tested = new BitSet();
    root.bottomUp().stream()
        .filter(Branch.class::isInstance)
        .forEach(node -> tested.or(node.form().variables()));
    return tested;
  }

  private Node minimizeBooleans(Node root) {
    Node result = root;
    for (int v = booleans.nextSetBit(0); v >= 0; v = booleans.nextSetBit(v + 1)) {
      result = min(fixed(result, v, false), fixed(result, v, true));
    }
    return result;
  }

  private Node fixed(Node root, int flag, boolean value) {
    Polynomial number = value ? Polynomial.ONE : Polynomial.ZERO;
    return calculus.mapLeaves(
        calculus.restrict(root, flag, value),
        leaf ->
            leaf.choice() == null || !leaf.isFinite()
                ? leaf
                : new Leaf(leaf.value(), 0, leaf.choice().with(flag, number, true)));
  }

  private Node min(Node first, Node second) {
    Node both = calculus.min(first, second);
    return both.equals(first) || both.equals(second) ? both : Pruning.prune(calculus, both, domain);
  }

  /** Returns the pointwise minimum of some cases. */
  public Node caseMin(List<Case> cases) {
    List<Case> conditional = new ArrayList<>();
    // One order for all envelopes makes equal ones the same node.
    Map<Polynomial, Leaf> everywhere = new TreeMap<>((a, b) -> b.minus(a).leadingSign());
    for (Case one : cases) {
      if (!one.conditions().isEmpty() || !one.leaf().isFinite() || !isAttained(one.leaf())) {
        conditional.add(one);
      } else {
        everywhere.putIfAbsent(one.leaf().value(), one.leaf());
      }
    }
    List<Polynomial> needed = Polyhedra.lowerEnvelope(everywhere.keySet(), domain, calculus.meter);
    Node result = calculus.forest.unique(Leaf.INFINITY);
    boolean shared = false;
    for (int k = 1; k <= needed.size(); k++) {
      result = calculus.min(result, everywhere.getOrDefault(needed.get(k - 1), Leaf.INFINITY));
      shared = needed.size() > PRUNED_ENVELOPE && result.bottomUp().size() <= k * (k + 1L) / 2;
      result = shared ? result : Pruning.prune(calculus, result, domain);
    }
    for (Case one : conditional) {
      Node guarded = calculus.ifAll(one.conditions(), one.leaf(), Leaf.INFINITY);
      guarded = Pruning.prune(calculus, guarded, domain);
      result = shared ? calculus.min(result, guarded) : min(result, guarded);
    }
    return result;
  }

  private static boolean isAttained(Leaf leaf) {
    return leaf.choice() == null || leaf.choice().attained();
  }
}
