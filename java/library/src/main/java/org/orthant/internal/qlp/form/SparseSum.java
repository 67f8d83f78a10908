package org.orthant.internal.qlp.form;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.orthant.internal.linear.SparseMatrix;

/** A long vector that is summed from sparse ones, in time that depends on their entries alone. */
public final class SparseSum {
  private final double[] values;
  private final BitSet touched = new BitSet();

  public SparseSum(int length) {
    values = new double[length];
  }

  /** Returns a matrix with one line for each of {@code width} variables, indexed by row. */
  public static SparseMatrix columnsOf(List<Row> rows, int width) {
    SparseMatrix matrix = new SparseMatrix(rows.size(), rows.size());
    for (Row row : rows) {
      for (int k = 0; k < row.size(); k++) {
        matrix.add(row.variables()[k], row.coefficients()[k]);
      }
      matrix.endLine();
    }
    return matrix.transpose(width);
  }

  public void add(int place, double value) {
    values[place] += value;
    touched.set(place);
  }

  /** Adds a multiple of one line of a matrix. */
  public void add(double factor, SparseMatrix matrix, int line) {
    for (int k = matrix.start[line]; k < matrix.start[line + 1]; k++) {
      add(matrix.index[k], factor * matrix.value[k]);
    }
  }

  /** Adds the lines of a matrix, each times its coefficient in a row. */
  public void add(Row factors, SparseMatrix matrix) {
    for (int k = 0; k < factors.size(); k++) {
      add(factors.coefficients()[k], matrix, factors.variables()[k]);
    }
  }

  public double get(int place) {
    return values[place];
  }

  /** Returns the last place up to {@code from} that something was added to, or -1. */
  public int previous(int from) {
    return touched.previousSetBit(from);
  }

  /** Returns the nonzero entries in ascending order, and starts again from zero. */
  public Row take() {
    int[] places = new int[touched.cardinality()];
    double[] entries = new double[places.length];
    int size = 0;
    for (int v = touched.nextSetBit(0); v >= 0; v = touched.nextSetBit(v + 1)) {
      places[size] = v;
      entries[size] = values[v];
      size += values[v] == 0 ? 0 : 1;
      values[v] = 0;
    }
    touched.clear();
    return size == 0
        ? Row.EMPTY
        : new Row(Arrays.copyOf(places, size), Arrays.copyOf(entries, size), 0);
  }
}
