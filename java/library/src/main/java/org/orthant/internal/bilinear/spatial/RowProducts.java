package org.orthant.internal.bilinear.spatial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.bilinear.form.FloatRow;
import org.orthant.internal.bilinear.form.VariableBlock;

/**
 * Cuts that strengthen the relaxation of the products between two blocks (Sherali and Alameddine,
 * "A new reformulation-linearization technique for bilinear programming problems").
 *
 * <p>If {@code a'x >= s} holds in one block and {@code b'y >= t} in the other, then {@code (a'x -
 * s)(b'y - t) >= 0}. That is a linear row in x, y and the columns that stand for their products.
 * Such cuts often close the gap with no branching, but they are dense, so only violated ones are
 * made.
 */
final class RowProducts {
  /** A cut is violated if it is by this much, with both slacks scaled to the box. */
  private static final double LEAST_VIOLATION = 1e-8;

  private final Side first;
  private final Side second;

  /**
   * The LP's column for each product; a side's last index is the constant 1, and -1 stands for it.
   */
  private final int[][] columns;

  /** The product of two slacks, by their numbers within their sides. */
  record Cut(RowProducts owner, int first, int second, double violation) {}

  /** A block's slacks: first those of each variable's two bounds, then those of its rows. */
  private static final class Side {
    final int[] columns;
    final List<double[]> rows = new ArrayList<>();

    Side(VariableBlock block, IntUnaryOperator columnOf) {
      int[] variables = block.variables().stream().toArray();
      columns = Arrays.stream(variables).map(columnOf).toArray();
      for (Constraint row : block.rows()) {
        FloatRow sparse = FloatRow.of(row, variable -> Arrays.binarySearch(variables, variable));
        if (Math.abs(sparse.side()) <= McCormick.LARGEST_BOUND) {
          rows.add(dense(sparse, 1));
          if (sparse.equation()) {
            rows.add(dense(sparse, -1));
          }
        }
      }
    }

    private double[] dense(FloatRow row, int sign) {
      double[] entries = new double[columns.length + 1];
      for (int t = 0; t < row.columns().length; t++) {
        entries[row.columns()[t]] = sign * row.entries()[t];
      }
      entries[columns.length] = -sign * row.side();
      return entries;
    }

    int slackCount() {
      return 2 * columns.length + rows.size();
    }

    double[] slack(int number, double[] low, double[] high) {
      if (number >= 2 * columns.length) {
        return rows.get(number - 2 * columns.length);
      }
      double[] entries = new double[columns.length + 1];
      int column = columns[number / 2];
      entries[number / 2] = number % 2 == 0 ? 1 : -1;
      entries[columns.length] = number % 2 == 0 ? -low[column] : high[column];
      return entries;
    }

    /**
     * Returns how far a slack varies over a box, with a floor that keeps rounding from counting.
     */
    double spread(double[] slack, double[] low, double[] high) {
      double sum = 0;
      for (int k = 0; k < columns.length; k++) {
        double width = high[columns[k]] - low[columns[k]];
        double size = Math.max(1, Math.abs(high[columns[k]]));
        sum += Math.pow(slack[k] * Math.max(width, 1e-3 * size), 2);
      }
      return Math.sqrt(sum);
    }
  }

  /** Takes the LP's column for each variable, and for the product of two variables. */
  RowProducts(
      VariableBlock one,
      VariableBlock other,
      IntUnaryOperator columnOf,
      IntBinaryOperator productOf) {
    first = new Side(one, columnOf);
    second = new Side(other, columnOf);
    int[] left = one.variables().stream().toArray();
    int[] right = other.variables().stream().toArray();
    columns = new int[left.length + 1][right.length + 1];
    for (int i = 0; i < left.length; i++) {
      for (int j = 0; j < right.length; j++) {
        columns[i][j] = productOf.applyAsInt(left[i], right[j]);
      }
      columns[i][right.length] = first.columns[i];
    }
    System.arraycopy(second.columns, 0, columns[left.length], 0, right.length);
    columns[left.length][right.length] = -1;
  }

  /** Returns the cuts that a solution violates most, up to half as many as there are products. */
  List<Cut> violated(double[] values, double[] low, double[] high) {
    double[][] slacks = new double[second.slackCount()][];
    Arrays.setAll(slacks, v -> second.slack(v, low, high));
    double[] spreads =
        Arrays.stream(slacks).mapToDouble(s -> second.spread(s, low, high)).toArray();
    List<Cut> cuts = new ArrayList<>();
    for (int u = 0; u < first.slackCount(); u++) {
      double[] slack = first.slack(u, low, high);
      double[] times = new double[second.columns.length + 1];
      for (int i = 0; i < slack.length; i++) {
        for (int j = 0; slack[i] != 0 && j < times.length; j++) {
          times[j] += slack[i] * (columns[i][j] < 0 ? 1 : values[columns[i][j]]);
        }
      }
      double spread = first.spread(slack, low, high);
      for (int v = 0; v < slacks.length; v++) {
        double product = 0;
        for (int j = 0; j < times.length; j++) {
          product += times[j] * slacks[v][j];
        }
        if (-product > LEAST_VIOLATION * spread * spreads[v]) {
          cuts.add(new Cut(this, u, v, -product / (spread * spreads[v])));
        }
      }
    }
    cuts.sort(Comparator.comparingDouble(cut -> -cut.violation));
    return cuts.subList(
        0, Math.min(cuts.size(), 1 + first.columns.length * second.columns.length / 2));
  }

  /** Returns a cut as it is for a box. */
  FloatRow row(Cut cut, double[] low, double[] high) {
    double[] left = first.slack(cut.first, low, high);
    double[] right = second.slack(cut.second, low, high);
    int[] places = new int[left.length * right.length];
    double[] entries = new double[places.length];
    int count = 0;
    for (int i = 0; i < left.length; i++) {
      for (int j = 0; left[i] != 0 && j < right.length; j++) {
        if (right[j] != 0 && columns[i][j] >= 0) {
          places[count] = columns[i][j];
          entries[count++] = left[i] * right[j];
        }
      }
    }
    double constant = left[left.length - 1] * right[right.length - 1];
    return new FloatRow(
        Arrays.copyOf(places, count), Arrays.copyOf(entries, count), -constant, false);
  }
}
