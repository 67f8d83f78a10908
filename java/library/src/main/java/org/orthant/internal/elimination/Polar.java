package org.orthant.internal.elimination;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.orthant.internal.exact.Fractions;
import org.orthant.internal.run.Run;

/**
 * Finds the row through which a ray from an interior point leaves a polyhedron.
 *
 * <p>Divided by its slack at that point, each row reads {@code p . w >= -1}, where w is the step
 * from the point. Along a ray w, the row with the least {@code p . w} is the first to fail. No
 * other row implies it, so it is a facet.
 */
final class Polar {
  /** Exceeds the relative rounding error of a sum, for each of its terms. */
  private static final double ROUNDING = 0x1p-48;

  /** Exceeds what underflow can lose. */
  private static final double UNDERFLOW = 0x1p-900;

  private final List<DerivedRow> rows;
  private final BigInteger[] slacks;

  /** Each row's {@code p}, rounded, in the order of its form's columns. */
  final double[][] points;

  Polar(List<DerivedRow> rows, Centre centre, Run run) {
    this.rows = rows;
    slacks = new BigInteger[rows.size()];
    points = new double[rows.size()][];
    for (int i = 0; i < slacks.length; i++) {
      run.throwIfStopped();
      Form form = rows.get(i).form;
      slacks[i] = centre.slack(form);
      points[i] = new double[form.size()];
      for (int k = 0; k < form.size(); k++) {
        points[i][k] = Fractions.quotient(form.values[k].multiply(centre.denominator()), slacks[i]);
      }
    }
  }

  /**
   * Returns the row through which a ray leaves, or -1. Doubles rule out all but the close calls.
   */
  int firstHit(BigInteger[] ray) {
    BigInteger unit = Fractions.largest(ray);
    double[] rounded = Arrays.stream(ray).mapToDouble(w -> Fractions.quotient(w, unit)).toArray();
    int best = -1;
    double ceiling = 0;
    for (int i = 0; i < points.length; i++) {
      int[] columns = rows.get(i).form.columns;
      double sum = 0;
      double error = UNDERFLOW;
      for (int k = 0; k < columns.length; k++) {
        sum += points[i][k] * rounded[columns[k]];
        error += Math.abs(points[i][k]) * (Math.abs(rounded[columns[k]]) + UNDERFLOW);
      }
      error = error * ROUNDING * columns.length;
      if (!(sum - error > ceiling) && isEarlier(i, best, ray)) {
        best = i;
        ceiling = sum + error;
      }
    }
    return best;
  }

  /** A tie is settled as if the ray were tilted a little along each axis in turn. */
  private boolean isEarlier(int row, int rival, BigInteger[] ray) {
    Form mine = rows.get(row).form;
    if (rival < 0) {
      return mine.dot(ray).signum() < 0;
    }
    Form theirs = rows.get(rival).form;
    int order = compare(mine.dot(ray), row, theirs.dot(ray), rival);
    for (int j = 0; order == 0; j++) {
      order = compare(mine.coefficient(j), row, theirs.coefficient(j), rival);
    }
    return order < 0;
  }

  private int compare(BigInteger first, int firstRow, BigInteger second, int secondRow) {
    return first.multiply(slacks[secondRow]).compareTo(second.multiply(slacks[firstRow]));
  }
}
