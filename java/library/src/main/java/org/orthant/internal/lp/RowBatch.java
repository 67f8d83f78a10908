package org.orthant.internal.lp;

import java.util.Arrays;
import java.util.Objects;
import org.orthant.internal.linear.SparseMatrix;

/** Validated sparse rows, written one term at a time and handed to native code in one call. */
public final class RowBatch {
  final SparseMatrix matrix = new SparseMatrix(4, 16);
  double[] lower = new double[4];
  double[] upper = new double[4];

  /** For each column, one more than its latest entry. */
  private int[] latest = new int[16];

  private int width;

  public int count() {
    return matrix.count();
  }

  /** Returns one more than the highest column. */
  int width() {
    return width;
  }

  /** Adds a term to the row being written. Terms of one column are added up. */
  public void addEntry(int column, double coefficient) {
    if (Guard.coefficient(coefficient) == 0) {
      return;
    }
    if (Objects.checkIndex(column, Integer.MAX_VALUE) >= latest.length) {
      latest = Arrays.copyOf(latest, Math.max(column + 1, 2 * latest.length));
    }
    if (latest[column] > matrix.start[count()]) {
      int entry = latest[column] - 1;
      matrix.value[entry] = Guard.coefficient(matrix.value[entry] + coefficient);
      return;
    }
    matrix.add(column, coefficient);
    latest[column] = matrix.size();
    width = Math.max(width, column + 1);
  }

  /** Ends the row being written and returns its number in this batch. */
  public int endRow(double lowerBound, double upperBound) {
    Guard.bounds(lowerBound, upperBound);
    int count = count();
    if (count == lower.length) {
      lower = Arrays.copyOf(lower, 2 * count);
      upper = Arrays.copyOf(upper, 2 * count);
    }
    lower[count] = lowerBound;
    upper[count] = upperBound;
    matrix.endLine();
    return count;
  }
}
