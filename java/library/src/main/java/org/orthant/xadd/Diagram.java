package org.orthant.xadd;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.internal.polyhedra.WorkMeter;
import org.orthant.internal.xadd.DiagramText;
import org.orthant.internal.xadd.Integration;
import org.orthant.internal.xadd.Node;
import org.orthant.internal.xadd.Node.Branch;
import org.orthant.internal.xadd.Node.Leaf;
import org.orthant.internal.xadd.Pruning;
import org.orthant.internal.xadd.Substitution;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;

/**
 * An immutable piecewise polynomial function: a graph whose inner nodes test a boolean or an
 * inequality, and whose leaves are polynomials or infinite. All arithmetic is exact, and so is the
 * difference between {@code <} and {@code <=}.
 *
 * <p>Infinity marks where a minimisation is infeasible, so infinity plus minus infinity is
 * infinity. Zero times infinity is zero. As a condition, a diagram is true wherever it is not zero.
 *
 * <p>Operands must come from the same {@link Diagrams}. Any operation may throw {@link
 * LimitException}. Two diagrams are equal if they have the same nodes, which equal functions need
 * not.
 */
public final class Diagram {
  /** The most nodes of a tree that {@link #toString} spells out. */
  private static final int SPELLED_OUT = 63;

  final Diagrams family;

  /** Null until it is needed, for an elimination that a further one is likely to supersede. */
  private volatile @Nullable Node root;

  /** How the diagram came about, if that is the better start for a further elimination. */
  final Extremum.@Nullable Origin origin;

  Diagram(Diagrams family, @Nullable Node root, Extremum.@Nullable Origin origin) {
    this.family = family;
    this.root = root;
    this.origin = origin;
  }

  Node root() {
    Node known = root;
    if (known == null) {
      known = Objects.requireNonNull(origin).evaluate(family);
      root = known;
    }
    return known;
  }

  /** Returns the family, which makes operands for this diagram. */
  public Diagrams family() {
    return family;
  }

  /** Returns the sum. */
  public Diagram plus(Diagram other) {
    return family.build(calculus -> calculus.plus(root(), rootOf(other)));
  }

  /** Returns the difference. */
  public Diagram minus(Diagram other) {
    return plus(other.negate());
  }

  /** Returns the product. */
  public Diagram times(Diagram other) {
    return family.build(calculus -> calculus.times(root(), rootOf(other)));
  }

  /** Returns the negative. */
  public Diagram negate() {
    return family.build(calculus -> calculus.negate(root()));
  }

  /** Returns the pointwise minimum of the two, or casemin. */
  public Diagram min(Diagram other) {
    return family.build(calculus -> calculus.min(root(), rootOf(other)));
  }

  /** Returns the pointwise maximum of the two, or casemax. */
  public Diagram max(Diagram other) {
    return family.build(calculus -> calculus.max(root(), rootOf(other)));
  }

  /** Returns 1 where this is at least the other, else 0. */
  public Diagram atLeast(Diagram other) {
    return family.build(calculus -> calculus.atLeast(root(), rootOf(other)));
  }

  /** Returns 1 where this is zero, else 0. */
  public Diagram not() {
    return family.build(calculus -> calculus.ifNonzero(root(), Leaf.ZERO, Leaf.ONE));
  }

  /** Returns the first where this condition is true, and the second elsewhere. */
  public Diagram choose(Diagram ifTrue, Diagram ifFalse) {
    return family.build(calculus -> calculus.ifNonzero(root(), rootOf(ifTrue), rootOf(ifFalse)));
  }

  /** Returns this where all conditions are true and infinity elsewhere, ready to be minimised. */
  public Diagram where(Diagram... conditions) {
    Diagram infinity = family.constant(Double.POSITIVE_INFINITY);
    Diagram result = this;
    for (int k = conditions.length - 1; k >= 0; k--) {
      result = conditions[k].choose(result, infinity);
    }
    return result;
  }

  /** Returns this with a boolean fixed. */
  public Diagram restrict(String name, boolean value) {
    int flag = variable(name, true);
    return family.build(calculus -> calculus.restrict(root(), flag, value));
  }

