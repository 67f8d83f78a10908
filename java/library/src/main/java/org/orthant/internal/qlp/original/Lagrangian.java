package org.orthant.internal.qlp.original;

import java.util.Arrays;
import java.util.List;

/**
 * The lower bound that any multipliers y of an LP's rows give: the minimum of {@code c'x - y'(Ax -
 * s)} over the bounds of the columns x and of the activities s, less what rounding may have added
 * (Neumaier and Shcherbina, Safe Bounds in Linear and Mixed-Integer Linear Programming). The LP's
 * columns are copies of a model's.
 */
final class Lagrangian {
  /** The share of its terms up to which a reduced cost that faces no bound counts as zero. */
  static final double PRECISION = 1e-9;

  /** The share of an optimum by which the bound from its multipliers may fall short of it. */
  private static final double SHORTFALL = 2e-9;

  private final StagedModel staged;
  private double[] reduced = new double[16];
  private double[] sizes = new double[16];
  private double sum;
  private double size;

  Lagrangian(StagedModel staged) {
    this.staged = staged;
  }

  /** Returns by how much a bound may differ from an optimum and still confirm it. */
  static double shortfall(double optimum) {
    return SHORTFALL * Math.max(1, Math.abs(optimum));
  }

  /** Adds a constant, which was summed from numbers of this total size. */
  void addConstant(double constant, double sizeOfParts) {
    sum += constant;
    size += sizeOfParts;
  }

  /** Adds to a column's reduced cost. */
  void addTerm(int column, double coefficient) {
    if (column >= reduced.length) {
      reduced = Arrays.copyOf(reduced, 2 * column);
      sizes = Arrays.copyOf(sizes, 2 * column);
    }
    reduced[column] += coefficient;
    sizes[column] += Math.abs(coefficient);
  }

  /**
   * Returns the bound. A reduced cost that is zero to {@link #PRECISION} is taken to be zero if the
   * bound that it faces is infinite, and one that is zero to rounding always is.
   *
   * @param originals the model's column of each of the LP's, or -1 for a free column
   * @param hasCosts false for a proof of infeasibility, which must be positive by a clear margin
   */
  double least(List<Integer> originals, boolean hasCosts) {
    double least = sum;
    double total = size;
    for (int v = 0; v < Math.min(reduced.length, originals.size()); v++) {
      int j = originals.get(v);
      double bound =
          j >= 0
              ? staged.bound(j, reduced[v] < 0)
              : Math.copySign(Double.POSITIVE_INFINITY, -reduced[v]);
      double share = Double.isFinite(bound) ? StagedModel.ROUNDING : PRECISION;
      double floor = Double.isFinite(bound) ? 0 : staged.leastCost() / 100;
      if (!(Math.abs(reduced[v]) <= share * (sizes[v] + floor))) {
        least += reduced[v] * bound;
        total += Math.abs(reduced[v] * bound);
      }
    }
    return least - (hasCosts ? Math.ulp(4.0) : PRECISION) * total;
  }
}
