package org.orthant.internal.qlp.dynamic.form;

import java.util.Arrays;

/** A sparse linear function of the variables of one {@link StageForm}. It is never changed. */
public record LinearForm(int[] variables, double[] coefficients) {
  public double at(double[] point) {
    double sum = 0;
    for (int k = 0; k < variables.length; k++) {
      sum += coefficients[k] * point[variables[k]];
    }
    return sum;
  }

  /** Returns the coefficient of a variable, which may be absent. */
  public double coefficientOf(int variable) {
    int k = Arrays.binarySearch(variables, variable);
    return k < 0 ? 0 : coefficients[k];
  }

  /** Returns the sum of the terms' absolute values, to which rounding errors are proportional. */
  public double sizeAt(double[] point) {
    double sum = 0;
    for (int k = 0; k < variables.length; k++) {
      sum += Math.abs(coefficients[k] * point[variables[k]]);
    }
    return sum;
  }

  /** Adds a multiple of the coefficients to {@code sum}, and their sizes to {@code sizes}. */
  public void addTo(double[] sum, double factor, double[] sizes, double factorSize) {
    for (int k = 0; k < variables.length; k++) {
      sum[variables[k]] += factor * coefficients[k];
      sizes[variables[k]] += factorSize * Math.abs(coefficients[k]);
    }
  }

  /** Returns the same function after a new variable has been inserted at some number. */
  LinearForm skipping(int inserted) {
    return new LinearForm(
        Arrays.stream(variables).map(v -> v < inserted ? v : v + 1).toArray(), coefficients);
  }

  /** Returns the coefficients as a dense array of the given length. */
  public double[] dense(int length) {
    double[] dense = new double[length];
    for (int k = 0; k < variables.length; k++) {
      dense[variables[k]] = coefficients[k];
    }
    return dense;
  }
}
