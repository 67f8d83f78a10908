package org.orthant.internal.bilinear.block;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.bilinear.form.VariableBlock;
import org.orthant.internal.bilinear.form.Vector;
import org.orthant.internal.polyhedra.ExactDictionary;
import org.orthant.internal.xadd.Case;
import org.orthant.internal.xadd.CaseElimination;
import org.orthant.internal.xadd.Choice;
import org.orthant.internal.xadd.Node.Leaf;
import org.orthant.number.Rational;

/**
 * Eliminates a block from its terms of the objective. In case form, the block has one partition for
 * each feasible assignment of its integers (equation 17 of Jeong, Sanner and Kumar), and {@link
 * CaseElimination} takes the continuous variables out of each.
 */
public final class SymbolicElimination {
  private SymbolicElimination() {}

  /** Returns cases on the other variables whose casemin is the minimum over the block. */
  public static List<Case> cases(MixedRegion region, Polynomial terms, SolveContext context) {
    VariableBlock block = region.description();
    List<Case> cases = new ArrayList<>();
    for (Assignments assignments = region.assignments(); !assignments.isFinished(); ) {
      ExactDictionary feasible = assignments.step();
      if (feasible != null) {
        Map<Integer, Rational> values = new HashMap<>();
        Map<Integer, Polynomial> chosen = new HashMap<>();
        block.integers().stream().forEach(v -> values.put(v, feasible.value(v)));
        values.forEach((variable, value) -> chosen.put(variable, Polynomial.of(value)));
        VariableBlock rest = block.given(values);
        Leaf leaf = new Leaf(terms.given(values), 0, new Choice(chosen, true));
        Case partition = new Case(rest.constraints(), leaf);
        for (Case result :
            CaseElimination.run(partition, rest.variables(), context::name, context.meter())) {
          context.meter().countNode();
          cases.add(result);
        }
      }
    }
    return cases;
  }

  /** Returns the point behind each finite case, and the ray behind each infinite one. */
  static List<Vector> leaves(MixedRegion region, Polynomial terms, SolveContext context) {
    List<Vector> vectors = new ArrayList<>();
    for (Case one : cases(region, terms, context)) {
      Choice choice = Objects.requireNonNull(one.leaf().choice());
      Rational[] coordinates = new Rational[region.variables().length];
      for (int k = 0; k < coordinates.length; k++) {
        coordinates[k] = choice.of(region.variables()[k]).constant();
      }
      vectors.add(new Vector(coordinates, !one.leaf().isFinite()));
    }
    if (vectors.stream().allMatch(Vector::isRay)) {
      vectors.add(new Vector(region.somePoint(), false));
    }
    return vectors;
  }
}
