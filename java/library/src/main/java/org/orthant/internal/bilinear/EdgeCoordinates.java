package org.orthant.internal.bilinear;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.bilinear.block.SolveContext;
import org.orthant.internal.bilinear.form.Program;
import org.orthant.internal.bilinear.form.VariableBlock;
import org.orthant.internal.polyhedra.ExactDictionary;
import org.orthant.internal.polyhedra.Polyhedra;
import org.orthant.number.Rational;

/**
 * Splits the blocks that are products of polyhedra in other coordinates. Seen along the edges at
 * any vertex, the rows of such a block fall into groups with no variable in common: the components
 * of their matroid.
 */
final class EdgeCoordinates {
  /** The test needs a dense dictionary. */
  private static final long MOST_ENTRIES = 40_000;

  private final List<VariableBlock> blocks = new ArrayList<>();
  private final Map<Integer, Polynomial> formOf = new HashMap<>();
  private Polynomial objective;

  EdgeCoordinates(Program program, SolveContext context) {
    objective = program.objective();
    for (VariableBlock block : program.blocks()) {
      blocks.addAll(isCandidate(block) ? split(block, context) : List.of(block));
    }
  }

  List<VariableBlock> blocks() {
    return blocks;
  }

  Polynomial objective() {
    return objective;
  }

  /** Returns the value of an original variable. */
  Rational valueOf(int variable, Map<Integer, Rational> point) {
    return formOf
        .getOrDefault(variable, Polynomial.variable(variable))
        .evaluate(other -> point.getOrDefault(other, Rational.ZERO));
  }

  /** Where every variable has a bound, the coordinates are those of a vertex already. */
  private static boolean isCandidate(VariableBlock block) {
    int count = block.variables().cardinality();
    return block.integers().isEmpty()
        && count > 1
        && (long) count * block.constraints().size() <= MOST_ENTRIES
        && block.bounds().size() < count;
  }

  private List<VariableBlock> split(VariableBlock block, SolveContext context) {
    int[] variables = block.variables().stream().toArray();
    List<Constraint> rows = Polyhedra.tidy(block.constraints());
    List<Polynomial> space = block.variables().stream().mapToObj(Polynomial::variable).toList();
    ExactDictionary vertex = new ExactDictionary(space, context.effort()).and(rows);
    if (vertex == null) {
      return List.of(block);
    }
    List<Polynomial> forms = Polyhedra.alongEdges(vertex, variables, context::freshVariable);
    Map<Integer, Polynomial> change = new HashMap<>();
    BitSet coordinates = new BitSet();
    for (int k = 0; k < variables.length; k++) {
      change.put(variables[k], forms.get(k));
      coordinates.or(forms.get(k).variables());
    }
    List<Constraint> changed = new ArrayList<>();
    for (Constraint row : rows) {
      context.effort().spend(200L * variables.length * row.form().size());
      changed.add(Constraint.of(row.form().substitute(change::get), row.relation()));
    }
    List<VariableBlock> parts =
        new VariableBlock(coordinates, new BitSet(), changed, List.of()).split();
    if (parts.size() < 2) {
      return List.of(block);
    }
    formOf.putAll(change);
    Polynomial.Sum sum = new Polynomial.Sum();
    sum.add(objective.filter(term -> term.degreeIn(change::containsKey) == 0));
    for (int k = 0; k < variables.length; k++) {
      Polynomial terms = objective.derivative(variables[k]).times(forms.get(k));
      context.effort().spend(200L * terms.size() + objective.size());
      sum.add(terms);
    }
    objective = sum.build();
    return parts;
  }
}
