package org.orthant.internal.qlp.form;

import java.util.Arrays;
import org.orthant.internal.qlp.uncertainty.UnitBox;

/**
 * The inequality {@code sum of coefficients times variables <= upper}. It is never changed.
 *
 * @param variables in ascending order, unless the row is only handed to an LP
 */
public record Row(int[] variables, double[] coefficients, double upper) {
  /**
   * The share of the sizes of its terms below which a sum is rounding noise, and counts as zero.
   */
  public static final double CANCELLATION = 1e-13;

  /** The row without terms. */
  public static final Row EMPTY = new Row(new int[0], new double[0], 0);

  /** Returns a fresh array of empty rows. */
  public static Row[] emptyTable(int length) {
    Row[] table = new Row[length];
    Arrays.fill(table, EMPTY);
    return table;
  }

  /** Returns the row of the nonzero entries of an array. */
  public static Row of(double[] dense, double upper) {
    int[] variables = new int[dense.length];
    double[] coefficients = new double[dense.length];
    int size = 0;
    for (int v = 0; v < dense.length; v++) {
      if (dense[v] != 0) {
        variables[size] = v;
        coefficients[size++] = dense[v];
      }
    }
    return new Row(Arrays.copyOf(variables, size), Arrays.copyOf(coefficients, size), upper);
  }

  public int size() {
    return variables.length;
  }

  /** Returns the coefficient of a variable, which may be absent. */
  public double coefficientOf(int variable) {
    int entry = Arrays.binarySearch(variables, variable);
    return entry < 0 ? 0 : coefficients[entry];
  }

  /** Returns the sum of the terms of the variables from {@code start} up to {@code end}. */
  public double activity(double[] point, int start, int end) {
    double sum = 0;
    for (int k = 0; k < variables.length && variables[k] < end; k++) {
      if (variables[k] >= start) {
        sum += coefficients[k] * point[variables[k]];
      }
    }
    return sum;
  }

  /** Returns the sum of all terms. */
  public double activity(double[] point) {
    double sum = 0;
    for (int k = 0; k < variables.length; k++) {
      sum += coefficients[k] * point[variables[k]];
    }
    return sum;
  }

  /** Returns the terms under new numbers, without those whose new number is negative. */
  public Row renumbered(int[] numbers, double newUpper) {
    int[] kept = new int[size()];
    double[] keptCoefficients = new double[size()];
    int count = 0;
    for (int k = 0; k < size(); k++) {
      if (numbers[variables[k]] >= 0) {
        kept[count] = numbers[variables[k]];
        keptCoefficients[count++] = coefficients[k];
      }
    }
    return new Row(Arrays.copyOf(kept, count), Arrays.copyOf(keptCoefficients, count), newUpper);
  }

  /** Returns the most that the variables from {@code start} on can add, if they lie in [0, 1]. */
  public double worstFrom(int start) {
    double sum = 0;
    for (int k = size() - 1; k >= 0 && variables[k] >= start; k--) {
      sum += UnitBox.worst(coefficients[k]);
    }
    return sum;
  }

  /** Returns whether another row has the same terms with the opposite signs. */
  public boolean isOpposite(Row other) {
    boolean opposite = Arrays.equals(variables, other.variables);
    for (int k = 0; opposite && k < size(); k++) {
      opposite = coefficients[k] == -other.coefficients[k];
    }
    return opposite;
  }

  /** Returns by how much a point exceeds the bound. */
  public double violation(double[] point) {
    return activity(point) - upper;
  }

  Row times(double factor, double newUpper) {
    double[] scaled = coefficients.clone();
    for (int k = 0; k < scaled.length; k++) {
      scaled[k] *= factor;
    }
    return new Row(variables, scaled, newUpper);
  }

  /** Returns this row's terms plus a multiple of another's, without those of one variable. */
  Row plus(double factor, Row other, int dropped) {
    int[] merged = new int[size() + other.size()];
    double[] sums = new double[merged.length];
    int count = 0;
    int mine = 0;
    int theirs = 0;
    while (mine < size() || theirs < other.size()) {
      int left = mine < size() ? variables[mine] : Integer.MAX_VALUE;
      int right = theirs < other.size() ? other.variables[theirs] : Integer.MAX_VALUE;
      double first = left <= right ? coefficients[mine++] : 0;
      double second = right <= left ? factor * other.coefficients[theirs++] : 0;
      merged[count] = Math.min(left, right);
      sums[count] = sum(first, second);
      if (merged[count] != dropped && sums[count] != 0) {
        count++;
      }
    }
    return new Row(Arrays.copyOf(merged, count), Arrays.copyOf(sums, count), upper);
  }

  /** Adds two numbers, and returns zero if they cancel up to rounding. */
  public static double sum(double first, double second) {
    double sum = first + second;
    return Math.abs(sum) < CANCELLATION * Math.abs(first) ? 0 : sum;
  }
}
