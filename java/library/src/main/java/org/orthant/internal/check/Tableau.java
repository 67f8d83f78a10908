package org.orthant.internal.check;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;

/**
 * The checker's own simplex tableau, in whole numbers. Its variables are the model's columns, then
 * the rows' activities, then the objective. Each line is an equation with right side zero and a
 * positive entry for its basic variable, and the last line defines the objective. A pivot replaces
 * lines and never changes one, so copies of a tableau can share them.
 */
final class Tableau {
  private final BigInteger[][] lines;
  private final int[] basic;
  private final Run run;

  /** Starts with the activities basic. */
  Tableau(List<Linear> rows, Linear costs, Run run) {
    this.run = run;
    lines = new BigInteger[rows.size() + 1][];
    basic = new int[lines.length];
    for (int i = 0; i < lines.length; i++) {
      run.throwIfStopped();
      Linear row = i < rows.size() ? rows.get(i) : costs;
      basic[i] = costs.columns.length + i;
      lines[i] = Scaled.zeros(costs.columns.length + lines.length);
      lines[i][basic[i]] = row.denominator;
      row.addTo(lines[i], BigInteger.ONE.negate());
    }
  }

  Tableau(Tableau other) {
    lines = other.lines.clone();
    basic = other.basic.clone();
    run = other.run;
  }

  /** Returns the number of the objective's line, which is the number of the others. */
  int objectiveLine() {
    return lines.length - 1;
  }

  int basic(int line) {
    return basic[line];
  }

  /** Returns the line of a basic variable, or -1. */
  int lineOf(int variable) {
    int line = basic.length - 1;
    while (line >= 0 && basic[line] != variable) {
      line--;
    }
    return line;
  }

  long nonzeros(int line) {
    return Arrays.stream(lines[line]).filter(entry -> entry.signum() != 0).count();
  }

  /** Returns how a line's basic variable changes with a nonbasic one, times {@link #scale}. */
  BigInteger slope(int line, int variable) {
    return lines[line][variable].negate();
  }

  BigInteger scale(int line) {
    return lines[line][basic[line]];
  }

  /** Returns a basic variable times {@link #scale}, given zero for each basic variable. */
  BigInteger value(int line, BigInteger[] nonbasic) {
    BigInteger sum = BigInteger.ZERO;
    for (int v = 0; v < nonbasic.length; v++) {
      if (nonbasic[v].signum() != 0) {
        sum = sum.subtract(lines[line][v].multiply(nonbasic[v]));
      }
    }
    return sum;
  }

  /** Makes a variable with a nonzero {@link #slope} the basic one of a line. */
  void pivot(int line, int variable) {
    if (lines[line][variable].signum() < 0) {
      lines[line] = Arrays.stream(lines[line]).map(BigInteger::negate).toArray(BigInteger[]::new);
    }
    basic[line] = variable;
    for (int i = 0; i < lines.length; i++) {
      if (i != line && lines[i][variable].signum() != 0) {
        run.throwIfStopped();
        lines[i] = cancel(lines[i], lines[line], variable);
      }
    }
  }

  /** Returns the greatest common divisor of a positive number and another, faster than the JDK. */
  private static BigInteger divisor(BigInteger positive, BigInteger other) {
    BigInteger rest = other.remainder(positive);
    return rest.signum() == 0
        ? positive
        : positive.divide(Rational.of(rest, positive).denominator());
  }

  private static BigInteger[] cancel(BigInteger[] line, BigInteger[] pivot, int variable) {
    BigInteger shared = divisor(pivot[variable], line[variable]);
    BigInteger mine = pivot[variable].divide(shared);
    BigInteger theirs = line[variable].divide(shared);
    BigInteger[] result = new BigInteger[line.length];
    BigInteger divisor = BigInteger.ZERO;
    for (int v = 0; v < line.length; v++) {
      result[v] = line[v].multiply(mine).subtract(pivot[v].multiply(theirs));
      if (result[v].signum() != 0 && divisor.bitLength() != 1) {
        divisor = divisor.signum() == 0 ? result[v].abs() : divisor(divisor, result[v]);
      }
    }
    for (int v = 0; v < line.length && divisor.bitLength() > 1; v++) {
      result[v] = result[v].divide(divisor);
    }
    return result;
  }
}
