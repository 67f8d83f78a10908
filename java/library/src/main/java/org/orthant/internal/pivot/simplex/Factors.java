package org.orthant.internal.pivot.simplex;

import org.orthant.internal.linear.SparseMatrix;

/** A sparse LU factorisation of a basis, with updates in product form. */
final class Factors {
  private final Problem lp;
  private final ActiveMatrix active;
  private final SparseMatrix lowerColumns = new SparseMatrix(16, 64);
  private final SparseMatrix upperColumns = new SparseMatrix(16, 64);

  /** Each line starts with its pivot. */
  private final SparseMatrix updates = new SparseMatrix(16, 64);

  /** The pivot row of each line of {@link #lowerColumns}. */
  private final int[] lowerRow;

  // For each step of the elimination. The steps of the row activities come first and have no lines.
  private final int[] pivotRow;
  private final int[] pivotPosition;
  private final double[] diagonal;
  private int activities;
  private int steps;

  Factors(Problem lp) {
    this.lp = lp;
    active = new ActiveMatrix(lp.m);
    lowerRow = new int[lp.m];
    pivotRow = new int[lp.m];
    pivotPosition = new int[lp.m];
    diagonal = new double[lp.m];
  }

  /** Factorises the columns of {@code [A, -I]} that are listed, or returns false if singular. */
  boolean factorise(int[] basic) {
    lowerColumns.clear();
    upperColumns.clear();
    updates.clear();
    steps = 0;
    for (int p = 0; p < lp.m; p++) {
      if (basic[p] >= lp.n) {
        addStep(basic[p] - lp.n, p, -1);
      }
    }
    activities = steps;
    active.load(lp, basic);
    while (steps < lp.m && active.choose()) {
      int lowerSize = lowerColumns.size();
      active.eliminate(lowerColumns, upperColumns);
      upperColumns.endLine();
      if (lowerColumns.size() > lowerSize) {
        lowerRow[lowerColumns.count()] = active.row;
        lowerColumns.endLine();
      }
      addStep(active.row, active.column, active.pivot);
    }
    return steps == lp.m;
  }

  /** Returns the nonzeros of L and U off the diagonal. */
  int entries() {
    return lowerColumns.size() + upperColumns.size();
  }

  /** Returns the number of updates since the last factorisation. */
  int updateCount() {
    return updates.count();
  }

  /** Replaces the basis column at a position by the one with this {@link Simplex#column}. */
  void update(int position, double[] tableauColumn) {
    assert tableauColumn[position] != 0 : "the pivot element is zero";
    updates.add(position, -tableauColumn[position]);
    for (int p = 0; p < lp.m; p++) {
      if (tableauColumn[p] != 0 && p != position) {
        updates.add(p, -tableauColumn[p]);
      }
    }
    updates.endLine();
  }

  /** Solves {@code B x = b}. It clears {@code b}, which is by row; {@code x} is by position. */
  void solve(double[] b, double[] x) {
    for (int e = 0; e < lowerColumns.count(); e++) {
      if (b[lowerRow[e]] != 0) {
        lowerColumns.addTo(b, e, -b[lowerRow[e]]);
      }
    }
    for (int s = lp.m - 1; s >= 0; s--) {
      double entry = b[pivotRow[s]];
      b[pivotRow[s]] = 0;
      if (entry != 0) {
        entry /= diagonal[s];
        if (s >= activities) {
          upperColumns.addTo(b, s - activities, -entry);
        }
      }
      x[pivotPosition[s]] = entry;
    }
    for (int e = 0; e < updates.count(); e++) {
      int head = updates.start[e];
      int position = updates.index[head];
      if (x[position] != 0) {
        double entry = x[position] / updates.value[head];
        updates.addTo(x, e, -entry);
        x[position] = entry;
      }
    }
  }

  /** Solves {@code y B = c}. It clears {@code c}, which is by position; {@code y} is by row. */
  void solveTransposed(double[] c, double[] y) {
    for (int e = updates.count() - 1; e >= 0; e--) {
      int head = updates.start[e];
      int position = updates.index[head];
      double entry = c[position];
      c[position] = 0;
      c[position] = (entry - updates.dot(e, c)) / updates.value[head];
    }
    for (int s = 0; s < lp.m; s++) {
      double entry = c[pivotPosition[s]];
      c[pivotPosition[s]] = 0;
      y[pivotRow[s]] =
          s < activities ? -entry : (entry - upperColumns.dot(s - activities, y)) / diagonal[s];
    }
    for (int e = lowerColumns.count() - 1; e >= 0; e--) {
      y[lowerRow[e]] -= lowerColumns.dot(e, y);
    }
  }

  private void addStep(int row, int position, double pivot) {
    pivotRow[steps] = row;
    pivotPosition[steps] = position;
    diagonal[steps++] = pivot;
  }
}
