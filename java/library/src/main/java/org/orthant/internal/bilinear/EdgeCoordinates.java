package org.orthant.internal.bilinear;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.bilinear.block.SolveContext;
import org.orthant.internal.bilinear.form.BilinearTuning;
import org.orthant.internal.bilinear.form.Program;
import org.orthant.internal.bilinear.form.VariableBlock;
import org.orthant.internal.polyhedra.ExactDictionary;
import org.orthant.internal.polyhedra.Polyhedra;
import org.orthant.number.Rational;

/**
 * Splits a block that is a Cartesian product of smaller polyhedra in disguise, because a linear
 * change of variables has mixed its factors.
 *
 * <p>At any vertex of a product, each edge moves in one factor only. So if the distances along
 * those edges are taken as the new variables, the rows fall into groups with no variable in common.
 * The test is exact, and finds nothing once the data have been rounded.
 */
final class EdgeCoordinates {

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
        && (long) count * block.constraints().size() <= BilinearTuning.MOST_SPLIT_ENTRIES
        && block.bounds().size() < count;
  }

  private List<VariableBlock> split(VariableBlock block, SolveContext context) {
    int[] variables = block.variables().stream().toArray();
    List<Constraint> rows = Polyhedra.tidy(block.constraints());
    ExactDictionary vertex = ExactDictionary.spaceOf(block.variables(), context.meter()).and(rows);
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
      context.meter().spend(200L * variables.length * row.form().size());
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
      context.meter().spend(200L * terms.size() + objective.size());
      sum.add(terms);
    }
    objective = sum.build();
    return parts;
  }
}
