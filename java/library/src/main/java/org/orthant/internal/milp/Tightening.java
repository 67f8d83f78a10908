package org.orthant.internal.milp;

import java.util.Arrays;
import java.util.BitSet;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;

/**
 * Shrinks big-M coefficients and drops loose sides, exactly (Savelsbergh, "Preprocessing and
 * probing techniques for mixed integer programming problems"). If x is at most 40, then {@code x <=
 * 1e9 z} allows the same whole z as {@code x <= 40 z}, and no tolerance can pass for a z of zero.
 * The bounds that this needs come from the rows, and from the costs.
 */
final class Tightening {
  /** Each round's bounds and coefficients feed the next. Later rounds than these find little. */
  private static final int ROUNDS = 3;

  private final ExactMilp milp;
  private final Domain domain;

  private Tightening(ExactMilp milp) {
    this.milp = milp;
    this.domain = milp.domain;
  }

  /** Rewrites a program, and returns false if it proves to be infeasible. */
  static boolean apply(ExactMilp milp, Run run) {
    Tightening tightening = new Tightening(milp);
    Propagation propagation = new Propagation(milp, run);
    for (int round = 0; round < ROUNDS; round++) {
      if (!propagation.narrow(milp.domain)) {
        return false;
      }
      tightening.boundByCost(1);
      tightening.boundByCost(-1);
      for (MilpRow row : milp.rows) {
        run.throwIfStopped();
        tightening.moveFixedTerms(row);
        tightening.dropLooseSide(row, 1);
        tightening.dropLooseSide(row, -1);
        tightening.shrinkCoefficients(row);
      }
    }
    milp.rows.removeIf(row -> row.lower == null && row.upper == null);
    return true;
  }

  /**
   * A column whose cost does not draw it in a direction need go no further that way than the point
   * from which every row that pushes it holds, whatever the other columns are. All columns can be
   * pulled back at once, since they stay within the bounds that the argument used.
   */
  private void boundByCost(int direction) {
    Rational[] enough = new Rational[milp.columnCount()];
    Arrays.setAll(enough, j -> domain.bound(j, -direction));
    BitSet unlimited = new BitSet();
    for (MilpRow row : milp.rows) {
      if (row.condition != null) {
        unlimited.set(row.condition.column());
      }
      for (int end = -1; end <= 1; end += 2) {
        Rational side = row.side(end);
        if (side == null) {
          continue;
        }
        MilpRow.Reach reach = row.reach(end, domain);
        for (int k = 0; k < row.size(); k++) {
          int j = row.columns[k];
          if (row.coefficients[k].signum() * end == -direction) {
            Rational rest = reach.without(row.reachOf(k, end, domain));
            if (rest == null) {
              unlimited.set(j);
            } else {
              Rational needed = side.subtract(rest).divide(row.coefficients[k]);
              boolean further = enough[j] == null || direction * needed.compareTo(enough[j]) > 0;
              enough[j] = further ? needed : enough[j];
            }
          }
        }
      }
    }
    for (int j = 0; j < enough.length; j++) {
      boolean drawn = direction * milp.cost(j).signum() < 0;
      if (enough[j] != null && !drawn && !unlimited.get(j) && !milp.isSemicontinuous(j)) {
        Rational bound = milp.inwards(j, -direction, enough[j]);
        domain.narrow(j, direction, Propagation.shortened(bound, direction));
      }
    }
  }

  private void moveFixedTerms(MilpRow row) {
    for (int k = 0; k < row.size(); k++) {
      int j = row.columns[k];
      Rational value = domain.isFixed(j) && !milp.isSemicontinuous(j) ? domain.lower(j) : null;
      if (value != null) {
        replace(row, k, Rational.ZERO, value);
      }
    }
  }

  private void dropLooseSide(MilpRow row, int direction) {
    Rational side = row.side(direction);
    if (side != null && !holdsGap(row)) {
      MilpRow.Reach reach = row.reach(direction, domain);
      if (reach.infinite() == 0 && direction * reach.finite().compareTo(side) <= 0) {
        row.setSide(direction, null);
      }
    }
  }

  /**
   * Let a row with one side exceed it by at most e. If an integer's coefficient is larger than e,
   * one step from its worst bound already satisfies the row, and so would a coefficient of size e.
   */
  private void shrinkCoefficients(MilpRow row) {
    int direction = row.lower == null ? 1 : -1;
    Rational side = row.side(direction);
    if (side == null || row.side(-direction) != null || holdsGap(row)) {
      return;
    }
    MilpRow.Reach reach = row.reach(direction, domain);
    Rational excess = reach.finite().subtract(side).abs();
    for (int k = 0; k < row.size() && reach.infinite() == 0; k++) {
      Rational a = row.coefficients[k];
      Rational worst = domain.bound(row.columns[k], direction * a.signum());
      if (worst != null && milp.integer.get(row.columns[k]) && a.abs().compareTo(excess) > 0) {
        replace(row, k, a.signum() > 0 ? excess : excess.negate(), worst);
      }
    }
  }

  /**
   * A semicontinuous column keeps its own bounds in a model, so no row may rely on narrower ones.
   */
  private boolean holdsGap(MilpRow row) {
    for (int column : row.columns) {
      if (milp.isSemicontinuous(column)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Changes a coefficient, and the sides so that the row says the same at one value of its column.
   */
  private static void replace(MilpRow row, int term, Rational coefficient, Rational value) {
    Rational shift = coefficient.subtract(row.coefficients[term]).multiply(value);
    Rational lower = row.lower == null ? null : row.lower.add(shift);
    Rational upper = row.upper == null ? null : row.upper.add(shift);
    if (ExactMilp.fits(lower) && ExactMilp.fits(upper)) {
      row.coefficients[term] = coefficient;
      row.lower = lower;
      row.upper = upper;
    }
  }
}
