package org.orthant.internal.milp;

import java.util.Arrays;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;

/**
 * The units in which CLP and Cbc see a MILP, so that their absolute tolerances mean the same
 * everywhere. Rows and continuous columns are divided in turn by the geometric mean of their least
 * and greatest entry. Every factor is a power of two, which rounds nothing.
 */
final class Scaling {
  private static final int PASSES = 4;

  /** No row or column is scaled by more than this, which keeps its numbers in CLP's range. */
  private static final double LARGEST_FACTOR = 0x1p30;

  /** Costs stay as they are while they lie between these sizes. */
  private static final double LEAST_COST = 0x1p-7;

  private static final double LARGEST_COST = 0x1p30;

  private final double[] columnUnits;
  private final double[] rowFactors;
  private final double costFactor;

  /** Scales the costs, and the matrix too if asked. A well-scaled matrix is best left alone. */
  Scaling(Model model, boolean matrix) {
    Columns columns = model.columns();
    columnUnits = new double[columns.count()];
    rowFactors = new double[model.rows().count()];
    Arrays.fill(columnUnits, 1);
    Arrays.fill(rowFactors, 1);
    for (int pass = 0; matrix && pass < PASSES; pass++) {
      balance(model);
    }
    Extremes costs = new Extremes();
    for (int j = 0; j < columns.count(); j++) {
      costs.add(columns.cost().get(j) * columnUnits[j]);
    }
    double raised = costs.least < LEAST_COST ? 1 / costs.least : 1;
    costFactor = powerOfTwo(Math.min(raised, LARGEST_COST / costs.most));
  }

  /** Returns what a value of 1 in the scaled column stands for in the model. */
  double unit(int column) {
    return columnUnits[column];
  }

  /** Returns what an ordinary row is multiplied by. */
  double rowFactor(int row) {
    return rowFactors[row];
  }

  /** Returns what the objective is multiplied by. */
  double costFactor() {
    return costFactor;
  }

  /** Returns the model's columns of a scaled point, in the model's units. */
  double[] unscaled(double[] point) {
    double[] values = new double[columnUnits.length];
    Arrays.setAll(values, j -> point[j] * columnUnits[j]);
    return values;
  }

  private void balance(Model model) {
    Rows rows = model.rows();
    Extremes[] byColumn = new Extremes[columnUnits.length];
    Arrays.setAll(byColumn, j -> new Extremes());
    for (int i = 0; i < rows.count(); i++) {
      Extremes row = new Extremes();
      for (int k = rows.start(i); k < rows.end(i); k++) {
        row.add(rows.coefficients().get(k) * columnUnits[rows.column(k)]);
      }
      rowFactors[i] = row.factor();
      for (int k = rows.start(i); k < rows.end(i); k++) {
        byColumn[rows.column(k)].add(rows.coefficients().get(k) * rowFactors[i]);
      }
    }
    for (int j = 0; j < columnUnits.length; j++) {
      columnUnits[j] = model.columns().isInteger(j) ? 1 : byColumn[j].factor();
    }
  }

  private static double powerOfTwo(double size) {
    return Math.scalb(1.0, Math.getExponent(size));
  }

  /** The least and greatest size among some nonzero numbers. */
  private static final class Extremes {
    double least = Double.POSITIVE_INFINITY;
    double most;

    void add(double value) {
      if (value != 0) {
        least = Math.min(least, Math.abs(value));
        most = Math.max(most, Math.abs(value));
      }
    }

    double factor() {
      double wanted = most == 0 ? 1 : 1 / Math.sqrt(least * most);
      return powerOfTwo(Math.max(1 / LARGEST_FACTOR, Math.min(LARGEST_FACTOR, wanted)));
    }
  }
}
