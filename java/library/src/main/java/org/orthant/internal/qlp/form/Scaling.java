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

  /** The typical side in a {@link Care#TIGHT} solve. Larger numbers make tolerances tighter. */
  private static final int TIGHT_SIDE = 10;

  /** A side of this size or more may be the modeller's way to write infinity. */
  private static final double LOOSE_SIDE = 1e7;

  /** No side is scaled beyond two to this power, which keeps it finite for CLP. */
  private static final int LARGEST_SIDE = 60;

  private final List<Range> ranges;
  private final BitSet universal;

  /** The binary logarithms of each row's factor and each column's unit. */
  private final double[] rowLogs;

  private final double[] columnLogs;

  Scaling(List<Range> ranges, BitSet universal, int columns, Care care) {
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
    normaliseRows(care == Care.TIGHT ? TIGHT_SIDE : TYPICAL_SIDE);
  }

  double factor(int row) {
    return Math.scalb(1.0, (int) rowLogs[row]);
  }

  double unit(int column) {
    return Math.scalb(1.0, (int) columnLogs[column]);
  }

  /** Appends one scaled and renumbered inequality for each finite side of a row. */
  void addInequalities(int row, int[] variableOf, List<Row> rows, DualPostsolve duals) {
    Range range = ranges.get(row);
    int[] variables = new int[range.terms().size()];
    double[] coefficients = new double[variables.length];
    for (int k = 0; k < variables.length; k++) {
      int column = range.terms().variables()[k];
      variables[k] = variableOf[column];
      coefficients[k] = range.terms().coefficients()[k] * factor(row) * unit(column);
    }
    Row scaled = new Row(variables, coefficients, range.upper * factor(row));
    if (Double.isFinite(range.lower)) {
      rows.add(scaled.times(-1, -range.lower * factor(row)));
      duals.noteOrigin(rows.get(rows.size() - 1), range.number, -factor(row));
    }
    if (Double.isFinite(range.upper)) {
      rows.add(scaled);
      duals.noteOrigin(scaled, range.number, factor(row));
    }
  }

  /** Brings the mean logarithm of each row, then of each existential column, to zero. */
  private void balance() {
    double[] sums = new double[columnLogs.length];
    int[] counts = new int[columnLogs.length];
    for (Range range : ranges) {
      Row terms = range.terms();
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

  private void normaliseRows(int typicalSide) {
    BitSet constantRows = new BitSet();
    for (int i = 0; i < ranges.size(); i++) {
      double largest = largestCoefficient(ranges.get(i).terms());
      constantRows.set(i, largest == 0);
      rowLogs[i] = largest == 0 ? 0 : -Math.getExponent(largest);
    }
    double median = medianSide(constantRows, true);
    median = Double.isNaN(median) ? medianSide(constantRows, false) : median;
    double shift = Double.isNaN(median) ? 0 : typicalSide - median;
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

  /** Returns the median logarithm of the scaled sides, or NaN if there is none. */
  private double medianSide(BitSet constantRows, boolean withoutLoose) {
    double[] logs = new double[ranges.size()];
    int count = 0;
    for (int i = constantRows.nextClearBit(0);
        i < logs.length;
        i = constantRows.nextClearBit(i + 1)) {
      Range range = ranges.get(i);
      boolean loose = range.lower != range.upper && ownSide(range) >= LOOSE_SIDE;
      if (side(range) > 0 && !(withoutLoose && loose)) {
        logs[count++] = Math.getExponent(side(range)) + rowLogs[i];
      }
    }
    Arrays.sort(logs, 0, count);
    return count == 0 ? Double.NaN : logs[(count - 1) / 2];
  }

  private static double ownSide(Range range) {
    return Math.min(Math.abs(range.lower), Math.abs(range.upper));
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
    double side = ownSide(range);
    for (int k = 0; k < range.terms().size(); k++) {
      if (universal.get(range.terms().variables()[k])) {
        side += Math.abs(range.terms().coefficients()[k]);
      }
    }
    return side;
  }
}
