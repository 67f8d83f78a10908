package org.orthant.internal.bilinear.symbolic;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.bilinear.block.MixedRegion;
import org.orthant.internal.bilinear.block.SolveContext;
import org.orthant.internal.bilinear.block.SymbolicElimination;
import org.orthant.internal.bilinear.form.Component;
import org.orthant.internal.bilinear.form.LinkingBinaries;
import org.orthant.internal.bilinear.form.Program;
import org.orthant.internal.bilinear.form.VariableBlock;
import org.orthant.internal.polyhedra.Partition;
import org.orthant.internal.polyhedra.Polyhedra;
import org.orthant.internal.run.Run;
import org.orthant.internal.xadd.Calculus;
import org.orthant.internal.xadd.Case;
import org.orthant.internal.xadd.DiagramText;
import org.orthant.internal.xadd.Forest;
import org.orthant.internal.xadd.MinimizeOut;
import org.orthant.internal.xadd.Node;
import org.orthant.internal.xadd.Node.Leaf;
import org.orthant.internal.xadd.Pruning;
import org.orthant.model.Model;
import org.orthant.model.Sense;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.xadd.Diagram;
import org.orthant.xadd.Diagrams;

/**
 * What is left of a bilinear minimisation after one side is eliminated: a linear function plus a
 * sum of diagrams, over the kept variables and the {@link LinkingBinaries} of the other side as
 * booleans.
 */
public final class EliminatedSide {
  final SolveContext context;
  public final List<VariableBlock> kept = new ArrayList<>();
  final BitSet keptVariables = new BitSet();
  final BitSet links = new BitSet();
  final Polynomial linear;
  final List<Node> factors = new ArrayList<>();

  private final Calculus calculus;

  public EliminatedSide(Model model, Run run) {
    if (model.isQuantified()) {
      throw new InputException(model.name() + " is a game and not a bilinear program");
    }
    Program program = Program.of(model, run);
    context = new SolveContext(program, run, true);
    Map<VariableBlock, BitSet> eliminated = chooseSides(model, program);
    Forest forest = new Forest();
    for (int v = 0; v < program.names().size(); v++) {
      forest.variable("#" + v, links.get(v));
    }
    calculus = new Calculus(forest, context.meter());
    links.stream().forEach(calculus::reserve);
    domain(keptVariables).forEach(calculus::reserve);
    linear = program.objective().filter(term -> term.degreeIn(keptVariables::get) == term.degree());
    eliminated.forEach((block, own) -> addFactors(block, own, block.termsOf(program.objective())));
    context.meter().reportTo(run);
  }

  /** Notes the kept blocks, and returns the others with their links. */
  private Map<VariableBlock, BitSet> chooseSides(Model model, Program program) {
    Map<VariableBlock, BitSet> eliminated = new LinkedHashMap<>();
    for (Component component : Component.split(program.blocks(), program.objective())) {
      if (component.sides().size() > 2) {
        throw new InputException(
            model.name() + " has more than two sides, so eliminating one leaves it nonlinear");
      }
      BitSet side = component.keptSide();
      for (int k = 0; k < component.blocks().size(); k++) {
        VariableBlock block = component.blocks().get(k);
        if (side.get(k) && !block.variables().isEmpty()) {
          kept.add(block);
          keptVariables.or(block.variables());
        } else {
          BitSet own = LinkingBinaries.of(block);
          eliminated.put(block, own);
          links.or(own);
        }
      }
    }
    return eliminated;
  }

  /** Returns the constraints of the kept blocks that have one of some variables. */
  List<Constraint> domain(BitSet variables) {
    return kept.stream()
        .filter(block -> block.variables().intersects(variables))
        .flatMap(block -> block.constraints().stream())
        .toList();
  }

  /** Adds one diagram for each part that the links leave, and one for the links' own rows. */
  private void addFactors(VariableBlock block, BitSet own, Polynomial terms) {
    BitSet rest = (BitSet) block.variables().clone();
    rest.andNot(own);
    Partition partition = new Partition(rest);
    block.scopes().forEach(partition::join);
    for (BitSet part : partition.parts()) {
      addFactor(
          block,
          part,
          own,
          scope -> scope.intersects(part),
          terms.filter(t -> t.degreeIn(part::get) > 0));
    }
    if (!own.isEmpty() || rest.isEmpty()) {
      Polynomial ofLinks = terms.filter(term -> term.degreeIn(own::get) > 0);
      addFactor(block, new BitSet(), own, scope -> !scope.intersects(rest), ofLinks);
    }
  }

  private void addFactor(
      VariableBlock block, BitSet part, BitSet own, Predicate<BitSet> belongs, Polynomial terms) {
    BitSet integers = (BitSet) block.integers().clone();
    integers.and(part);
    VariableBlock rows =
        new VariableBlock(
            part,
            integers,
            block.constraints().stream().filter(c -> belongs.test(c.form().variables())).toList(),
            block.indicators().stream().filter(rule -> belongs.test(rule.variables())).toList());
    BitSet adjacent = terms.variables();
    rows.scopes().forEach(adjacent::or);
    adjacent.and(own);
    Node factor = conditioned(rows, terms, adjacent);
    if (!factor.equals(Leaf.ZERO)) {
      factors.add(factor);
    }
  }

  /** Recurses once for each link, of which there are few. */
  private Node conditioned(VariableBlock block, Polynomial terms, BitSet open) {
    int link = open.nextSetBit(0);
    if (link >= 0) {
      BitSet others = (BitSet) open.clone();
      others.clear(link);
      Map<Integer, Rational> on = Map.of(link, Rational.ONE);
      Map<Integer, Rational> off = Map.of(link, Rational.ZERO);
      return calculus.ifFlag(
          link,
          conditioned(block.given(on), terms.given(on), others),
          conditioned(block.given(off), terms.given(off), others));
    }
    MixedRegion region = context.region(block);
    List<Case> cases = new ArrayList<>();
    for (Case one :
        region == null ? List.<Case>of() : SymbolicElimination.cases(region, terms, context)) {
      cases.add(
          new Case(one.conditions(), new Leaf(one.leaf().value(), one.leaf().infinity(), null)));
    }
    return new MinimizeOut(calculus, new BitSet(), domain(terms.variables())).caseMin(cases);
  }

  /** Adds everything up, minimises out the links, and hands the result to a public family. */
  public Diagram toDiagram(Sense sense) {
    List<Constraint> domain = domain(keptVariables);
    Node sum = calculus.leaf(linear);
    for (Node factor : factors) {
      boolean single = sum instanceof Leaf || factor instanceof Leaf;
      sum = calculus.plus(sum, factor);
      sum = single ? sum : Pruning.prune(calculus, sum, domain);
    }
    sum = links.isEmpty() ? sum : new MinimizeOut(calculus, links, domain).minimum(sum);
    List<Constraint> needed = Polyhedra.irredundant(domain, context.meter());
    sum = needed == null ? Leaf.INFINITY : calculus.ifAll(needed, sum, Leaf.INFINITY);
    return published(sense == Sense.MINIMIZE ? sum : calculus.negate(sum));
  }

  /** A diagram's public face can only be made in its own package, which takes it as text. */
  private Diagram published(Node root) {
    String table = new DiagramText(context::name, false).table(root);
    Diagrams family = new Diagrams(context.run().options());
    keptVariables.stream().forEach(variable -> family.variable(context.name(variable)));
    return family.parse(table);
  }
}
