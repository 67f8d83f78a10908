package org.orthant.internal.pivot.moves;

import org.orthant.internal.pivot.simplex.Bases;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.Problem;
import org.orthant.internal.pivot.simplex.ScaledModel;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.label.Basis;
import org.orthant.label.LabelOptions.Variant;
import org.orthant.label.Pivot;
import org.orthant.model.Model;

/**
 * The legal moves of one simplex method on one model.
 *
 * <p>The dual simplex method on an LP is the primal method on its dual. So every search, proof and
 * kernel makes primal pivots on {@link #problem}, which is the model under {@link Primal} and its
 * dual LP under {@link Dual}. This class translates between that problem and the model: bases,
 * pivots, values and units.
 */
public abstract sealed class Moves permits Primal, Dual {
  public final ScaledModel scaled;

  /** The LP whose primal pivots are the legal moves. */
  public final Problem problem;

  /** A variable of {@link #problem} is, in the model's units, its value times this. */
  public final double[] unit;

  Moves(ScaledModel scaled, Problem problem, double[] unit) {
    this.scaled = scaled;
    this.problem = problem;
    this.unit = unit;
  }

  public static Moves of(Model model, Variant variant) {
    ScaledModel scaled = new ScaledModel(model);
    return variant == Variant.PRIMAL ? new Primal(scaled) : Dual.of(scaled);
  }

  public abstract Variant variant();

  /** Returns the states where phase 1 begins, at which all of the model's rows are basic. */
  public abstract byte[] slackBasis();

  /** Returns a simplex at a user's basis, or throws if no path may start there. */
  public abstract Simplex open(Basis basis);

  /** Returns the pivot that a move is in the model. */
  public abstract Pivot pivot(Move move);

  /** Returns the state of each of the model's variables. */
  public abstract byte[] modelStates(byte[] states);

  /** Returns the scaled value of each of the model's variables, in a new array. */
  public abstract double[] modelValues(Simplex basis);

  /** Returns the scaled reduced cost of each of the model's variables, in a new array. */
  public abstract double[] modelReducedCosts(Simplex basis);

  /** Returns the model's objective. */
  public abstract double objective(Simplex basis);

  /** Returns the length by which the steepest-edge rule divides a variable's gain. */
  public abstract double edgeLength(int v, double[] column, int[] basic);

  public Basis basis(byte[] states) {
    return Bases.toBasis(modelStates(states));
  }

  /** Returns whether a basis has this objective in the model, as nearly as rounding can tell. */
  public boolean attains(Simplex basis, double objective) {
    return scaled.isNear(objective(basis), basis, objective);
  }

  /** Returns what the objective gains per unit of a variable, in the model's units. */
  public double gain(Simplex basis, int v) {
    return basis.gain(v) * scaled.costUnit / unit[v];
  }

  /** Returns the Euclidean norm, in the model's units, of a variable's tableau column. */
  public double norm(int v, double[] column, int[] basic) {
    double sum = 0;
    for (int i = 0; i < column.length; i++) {
      double entry = column[i] * unit[basic[i]];
      sum += entry * entry;
    }
    return Math.sqrt(sum) / unit[v];
  }
}
