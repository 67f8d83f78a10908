package org.orthant.xadd;

import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.orthant.internal.xadd.Calculus;
import org.orthant.internal.xadd.Choice;
import org.orthant.internal.xadd.MinimizeOut;
import org.orthant.internal.xadd.Node;
import org.orthant.internal.xadd.Node.Branch;
import org.orthant.internal.xadd.Node.Leaf;
import org.orthant.internal.xadd.Pruning;
import org.orthant.number.Rational;

/**
 * Eliminates variables from a diagram by minimising or maximising over them. A maximum is computed
 * as the negated minimum of the negated diagram, so {@code sign} is 1 for a minimum and -1 for a
 * maximum.
 */
final class Extremum {
  /**
   * An elimination from a source. If it leaves part of a bilinear block behind, its result may have
   * nonlinear tests; the next elimination then starts again from the source, and so meets none.
   */
  record Origin(Node source, BitSet variables, int sign) {
    Node evaluate(Diagrams family) {
      return family.compute(
          calculus -> signed(calculus, eliminator(calculus).minimum(signed(calculus, source))));
    }

    Node choices(Diagrams family) {
      return family.compute(calculus -> eliminator(calculus).argMinimum(signed(calculus, source)));
    }

    /**
     * Returns whether there are products, and a test ties a variable that goes to one that stays.
     */
    boolean splitsBlock() {
      List<Node> nodes = source.bottomUp();
      return nodes.stream().anyMatch(node -> node.form().degree() > 1)
          && nodes.stream()
              .filter(Branch.class::isInstance)
              .map(node -> node.form().variables())
              .anyMatch(
                  used -> used.intersects(variables) && !used.stream().allMatch(variables::get));
    }

    private MinimizeOut eliminator(Calculus calculus) {
      return new MinimizeOut(calculus, variables, List.of());
    }

    private Node signed(Calculus calculus, Node node) {
      return sign > 0 ? node : calculus.negate(node);
    }
  }

  private final Diagrams family;
  private final BitSet asked;
  private final Origin whole;
  private final boolean continued;

  Extremum(Diagram diagram, BitSet variables, int sign) {
    this.family = diagram.family;
    this.asked = variables;
    Origin earlier = diagram.origin;
    this.continued = earlier != null && earlier.sign() == sign;
    if (earlier == null || !continued) {
      this.whole = new Origin(diagram.root(), variables, sign);
    } else {
      BitSet all = (BitSet) variables.clone();
      all.or(earlier.variables());
      this.whole = new Origin(earlier.source(), all, sign);
    }
  }

  Diagram value() {
    boolean partial = whole.splitsBlock();
    return new Diagram(
        family, partial && continued ? null : whole.evaluate(family), partial ? whole : null);
  }

  Map<String, Diagram> arguments() {
    Node chosen = whole.choices(family);
    Map<String, Diagram> arguments = new LinkedHashMap<>();
    for (int variable : asked.stream().toArray()) {
      arguments.put(
          family.forest.name(variable),
          family.build(
              calculus ->
                  Pruning.prune(
                      calculus,
                      calculus.mapLeaves(chosen, leaf -> argument(leaf, variable)),
                      List.of())));
    }
    return Collections.unmodifiableMap(arguments);
  }

  Optimum optimum() {
    Leaf best =
        (Leaf) new Origin(whole.source(), whole.source().variables(), whole.sign()).choices(family);
    Choice choice = best.choice();
    if (!best.isFinite() || choice == null) {
      return new Optimum(
          whole.sign() * best.infinity() * Double.POSITIVE_INFINITY, Map.of(), false);
    }
    Map<String, Rational> point = new LinkedHashMap<>();
    asked.stream().forEach(v -> point.put(family.forest.name(v), choice.of(v).constant()));
    Rational value = best.value().constant().multiply(Rational.of(whole.sign()));
    Leaf there = whole.source().leafAt(v -> choice.of(v).constant());
    boolean attained =
        there.isFinite() && there.value().evaluate(v -> choice.of(v).constant()).equals(value);
    return new Optimum(value, Collections.unmodifiableMap(point), attained);
  }

  private static Leaf argument(Leaf leaf, int variable) {
    Choice choice = leaf.choice();
    return leaf.isFinite() && choice != null ? Leaf.of(choice.of(variable)) : Leaf.INFINITY;
  }
}
