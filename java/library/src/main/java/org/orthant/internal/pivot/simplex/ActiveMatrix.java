package org.orthant.internal.pivot.simplex;

import java.util.Arrays;
import org.orthant.internal.linear.SparseMatrix;

/**
 * The part of a basis that Gaussian elimination has yet to reach. Pivots follow Markowitz, "The
 * Elimination Form of the Inverse and Its Application to Linear Programming": among the entries
 * that are large enough, one that can cause the least fill. Columns are known by their basis
 * position.
 */
final class ActiveMatrix {
  /** A pivot is at least this share of the largest active entry in its column. */
  private static final double THRESHOLD = 0.2;

  /** The lines with a usable pivot that are searched before the best is taken. */
  private static final int SEARCHED_LINES = 4;

  /** Searching a row means reading all its columns, which pays only for short rows. */
  private static final int LONGEST_SEARCHED_ROW = 3;

  // Each column holds first its entries in rows that have a pivot, which are final, and then the
  // rest.
  private final int[][] index;
  private final double[][] value;
  private final int[] finalCount;
  private final int[] size;

  /** The active columns of each row. */
  private final int[][] pattern;

  private final Buckets rows;
  private final Buckets columns;
  private final double[] multipliers;
  private final long[] updatedIn;
  private long update;

  // The pivot that was chosen last.
  int row;
  int column;
  double pivot;
  private long fill;

  ActiveMatrix(int m) {
    index = new int[m][0];
    value = new double[m][0];
    finalCount = new int[m];
    size = new int[m];
    pattern = new int[m][0];
    rows = new Buckets(m);
    columns = new Buckets(m);
    multipliers = new double[m];
    updatedIn = new long[m];
  }

  /** Loads the model's columns in a basis. A row whose activity is basic already has its pivot. */
  void load(Problem lp, int[] basic) {
    rows.clear();
    columns.clear();
    boolean[] pivoted = new boolean[lp.m];
    for (int v : basic) {
      if (v >= lp.n) {
        pivoted[v - lp.n] = true;
      }
    }
    for (int p = 0; p < lp.m; p++) {
      if (basic[p] < lp.n) {
        loadColumn(p, lp.columns, basic[p], pivoted);
        columns.link(p);
      }
    }
    for (int i = 0; i < lp.m; i++) {
      if (!pivoted[i]) {
        rows.link(i);
      }
    }
  }

  /** Chooses the next pivot, or returns false if the matrix is singular. */
  boolean choose() {
    fill = Long.MAX_VALUE;
    int searched = 0;
    for (int count = 1; count <= size.length; count++) {
      long least = (count - 1L) * (count - 1);
      for (int p = columns.first[count]; p >= 0; p = columns.next[p]) {
        consider(p, -1);
        if (fill <= least || (fill < Long.MAX_VALUE && ++searched == SEARCHED_LINES)) {
          return true;
        }
      }
      for (int i = rows.first[count]; i >= 0 && count <= LONGEST_SEARCHED_ROW; i = rows.next[i]) {
        for (int k = 0; k < count; k++) {
          consider(pattern[i][k], i);
        }
        if (fill <= least || (fill < Long.MAX_VALUE && ++searched == SEARCHED_LINES)) {
          return true;
        }
      }
    }
    return fill < Long.MAX_VALUE;
  }

  /** Eliminates the chosen pivot, and adds its column's entries to the open lines of L and U. */
  void eliminate(SparseMatrix lower, SparseMatrix upper) {
    columns.unlink(column);
    int first = lower.size();
    for (int k = 0; k < size[column]; k++) {
      int i = index[column][k];
      if (k < finalCount[column]) {
        upper.add(i, value[column][k]);
        continue;
      }
      rows.unlink(i);
      removeFromPattern(i, column);
      if (i != row) {
        multipliers[i] = value[column][k] / pivot;
        lower.add(i, multipliers[i]);
      }
    }
    for (int k = 0; k < rows.count[row]; k++) {
      columns.unlink(pattern[row][k]);
      subtract(pattern[row][k], lower, first);
      columns.link(pattern[row][k]);
    }
    for (int k = first; k < lower.size(); k++) {
      multipliers[lower.index[k]] = 0;
      rows.link(lower.index[k]);
    }
  }

