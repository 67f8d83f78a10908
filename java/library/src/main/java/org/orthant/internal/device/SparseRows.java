package org.orthant.internal.device;

import org.orthant.internal.linear.SparseMatrix;

/** The system {@code lower <= A x <= upper}, where the matrix holds {@code A} row by row. */
public record SparseRows(SparseMatrix matrix, double[] lower, double[] upper) {
  public SparseRows {
    if (lower.length != matrix.count() || upper.length != matrix.count()) {
      throw new IllegalArgumentException("sparse rows and their bounds disagree in number");
    }
  }

  public int count() {
    return lower.length;
  }
}
