package org.orthant.internal.qlp.dynamic.value;

import java.util.Arrays;

/**
 * The dictionary of a {@link SlotLp}: each basic variable as a linear function of the nonbasic
 * ones, kept in step with a matrix whose rows and columns change. Variables are numbered with the
 * columns first and the rows' activities after them.
 *
 * <p>Unlike {@code linear.DenseDictionary}, it zeroes each entry whose terms have cancelled. Beside
 * a huge penalty, the remainder of such an entry would pass for a cost.
 */
final class SlotDictionary {
  /** An entry that is this share of the terms that cancelled in it is zero. */
  private static final double DROP = 1e-11;

  /** The dictionary is computed afresh after this many pivots for each row. */
  private static final int PIVOTS_PER_REFRESH = 12;

  /** For each basic variable, its slope in each nonbasic one. */
  final double[][] lines;

  final int[] basic;
  final int[] nonbasic;

  /** A basic variable's line, or the complement of a nonbasic variable's position. */
  final int[] place;

  /** The positions at which the last pivot's line is not zero, and how many they are. */
  final int[] support;

  int supportSize;

  /** The pivots since the last refresh. */
  int age;

  /** Whether a small pivot has magnified the rounding errors since then. */
  boolean shaky;

  /** The entries that have been visited so far, as a measure of time. */
  long work;

  private final double[][] matrix;
  private final int rows;
  private final int columns;
  private final double[] scratch;

  SlotDictionary(double[][] matrix, int columns) {
    this.matrix = matrix;
    this.columns = columns;
    rows = matrix.length;
    lines = new double[rows][columns];
    basic = new int[rows];
    nonbasic = new int[columns];
    place = new int[columns + rows];
    support = new int[columns];
    scratch = new double[columns];
  }

  boolean isBasic(int variable) {
    return place[variable] >= 0;
  }

  boolean isWorn() {
    return age > PIVOTS_PER_REFRESH * rows;
  }

  /** Goes back to the basis of all activities. This must follow any direct change of the matrix. */
  void reset() {
    for (int i = 0; i < rows; i++) {
      System.arraycopy(matrix[i], 0, lines[i], 0, columns);
      basic[i] = columns + i;
      place[columns + i] = i;
    }
    for (int j = 0; j < columns; j++) {
      nonbasic[j] = j;
      place[j] = ~j;
    }
    age = 0;
    shaky = false;
  }

  /** Computes the dictionary of the current basis from the matrix, which clears its rounding. */
  void refresh() {
    int[] wanted = place.clone();
    reset();
    for (int j = 0; j < columns; j++) {
      int row = -1;
      double largest = 0;
      for (int i = 0; i < rows && wanted[j] >= 0; i++) {
        if (wanted[basic[i]] < 0 && Math.abs(lines[i][j]) > largest) {
          largest = Math.abs(lines[i][j]);
          row = i;
        }
      }
      if (row >= 0) {
        pivot(row, j);
      }
    }
    age = 0;
    shaky = false;
  }

  /** Takes note of new entries in a row of the matrix. */
  void rowChanged(int row) {
    if (isBasic(columns + row)) {
      express(matrix[row], lines[place[columns + row]], scratch);
    } else {
      refresh();
    }
  }

  /** Takes note of new entries in a column of the matrix, all in the rows from {@code first} on. */
  void columnChanged(int column, int first) {
    if (isBasic(column)) {
      refresh();
      return;
    }
    for (int r = 0; r < rows; r++) {
      double[] line = lines[r];
      double sum = 0;
      double size = 0;
      for (int i = first; i < rows; i++) {
        int at = place[columns + i];
        double term = matrix[i][column] * (at < 0 ? -line[~at] : at == r ? 1 : 0);
        sum += term;
        size += Math.abs(term);
      }
      line[~place[column]] = Math.abs(sum) > Tolerances.CANCELLATION * size ? sum : 0;
    }
  }

  /**
   * Restates a form in the columns as one in the nonbasic variables.
   *
   * @param sizes receives the sum of the absolute terms of each of its entries
   */
  void express(double[] form, double[] line, double[] sizes) {
    Arrays.fill(line, 0);
    Arrays.fill(sizes, 0);
    for (int j = 0; j < columns; j++) {
      if (form[j] != 0) {
        addVariable(j, form[j], line, sizes);
      }
    }
    dropNoise(line, sizes);
  }

  private void addVariable(int variable, double factor, double[] line, double[] sizes) {
    if (!isBasic(variable)) {
      line[~place[variable]] += factor;
      sizes[~place[variable]] += Math.abs(factor);
      return;
    }
    double[] source = lines[place[variable]];
    for (int q = 0; q < columns; q++) {
      double term = factor * source[q];
      line[q] += term;
      sizes[q] += Math.abs(term);
    }
  }

  static void dropNoise(double[] line, double[] sizes) {
    for (int q = 0; q < line.length; q++) {
      if (Math.abs(line[q]) <= Tolerances.CANCELLATION * sizes[q]) {
        line[q] = 0;
      }
    }
  }

  /** Swaps the basic variable of a line with the nonbasic one at a position. */
  void pivot(int row, int column) {
    double[] line = lines[row];
    double inverse = 1 / line[column];
    line[column] = -1;
    supportSize = 0;
    for (int q = 0; q < columns; q++) {
      if (line[q] != 0) {
        line[q] *= -inverse;
        support[supportSize++] = q;
      }
    }
    for (int r = 0; r < rows; r++) {
      if (r != row) {
        eliminate(lines[r], line, column, DROP);
      }
    }
    int entering = nonbasic[column];
    nonbasic[column] = basic[row];
    place[basic[row]] = ~column;
    basic[row] = entering;
    place[entering] = row;
    age++;
    work += (long) rows * supportSize + 4L * columns;
  }

  /** Restates a form after the last pivot, whose line and position are given. */
  void eliminate(double[] target, double[] line, int column, double drop) {
    double factor = target[column];
    if (factor == 0) {
      return;
    }
    target[column] = 0;
    for (int k = 0; k < supportSize; k++) {
      int q = support[k];
      double sum = target[q] + factor * line[q];
      target[q] = Math.abs(sum) > drop * Math.abs(target[q]) ? sum : 0;
    }
  }
}
