package org.orthant.internal.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.PriorityQueue;
import org.orthant.internal.run.Run;

/**
 * A sparse LU factorisation of an integer matrix modulo a prime. Nothing is rounded, so pivots are
 * chosen for sparsity alone (Markowitz, "The elimination form of the inverse and its application to
 * linear programming"). The matrix may be rectangular or singular; then it only reveals the rank.
 */
final class ModularLu {
  /** A growing list of places, each with a residue. */
  private static final class Line {
    int size;
    int[] places = new int[4];
    long[] values = new long[4];

    void add(int place, long value) {
      if (size == places.length) {
        places = Arrays.copyOf(places, 2 * size);
        values = Arrays.copyOf(values, 2 * size);
      }
      places[size] = place;
      values[size++] = value;
    }

    /** Removes the entry at a place that has one, and returns its residue. */
    long remove(int place) {
      int k = 0;
      while (places[k] != place) {
        k++;
      }
      long value = values[k];
      places[k] = places[--size];
      values[k] = values[size];
      return value;
    }
  }

  /** One elimination: the rest of the pivot's row, and the multiple of it that each row lost. */
  private record Pivot(int row, int column, long inverse, Line upper, Line lower) {}

  final PrimeField field;
  final BitSet pivotRows = new BitSet();
  final BitSet pivotColumns = new BitSet();
  private final List<Pivot> pivots = new ArrayList<>();

  ModularLu(SparseVector[] matrix, int width, PrimeField field, Run run) {
    this.field = field;
    Active active = new Active(matrix, width);
    while (active.eliminateOne()) {
      run.throwIfStopped();
    }
  }

  int rank() {
    return pivots.size();
  }

  /** Solves {@code A x = b}, overwriting {@code b}. */
  long[] solve(long[] b) {
    for (Pivot pivot : pivots) {
      scatter(pivot.lower, b[pivot.row], b);
    }
    long[] x = new long[b.length];
    for (int k = pivots.size() - 1; k >= 0; k--) {
      Pivot pivot = pivots.get(k);
      x[pivot.column] = field.multiply(gather(b[pivot.row], pivot.upper, x), pivot.inverse);
    }
    return x;
  }

  /** Solves {@code A' y = c}, overwriting {@code c}. */
  long[] solveTransposed(long[] c) {
    long[] y = new long[c.length];
    for (Pivot pivot : pivots) {
      y[pivot.row] = field.multiply(c[pivot.column], pivot.inverse);
      scatter(pivot.upper, y[pivot.row], c);
    }
    for (int k = pivots.size() - 1; k >= 0; k--) {
      Pivot pivot = pivots.get(k);
      y[pivot.row] = gather(y[pivot.row], pivot.lower, y);
    }
    return y;
  }

  private void scatter(Line line, long factor, long[] dense) {
    for (int k = 0; factor != 0 && k < line.size; k++) {
      dense[line.places[k]] = field.subtractProduct(dense[line.places[k]], line.values[k], factor);
    }
  }

  private long gather(long start, Line line, long[] dense) {
    long sum = start;
    for (int k = 0; k < line.size; k++) {
      sum = field.subtractProduct(sum, line.values[k], dense[line.places[k]]);
    }
    return sum;
  }

  /** The rows, or the columns, that are left, with the shortest at hand. */
  private static final class Lines {
    final Line[] lines;

    /** Lengths and numbers, packed. An entry is stale once its line has another length. */
    private final PriorityQueue<Long> queue = new PriorityQueue<>();

    Lines(int count) {
      lines = new Line[count];
      Arrays.setAll(lines, k -> new Line());
    }

    void changed(int index) {
      if (lines[index].size > 0) {
        queue.add((long) lines[index].size << 32 | index);
      }
    }

    Line take(int index) {
      Line line = lines[index];
      lines[index] = new Line();
      return line;
    }

    /** Returns a shortest line that is not empty, or -1. */
    int shortest() {
      for (Long key = queue.peek(); key != null; key = queue.peek()) {
        if (lines[key.intValue()].size == key >> 32) {
          return key.intValue();
        }
        queue.remove();
      }
      return -1;
    }

    /** Returns the shortest of the lines that cross the given one. */
    int shortestAcross(Line line) {
      int best = line.places[0];
      for (int k = 1; k < line.size; k++) {
        best = lines[line.places[k]].size < lines[best].size ? line.places[k] : best;
      }
      return best;
    }
  }

  /** The part of the matrix that is still to be eliminated. Only its rows hold residues. */
  private final class Active {
    private final Lines rows;
    private final Lines columns;
    private final long[] pivotRow;

    Active(SparseVector[] matrix, int width) {
      rows = new Lines(matrix.length);
      columns = new Lines(width);
      pivotRow = new long[width];
      for (int i = 0; i < matrix.length; i++) {
        for (int k = 0; k < matrix[i].size(); k++) {
          insert(i, matrix[i].indices()[k], field.toForm(field.reduce(matrix[i].values()[k])));
        }
        rows.changed(i);
      }
      for (int j = 0; j < width; j++) {
        columns.changed(j);
      }
    }

    private void insert(int row, int column, long value) {
      if (value != 0) {
        rows.lines[row].add(column, value);
        columns.lines[column].add(row, 0);
      }
    }

    boolean eliminateOne() {
      int row = rows.shortest();
      if (row < 0) {
        return false;
      }
      int itsColumn = columns.shortestAcross(rows.lines[row]);
      int column = columns.shortest();
      int itsRow = rows.shortestAcross(columns.lines[column]);
      if (fill(row, itsColumn) < fill(itsRow, column)) {
        eliminate(row, itsColumn);
      } else {
        eliminate(itsRow, column);
      }
      return true;
    }

    private long fill(int row, int column) {
      return (rows.lines[row].size - 1L) * (columns.lines[column].size - 1);
    }

    private void eliminate(int row, int column) {
      Line upper = rows.take(row);
      Line lower = columns.take(column);
      long inverse = field.invert(upper.remove(column));
      lower.remove(row);
      for (int k = 0; k < lower.size; k++) {
        int other = lower.places[k];
        lower.values[k] = field.multiply(rows.lines[other].remove(column), inverse);
        subtract(other, lower.values[k], upper);
        rows.changed(other);
      }
      for (int k = 0; k < upper.size; k++) {
        columns.lines[upper.places[k]].remove(row);
        columns.changed(upper.places[k]);
      }
      pivots.add(new Pivot(row, column, inverse, upper, lower));
      pivotRows.set(row);
      pivotColumns.set(column);
    }

    private void subtract(int row, long factor, Line upper) {
      scatter(upper, factor, pivotRow);
      Line line = rows.lines[row];
      int kept = 0;
      for (int k = 0; k < line.size; k++) {
        int column = line.places[k];
        long sum = line.values[k] + pivotRow[column];
        pivotRow[column] = 0;
        if (sum == field.prime) {
          columns.lines[column].remove(row);
        } else {
          line.places[kept] = column;
          line.values[kept++] = sum > field.prime ? sum - field.prime : sum;
        }
      }
      line.size = kept;
      for (int k = 0; k < upper.size; k++) {
        insert(row, upper.places[k], pivotRow[upper.places[k]]);
        pivotRow[upper.places[k]] = 0;
      }
    }
  }
}
