package org.orthant.internal.exact;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.exact.ExactLp.Variable;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;

/**
 * The revised primal simplex method with bounds, without rounding, from any statuses. While basic
 * variables are out of bounds it minimises the sum of their violations. When it stalls it turns to
 * the rule that cannot cycle (Bland, "New finite pivoting rules for the simplex method").
 */
final class RationalSimplex {

  private final ExactLp lp;
  private final Run run;
  private final Fractions costs;
  private ExactBasis basis;
  private Fractions values;
  private @Nullable Fractions reducedCosts;
  private int stalls;

  /** Starts at the statuses of a program whose bounds do not cross, and keeps them up to date. */
  RationalSimplex(ExactLp lp, Run run) {
    this.lp = lp;
    this.run = run;
    List<Rational> all = new ArrayList<>();
    for (int v = 0; v < lp.size(); v++) {
      all.add(lp.variable(v).cost);
    }
    costs = Fractions.of(all);
    basis = ExactBasis.repaired(lp, run);
    values = basicSolution(lp, basis);
  }

  private static Fractions basicSolution(ExactLp lp, ExactBasis basis) {
    List<Rational> nonbasic = new ArrayList<>();
    for (int v = 0; v < lp.size(); v++) {
      nonbasic.add(settle(lp.variable(v)));
    }
    Fractions whole = Fractions.of(nonbasic);
    return basis.complete(whole.numerators(), whole.denominator());
  }

  /** Puts a nonbasic variable on a bound that it has, and returns its value. Others give zero. */
  private static Rational settle(Variable variable) {
    if (variable.status == Clp.BASIC) {
      return Rational.ZERO;
    }
    if (variable.upper != null && (variable.status == Clp.AT_UPPER || variable.lower == null)) {
      variable.status = Clp.AT_UPPER;
      return variable.upper;
    }
    variable.status = variable.lower == null ? Clp.FREE : Clp.AT_LOWER;
    return variable.lower == null ? Rational.ZERO : variable.lower;
  }

  Fractions values() {
    return values;
  }

  Fractions reducedCosts() {
    if (reducedCosts == null) {
      reducedCosts = basis.reduce(costs);
    }
    return reducedCosts;
  }

  /** Returns the verdict, or null if it takes more pivots than these. */
  @Nullable ExactSolution solve(long pivots) {
    for (long done = 0; ; done++) {
      run.throwIfStopped();
      int[] violations = violations();
      boolean feasible = Arrays.equals(violations, new int[violations.length]);
      if (!feasible && done == pivots) {
        return null;
      }
      Fractions prices = feasible ? reducedCosts() : basis.reduce(asCosts(violations));
      int entering = entering(prices);
      if (entering < 0) {
        return feasible ? optimum() : ExactSolution.infeasible(rowMultipliers(prices, violations));
      }
      if (done == pivots) {
        return null;
      }
      BigInteger[] unit = Fractions.zeros(lp.size());
      unit[entering] = BigInteger.valueOf(-prices.signum(entering));
      Fractions direction = basis.complete(unit, BigInteger.ONE);
      if (!advance(entering, direction, violations)) {
        return ExactSolution.unbounded(
            values.head(lp.columnCount()), direction.head(lp.columnCount()));
      }
    }
  }

  /** Returns -1 for each variable below its lower bound and 1 for each above its upper. */
  private int[] violations() {
    int[] sides = new int[lp.size()];
    for (int v = 0; v < sides.length; v++) {
      Variable variable = lp.variable(v);
      if (variable.status != Clp.BASIC) {
        continue;
      }
      if (variable.lower != null && values.excess(v, variable.lower).signum() < 0) {
        sides[v] = -1;
      } else if (variable.upper != null && values.excess(v, variable.upper).signum() > 0) {
        sides[v] = 1;
      }
    }
    return sides;
  }

  private static Fractions asCosts(int[] violations) {
    BigInteger[] signs = new BigInteger[violations.length];
    Arrays.setAll(signs, v -> BigInteger.valueOf(violations[v]));
    return new Fractions(signs, BigInteger.ONE);
  }

