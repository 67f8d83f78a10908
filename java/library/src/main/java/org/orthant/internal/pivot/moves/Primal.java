package org.orthant.internal.pivot.moves;

import org.orthant.internal.pivot.simplex.Bases;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.ScaledModel;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.label.Basis;
import org.orthant.label.LabelOptions.Variant;
import org.orthant.label.Pivot;
import org.orthant.run.InputException;

/** The moves of the primal simplex method, for which the search runs on the scaled model itself. */
final class Primal extends Moves {
  Primal(ScaledModel scaled) {
    super(scaled, scaled.problem, scaled.unit);
  }

  @Override
  public Variant variant() {
    return Variant.PRIMAL;
  }

  @Override
  public byte[] slackBasis() {
    return problem.slackBasis();
  }

  @Override
  public Simplex open(Basis basis) {
    Simplex simplex = Bases.factorise(problem, Bases.toStates(problem, basis));
    int v = simplex.firstInfeasible();
    if (v >= 0) {
      throw new InputException(
          "the start basis is not feasible: it puts %s at %s, outside its bounds"
              .formatted(Bases.name(scaled.model, v), simplex.values[v] * unit[v]));
    }
    return simplex;
  }

  @Override
  public Pivot pivot(Move move) {
    return new Pivot(move.entering(), move.leaving());
  }

  @Override
  public byte[] modelStates(byte[] states) {
    return states.clone();
  }

  @Override
  public double[] modelValues(Simplex basis) {
    return basis.values.clone();
  }

  @Override
  public double[] modelReducedCosts(Simplex basis) {
    return basis.reducedCosts.clone();
  }

  @Override
  public double objective(Simplex basis) {
    return scaled.objective(basis.objective());
  }

  @Override
  public double edgeLength(int v, double[] column, int[] basic) {
    return norm(v, column, basic);
  }
}