  /** Replaces variables by diagrams, all at once. A boolean is replaced by a condition. */
  public Diagram substitute(Map<String, Diagram> replacements) {
    Map<Integer, Node> nodes = new HashMap<>();
    replacements.forEach((name, diagram) -> nodes.put(variable(name), rootOf(diagram)));
    return family.build(calculus -> Substitution.apply(calculus, root(), nodes));
  }

  /**
   * Returns the same function without the paths that no point follows and without tests that are
   * found to change nothing. Eliminations and integrals prune by themselves; arithmetic does not.
   */
  public Diagram prune() {
    return family.build(calculus -> Pruning.prune(calculus, root(), List.of()));
  }

  /**
   * Returns the infimum over some real or boolean variables, as a function of the others. Each real
   * one must occur in no higher power, and must have a constant coefficient in every test. This
   * covers linear diagrams, and multilinear ones whose blocks of variables share no test.
   *
   * <p>It is quickest to name a whole block at once. While a bilinear block is only partly gone,
   * the result may have bilinear tests and be large, so a chain of such steps is built only when
   * used.
   *
   * @throws InputException if a variable is unknown or does not occur linearly
   */
  public Diagram minimize(String... names) {
    return new Extremum(this, variables(names), 1).value();
  }

  /** Returns the supremum, as {@link #minimize} returns the infimum. */
  public Diagram maximize(String... names) {
    return new Extremum(this, variables(names), -1).value();
  }

  /**
   * Returns, for each variable, its value at the infimum as a function of the variables that
   * remain. Where the infimum is only approached, this is the point approached. Where it is
   * infinite, so is the result.
   */
  public Map<String, Diagram> argMin(String... names) {
    return new Extremum(this, variables(names), 1).arguments();
  }

  /** Returns the values at the supremum, as {@link #argMin} does for the infimum. */
  public Map<String, Diagram> argMax(String... names) {
    return new Extremum(this, variables(names), -1).arguments();
  }

  /** Returns the infimum over all variables, under the terms of {@link #minimize}. */
  public Optimum minimum() {
    return new Extremum(this, root().variables(), 1).optimum();
  }

  /** Returns the supremum over all variables, under the terms of {@link #minimize}. */
  public Optimum maximum() {
    return new Extremum(this, root().variables(), -1).optimum();
  }

  /** Returns the sum over both values of a boolean. */
  public Diagram sumOut(String name) {
    return restrict(name, true).plus(restrict(name, false));
  }

  /**
   * Returns the integral over the whole range of a real variable.
   *
   * @throws InputException unless the diagram is zero outside a bounded range, and the variable has
   *     a constant coefficient in every test
   */
  public Diagram integrate(String name) {
    int variable = variable(name, false);
    return family.build(calculus -> Integration.over(calculus, root(), variable));
  }

  /** Returns the integral between limits that lack the variable, and zero where they cross. */
  public Diagram integrate(String name, Diagram from, Diagram to) {
    int number = variable(name, false);
    if (rootOf(from).variables().get(number) || rootOf(to).variables().get(number)) {
      throw new InputException("the limits of an integral over " + name + " cannot depend on it");
    }
    Diagram variable = family.variable(name);
    return variable.atLeast(from).times(to.atLeast(variable)).times(this).integrate(name);
  }

  /** Returns the partial derivative of each piece. Jumps add nothing, and infinite pieces stay. */
  public Diagram derivative(String name) {
    int variable = variable(name, false);
    return family.build(
        calculus ->
            calculus.mapLeaves(
                root(),
                leaf -> leaf.isFinite() ? Leaf.of(leaf.value().derivative(variable)) : leaf));
  }

  /**
   * Returns the value at a point: a {@link Rational}, or an infinite {@link Double}. A boolean is
   * true unless its value is zero.
   *
   * @throws InputException if a variable that is needed has no finite value
   */
  public Number evaluate(Map<String, ? extends Number> point) {
    Leaf leaf = root().leafAt(variable -> coordinate(point, variable));
    return leaf.isFinite()
        ? leaf.value().evaluate(variable -> coordinate(point, variable))
        : (Number) (leaf.infinity() * Double.POSITIVE_INFINITY);
  }

