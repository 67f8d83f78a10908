package org.orthant.internal.qip.form;

import java.math.BigInteger;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.orthant.internal.number.Euclid;
import org.orthant.internal.qip.tuning.QipTuning;
import org.orthant.internal.quantified.Inequality;
import org.orthant.number.Rational;

/**
 * Finds a grid on which the continuous columns of the last block always have an optimum, so that
 * they can be played as integers. There is one if each row holds at most two of them, with
 * coefficients of one size: differences form a totally unimodular matrix, and sums at worst halve
 * the step (Hochbaum, Megiddo, Naor and Tamir, "Tight bounds and 2-approximation algorithms for
 * integer programs with two variables per inequality").
 */
final class Grid {

  private BigInteger denominator = BigInteger.ONE;
  private boolean halved;

  private Grid() {}

  /** Returns the step of the grid, given that every other column is a whole number. */
  static Optional<Rational> step(BitSet continuous, Bounds bounds, List<Inequality> rows) {
    Grid grid = new Grid();
    for (int j = continuous.nextSetBit(0); j >= 0; j = continuous.nextSetBit(j + 1)) {
      Rational lower = bounds.lower(j);
      Rational upper = bounds.upper(j);
      if (lower == null || upper == null || !grid.covers(lower) || !grid.covers(upper)) {
        return Optional.empty();
      }
    }
    for (Inequality row : rows) {
      if (!grid.covers(row, continuous)) {
        return Optional.empty();
      }
    }
    return Optional.of(
        Rational.of(BigInteger.ONE, grid.denominator.shiftLeft(grid.halved ? 1 : 0)));
  }

  private boolean covers(Inequality row, BitSet continuous) {
    Rational first = Rational.ZERO;
    int count = 0;
    for (int k = 0; k < row.size(); k++) {
      if (continuous.get(row.column(k))) {
        Rational coefficient = row.coefficient(k);
        if (++count == 1) {
          first = coefficient;
        } else if (count > 2 || !coefficient.abs().equals(first.abs())) {
          return false;
        } else {
          halved |= coefficient.equals(first);
        }
      }
    }
    for (int k = 0; k < row.size() && count > 0; k++) {
      if (!covers(row.coefficient(k).divide(first))) {
        return false;
      }
    }
    return count == 0 || covers(row.limit().divide(first));
  }

  private boolean covers(Rational value) {
    denominator = Euclid.lcm(denominator, value.denominator());
    return denominator.compareTo(QipTuning.FINEST_GRID) <= 0;
  }
}
