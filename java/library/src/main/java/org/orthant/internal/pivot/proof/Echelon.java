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
    this(rows, height, height);
  }

  /** Also carries the rows up to {@code carried} through the elimination, with no pivot in them. */
  Echelon(int[] rows, int height, int carried) {
    this.rows = Arrays.copyOf(rows, carried);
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

  /** Returns whether the block has as high a rank as its rows allow. */
  boolean isFull() {
    return rank == pivots.length;
  }

  /** Adds a column of the tableau, and returns whether it raised the rank. */
  boolean add(double[] source) {
    if (isFull()) {
      return false;
    }
    double[] column = reduce(source);
    int largest = 0;
    for (int i = 1; i < pivots.length; i++) {
      largest = Math.abs(column[i]) > Math.abs(column[largest]) ? i : largest;
    }
    if (Math.abs(column[largest]) <= Tolerance.ZERO) {
      return false;
    }
    pivots[rank] = largest;
    columns[rank++] = column;
    return true;
  }

  /** Returns what the block's columns leave of another one, in the order of the block's rows. */
  double[] reduce(double[] source) {
    operations += 3L * rows.length + rank;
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
    return column;
  }

  /** Returns for each of the block's rows whether it has a pivot. */
  boolean[] pivotRows() {
    boolean[] pivoted = new boolean[rows.length];
    for (int k = 0; k < rank; k++) {
      pivoted[pivots[k]] = true;
    }
    return pivoted;
  }

  private static void subtract(double[] column, double factor, double[] other) {
    for (int i = 0; i < column.length; i++) {
      column[i] -= factor * other[i];
    }
  }
}
