package org.orthant.internal.qlp.form;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Geometric scaling by powers of two. It leaves each row with a largest existential coefficient
 * near 1 and a typical side near {@code 2^TYPICAL_SIDE}, so one absolute tolerance fits every
 * model.
 */
final class Scaling {
  private static final int PASSES = 6;
  private static final int TYPICAL_SIDE = 3;

  /** No side is scaled beyond two to this power, which keeps it finite for CLP. */
  private static final int LARGEST_SIDE = 60;

  private final List<Range> ranges;
  private final BitSet universal;

  /** The binary logarithms of each row's factor and each column's unit. */
  private final double[] rowLogs;

  private final double[] columnLogs;

  Scaling(List<Range> ranges, BitSet universal, int columns) {
    this.ranges = ranges;
    this.universal = universal;
    rowLogs = new double[ranges.size()];
    columnLogs = new double[columns];
    for (int pass = 0; pass < PASSES; pass++) {
      balance();
    }
    for (int v = 0; v < columns; v++) {
      columnLogs[v] = Math.rint(columnLogs[v]);
    }
    normaliseRows();
  }

  double factor(int row) {
    return Math.scalb(1.0, (int) rowLogs[row]);
  }

  double unit(int column) {
    return Math.scalb(1.0, (int) columnLogs[column]);
  }

  /** Appends one scaled and renumbered inequality for each finite side of a row. */
  void addInequalities(int row, int[] variableOf, List<Row> rows) {
    Range range = ranges.get(row);
    int[] variables = new int[range.terms.size()];
    double[] coefficients = new double[variables.length];
    for (int k = 0; k < variables.length; k++) {
      int column = range.terms.variables()[k];
      variables[k] = variableOf[column];
      coefficients[k] = range.terms.coefficients()[k] * factor(row) * unit(column);
    }
    Row scaled = new Row(variables, coefficients, range.upper * factor(row));
    if (Double.isFinite(range.lower)) {
      rows.add(scaled.times(-1, -range.lower * factor(row)));
    }
    if (Double.isFinite(range.upper)) {
      rows.add(scaled);
    }
  }

  /** Brings the mean logarithm of each row, then of each existential column, to zero. */
  private void balance() {
    double[] sums = new double[columnLogs.length];
    int[] counts = new int[columnLogs.length];
    for (Range range : ranges) {
      Row terms = range.terms;
      double sum = 0;
      int count = 0;
      for (int k = 0; k < terms.size(); k++) {
        if (!universal.get(terms.variables()[k])) {
          sum += Math.getExponent(terms.coefficients()[k]) + columnLogs[terms.variables()[k]];
          count++;
        }
      }
      for (int k = 0; k < terms.size(); k++) {
        if (!universal.get(terms.variables()[k])) {
          sums[terms.variables()[k]] += Math.getExponent(terms.coefficients()[k]) - sum / count;
          counts[terms.variables()[k]]++;
        }
      }
    }
    for (int v = 0; v < columnLogs.length; v++) {
      columnLogs[v] = counts[v] == 0 ? 0 : -sums[v] / counts[v];
    }
  }

  private void normaliseRows() {
    double[] sides = new double[ranges.size()];
    int count = 0;
    BitSet constantRows = new BitSet();
    for (int i = 0; i < ranges.size(); i++) {
      double largest = largestCoefficient(ranges.get(i).terms);
      double side = side(ranges.get(i));
      constantRows.set(i, largest == 0);
      rowLogs[i] = largest == 0 ? 0 : -Math.getExponent(largest);
      if (largest > 0 && side > 0) {
        sides[count++] = Math.getExponent(side) + rowLogs[i];
      }
    }
    // The median, since sides that stand in for infinity would spoil a mean.
    Arrays.sort(sides, 0, count);
    double shift = count == 0 ? 0 : TYPICAL_SIDE - sides[(count - 1) / 2];
    for (int v = universal.nextClearBit(0);
        v < columnLogs.length;
        v = universal.nextClearBit(v + 1)) {
      columnLogs[v] -= shift;
    }
    for (int i = 0; i < ranges.size(); i++) {
      double side = side(ranges.get(i));
      int exponent = side == 0 ? 0 : Math.getExponent(side);
      rowLogs[i] =
          constantRows.get(i) ? -exponent : Math.min(rowLogs[i] + shift, LARGEST_SIDE - exponent);
    }
  }

  private double largestCoefficient(Row terms) {
    double largest = 0;
    for (int k = 0; k < terms.size(); k++) {
      int v = terms.variables()[k];
      if (!universal.get(v)) {
        largest = Math.max(largest, Math.abs(terms.coefficients()[k]) * unit(v));
      }
    }
    return largest;
  }

  /** Returns the size of what the existential terms of a row are set against. */
  private double side(Range range) {
    double side = Math.min(Math.abs(range.lower), Math.abs(range.upper));
    for (int k = 0; k < range.terms.size(); k++) {
      if (universal.get(range.terms.variables()[k])) {
        side += Math.abs(range.terms.coefficients()[k]);
      }
    }
    return side;
  }
}