  /** Returns whether a variable can move against the sign of its price. */
  static boolean improves(Variable variable, int sign) {
    return sign != 0
        && variable.status != (sign > 0 ? Clp.AT_LOWER : Clp.AT_UPPER)
        && (variable.lower == null || !variable.lower.equals(variable.upper));
  }

  private int entering(Fractions prices) {
    int best = -1;
    BigInteger steepest = BigInteger.ZERO;
    for (int v = 0; v < lp.size(); v++) {
      if (improves(lp.variable(v), prices.signum(v))) {
        if (stalls >= ExactTuning.STALLS_BEFORE_BLAND) {
          return v;
        }
        BigInteger slope = prices.numerator(v).abs();
        if (v >= lp.columnCount()) {
          slope = slope.multiply(lp.scales.get(v - lp.columnCount()));
        }
        if (slope.compareTo(steepest) > 0) {
          best = v;
          steepest = slope;
        }
      }
    }
    return best;
  }

  /** Moves to the first bound that a variable meets, or returns false if there is none. */
  private boolean advance(int entering, Fractions direction, int[] violations) {
    int leaving = -1;
    boolean leavesAtUpper = false;
    BigInteger leastGap = BigInteger.ONE;
    BigInteger itsSpeed = BigInteger.ZERO;
    for (int v = 0; v < lp.size() && leastGap.signum() > 0; v++) {
      int sign = direction.signum(v);
      if (sign == 0 || sign == violations[v]) {
        continue;
      }
      boolean toUpper = violations[v] == 0 ? sign > 0 : violations[v] > 0;
      Rational bound = toUpper ? lp.variable(v).upper : lp.variable(v).lower;
      if (bound != null) {
        BigInteger gap = values.excess(v, bound).abs();
        BigInteger speed = direction.numerator(v).abs().multiply(bound.denominator());
        if (gap.multiply(itsSpeed).compareTo(leastGap.multiply(speed)) < 0) {
          leaving = v;
          leavesAtUpper = toUpper;
          leastGap = gap;
          itsSpeed = speed;
        }
      }
    }
    if (leaving >= 0) {
      pivot(entering, leaving, leavesAtUpper, leastGap.signum() == 0);
    }
    return leaving >= 0;
  }

  private void pivot(int entering, int leaving, boolean toUpper, boolean degenerate) {
    lp.variable(entering).status = Clp.BASIC;
    lp.variable(leaving).status = toUpper ? Clp.AT_UPPER : Clp.AT_LOWER;
    if (entering != leaving) {
      basis = ExactBasis.of(lp, run);
      reducedCosts = null;
    }
    stalls = degenerate ? stalls + 1 : 0;
    if (!degenerate) {
      values = basicSolution(lp, basis);
    }
  }

  private ExactSolution optimum() {
    BigInteger sum = BigInteger.ZERO;
    for (int j = 0; j < lp.columnCount(); j++) {
      sum = sum.add(costs.numerator(j).multiply(values.numerator(j)));
    }
    return ExactSolution.optimal(
        Rational.of(sum, costs.denominator().multiply(values.denominator())),
        values.head(lp.columnCount()),
        rowMultipliers(reducedCosts(), new int[lp.size()]),
        reducedCosts().head(lp.columnCount()));
  }

  /** A row's multiplier is the price of its activity less the cost that this was given. */
  private Fractions rowMultipliers(Fractions prices, int[] violations) {
    BigInteger[] multipliers = new BigInteger[lp.rowCount()];
    for (int i = 0; i < multipliers.length; i++) {
      int v = lp.columnCount() + i;
      BigInteger cost = prices.denominator().multiply(BigInteger.valueOf(violations[v]));
      multipliers[i] = prices.numerator(v).subtract(cost).multiply(lp.scales.get(i));
    }
    return new Fractions(multipliers, prices.denominator());
  }
}
