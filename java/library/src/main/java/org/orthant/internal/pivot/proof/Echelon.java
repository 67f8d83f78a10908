package org.orthant.internal.pivot.proof;

import java.util.Arrays;
import org.orthant.internal.pivot.simplex.Tolerance;

/**
 * The rank of a block of a tableau, by Gaussian elimination a column at a time. Rounding can only
 * raise it, which weakens a bound and is safe.
 */
final class Echelon {
  private final int[] rows;
  private final double[][] columns;
  private final int[] pivots;
  private int rank;
  private long operations;

  /** Starts a block with the first {@code height} of these rows and no column. */
  Echelon(int[] rows, int height) {
    this.rows = Arrays.copyOf(rows, height);
    columns = new double[height][];
    pivots = new int[height];
  }

  int rank() {
    return rank;
  }

  /** Returns the entries that the elimination has computed. */
  long operations() {
    return operations;
  }

  /** Adds the column of a nonbasic variable. */
  void add(SearchNode node, int variable) {
    if (rank == rows.length) {
      return;
    }
    operations += 3L * rows.length + rank;
    double[] source = node.column(variable);
    double[] column = new double[rows.length];
    for (int i = 0; i < column.length; i++) {
      column[i] = source[rows[i]];
    }
    for (int k = 0; k < rank; k++) {
      if (column[pivots[k]] != 0) {
        subtract(column, column[pivots[k]] / columns[k][pivots[k]], columns[k]);
        column[pivots[k]] = 0;
        operations += column.length / 4;
      }
    }
    int largest = 0;
    for (int i = 1; i < column.length; i++) {
      largest = Math.abs(column[i]) > Math.abs(column[largest]) ? i : largest;
    }
    if (Math.abs(column[largest]) > Tolerance.ZERO) {
      pivots[rank] = largest;
      columns[rank++] = column;
    }
  }

  private static void subtract(double[] column, double factor, double[] other) {
    for (int i = 0; i < column.length; i++) {
      column[i] -= factor * other[i];
    }
  }
}