  private Rational coordinate(Map<String, ? extends Number> point, int variable) {
    Number value = point.get(family.forest.name(variable));
    if (value == null) {
      throw new InputException("there is no value for " + family.forest.name(variable));
    }
    return Diagrams.exact(value);
  }

  /** Returns the names of the variables that occur, real and boolean. */
  public SortedSet<String> variables() {
    SortedSet<String> names = new TreeSet<>();
    root().variables().stream().forEach(variable -> names.add(family.forest.name(variable)));
    return Collections.unmodifiableSortedSet(names);
  }

  /** Returns whether a variable of the family is a boolean. */
  public boolean isBoolean(String name) {
    return family.forest.isBoolean(variable(name));
  }

  /** Returns the number of distinct nodes, leaves included. */
  public int size() {
    return root().bottomUp().size();
  }

  /** Returns whether this is a single polynomial or infinity, with no decision. */
  public boolean isLeaf() {
    return root() instanceof Leaf;
  }

  /** Returns the text of the first decision, or of the leaf, in a form that can be parsed. */
  public String label() {
    return text(Dialect.JAVA).label(root());
  }

  /** Returns what remains if the first decision is true. A leaf has no branches, and throws. */
  public Diagram high() {
    return new Diagram(family, branch().high(), null);
  }

  /** Returns what remains if the first decision is false. A leaf has no branches, and throws. */
  public Diagram low() {
    return new Diagram(family, branch().low(), null);
  }

  private Branch branch() {
    if (root() instanceof Branch branch) {
      return branch;
    }
    throw new IllegalStateException("a leaf has no branches");
  }

  /** Returns the text. A tree repeats shared nodes, and each copy counts against the size limit. */
  public String toText(Dialect dialect) {
    return switch (dialect) {
      case DAG -> text(dialect).table(root());
      case GRAPHVIZ -> text(dialect).drawing(root());
      case JAVA, XADDPY -> {
        if (DiagramText.treeSize(root()) > family.options.sizeLimit()) {
          throw new LimitException(
              "as a tree the diagram has more than %d nodes; use the dialect dag"
                  .formatted(family.options.sizeLimit()));
        }
        yield text(dialect).tree(root(), WorkMeter.of(family.options));
      }
    };
  }

  private DiagramText text(Dialect dialect) {
    return new DiagramText(family.forest::name, dialect == Dialect.XADDPY);
  }

  /** Writes {@link #toText} to a file, which is replaced whole or not at all. */
  public void write(Path file, Dialect dialect) {
    String text = toText(dialect);
    AtomicFile.writeText(file, out -> out.write(text));
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Diagram other
        && family.equals(other.family)
        && root().equals(other.root());
  }

  @Override
  public int hashCode() {
    return root().hashCode();
  }

  /** Returns a small diagram as a tree on one line, and a summary of a large one. */
  @Override
  public String toString() {
    if (DiagramText.treeSize(root()) > SPELLED_OUT) {
      return "a diagram of " + size() + " nodes";
    }
    return isLeaf() ? label() : text(Dialect.JAVA).line(root());
  }

  private Node rootOf(Diagram other) {
    if (!other.family.equals(family)) {
      throw new IllegalArgumentException("the diagrams come from different families");
    }
    return other.root();
  }

  private BitSet variables(String... names) {
    BitSet variables = new BitSet();
    for (String name : names) {
      variables.set(variable(name));
    }
    return variables;
  }

  private int variable(String name) {
    int variable = family.forest.find(name);
    if (variable < 0) {
      throw new InputException("there is no variable " + name);
    }
    return variable;
  }

  private int variable(String name, boolean isBoolean) {
    if (isBoolean(name) != isBoolean) {
      throw new InputException(name + (isBoolean ? " is not a boolean" : " is a boolean"));
    }
    return variable(name);
  }
}
