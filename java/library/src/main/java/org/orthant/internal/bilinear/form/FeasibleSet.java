package org.orthant.internal.bilinear.form;

import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.polyhedra.Generator;
import org.orthant.number.Rational;

/**
 * The solutions of one block, of which there is at least one, as a search sees them: it can
 * minimise a linear cost over them, bound that minimum quickly, and list their vertices and rays.
 * The entries of every point and cost are in the order of {@link #variables}.
 */
public interface FeasibleSet {
  /**
   * The share of its terms' sizes by which a sum of products in doubles is taken to be in doubt.
   * That is rigorous for sums of up to 100,000 terms.
   */
  double ROUNDING = 1e-10;

  int[] variables();

  /** Returns one of the points. */
  Rational[] somePoint();

  /** Sets the block's variables in a solution to {@link #somePoint}. */
  default void moveIn(Map<Integer, Rational> solution) {
    for (int k = 0; k < variables().length; k++) {
      solution.put(variables()[k], somePoint()[k]);
    }
  }

  /** Returns a point of least cost, or null if the cost is unbounded below. */
  Rational @Nullable [] minimize(Rational[] cost);

  /**
   * Returns a lower bound on the minimum of any cost within the errors of this one, quickly. One
   * that is above {@code enough} is not improved further.
   */
  double floor(double[] cost, double[] errors, double enough);

  /** Starts a list, which ends in null, of points and rays among which every minimum is found. */
  Supplier<@Nullable Generator> generators();

  /** Returns the length of that list: NaN if unknown, and infinity if it cannot be made. */
  double generatorCount();

  /** Returns a guess at that length, which it may spend some work on improving, or NaN. */
  default double generatorEstimate(long work) {
    return generatorCount();
  }

  /** Returns constraints under which every objective has the same minimum. */
  VariableBlock description();
}