  private void loadColumn(int p, SparseMatrix source, int line, boolean[] pivoted) {
    size[p] = 0;
    for (int k = source.start[line]; k < source.start[line + 1]; k++) {
      if (pivoted[source.index[k]]) {
        append(p, source.index[k], source.value[k]);
      }
    }
    finalCount[p] = size[p];
    for (int k = source.start[line]; k < source.start[line + 1]; k++) {
      if (!pivoted[source.index[k]]) {
        appendActive(p, source.index[k], source.value[k]);
      }
    }
  }

  /** Tries the entries of a column: all of them, or only that in {@code onlyRow}. */
  private void consider(int p, int onlyRow) {
    int[] at = index[p];
    double[] entries = value[p];
    double largest = 0;
    for (int k = finalCount[p], end = size[p]; k < end; k++) {
      if (Math.abs(entries[k]) > largest) {
        largest = Math.abs(entries[k]);
      }
    }
    for (int k = finalCount[p], end = size[p]; k < end; k++) {
      int i = at[k];
      long cost = (rows.count[i] - 1L) * (columns.count[p] - 1);
      if (cost > fill) {
        continue;
      }
      double entry = Math.abs(entries[k]);
      // A pivot that causes no fill changes no other entry, so its size does no harm.
      boolean large = entry > Tolerance.ZERO && (cost == 0 || entry >= THRESHOLD * largest);
      boolean better = cost < fill || entry > Math.abs(pivot);
      if (large && better && (onlyRow < 0 || i == onlyRow)) {
        fill = cost;
        row = i;
        column = p;
        pivot = value[p][k];
      }
    }
  }

  /** Makes a column's entry in the pivot row final, and subtracts that many multipliers. */
  private void subtract(int p, SparseMatrix lower, int first) {
    int[] at = index[p];
    double[] entries = value[p];
    int head = finalCount[p]++;
    int found = head;
    while (at[found] != row) {
      found++;
    }
    double factor = entries[found];
    at[found] = at[head];
    entries[found] = entries[head];
    at[head] = row;
    entries[head] = factor;
    columns.count[p]--;
    if (first == lower.size()) {
      return;
    }
    update++;
    for (int k = head + 1; k < size[p]; k++) {
      entries[k] -= factor * multipliers[at[k]];
      updatedIn[at[k]] = update;
    }
    for (int k = first; k < lower.size(); k++) {
      if (updatedIn[lower.index[k]] != update) {
        appendActive(p, lower.index[k], -factor * lower.value[k]);
      }
    }
  }

  private void append(int p, int i, double entry) {
    if (size[p] == index[p].length) {
      index[p] = Arrays.copyOf(index[p], 2 * size[p] + 8);
      value[p] = Arrays.copyOf(value[p], index[p].length);
    }
    index[p][size[p]] = i;
    value[p][size[p]++] = entry;
  }

  private void appendActive(int p, int i, double entry) {
    append(p, i, entry);
    columns.count[p]++;
    if (rows.count[i] == pattern[i].length) {
      pattern[i] = Arrays.copyOf(pattern[i], 2 * rows.count[i] + 8);
    }
    pattern[i][rows.count[i]++] = p;
  }

  private void removeFromPattern(int i, int p) {
    int k = 0;
    while (pattern[i][k] != p) {
      k++;
    }
    pattern[i][k] = pattern[i][--rows.count[i]];
  }

  /** Lines in linked lists by their count of active entries, which changes only while unlinked. */
  private static final class Buckets {
    final int[] count;
    final int[] first;
    final int[] next;
    private final int[] previous;

    Buckets(int lines) {
      count = new int[lines];
      first = new int[lines + 1];
      next = new int[lines];
      previous = new int[lines];
    }

    void clear() {
      Arrays.fill(count, 0);
      Arrays.fill(first, -1);
    }

    void link(int line) {
      next[line] = first[count[line]];
      previous[line] = -1;
      if (next[line] >= 0) {
        previous[next[line]] = line;
      }
      first[count[line]] = line;
    }

    void unlink(int line) {
      if (previous[line] < 0) {
        first[count[line]] = next[line];
      } else {
        next[previous[line]] = next[line];
      }
      if (next[line] >= 0) {
        previous[next[line]] = previous[line];
      }
    }
  }
}
