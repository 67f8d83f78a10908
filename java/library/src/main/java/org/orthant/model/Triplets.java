package org.orthant.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.orthant.number.Rational;

/**
 * A matrix's entries in order of arrival. They lie in chunks, so a growing matrix is never copied.
 */
final class Triplets {
  private static final int FIRST_CHUNK = 16;
  private static final int LARGEST_CHUNK = 1 << 12;

  private static final class Chunk {
    final int[] rows;
    final int[] columns;
    final PackedNumbers values;
    int size;

    Chunk(int capacity) {
      rows = new int[capacity];
      columns = new int[capacity];
      values = new PackedNumbers(capacity);
    }
  }

  /** A matrix as {@link Rows} describes it. */
  record ByRows(int[] starts, int[] columns, PackedNumbers values) {}

  private final List<Chunk> chunks = new ArrayList<>();
  private Chunk last = new Chunk(0);
  private int size;

  void add(int row, int column, double value) {
    int place = place(row, column);
    last.values.set(place, value);
  }

  void add(int row, int column, Number value) {
    int place = place(row, column);
    last.values.set(place, value);
  }

  private int place(int row, int column) {
    if (last.size == last.rows.length) {
      last = new Chunk(Math.min(size + FIRST_CHUNK, LARGEST_CHUNK));
      chunks.add(last);
    }
    size = Math.incrementExact(size);
    last.rows[last.size] = row;
    last.columns[last.size] = column;
    return last.size++;
  }

  /** Returns the matrix with the entries at each place added up, and no zero among them. */
  ByRows byRows(int rowCount) {
    ByRows matrix = sortedByRow(rowCount);
    int[] starts = matrix.starts;
    int from = 0;
    for (int i = 0; i < rowCount; i++) {
      int to = starts[i + 1];
      if (starts[i] < from || !isTidy(matrix, from, to)) {
        starts[i + 1] = tidy(matrix, from, to, starts[i]);
      }
      from = to;
    }
    int kept = starts[rowCount];
    return kept == size
        ? matrix
        : new ByRows(starts, Arrays.copyOf(matrix.columns, kept), matrix.values.first(kept));
  }

  /** A counting sort, which keeps each row's entries in their order. */
  private ByRows sortedByRow(int rowCount) {
    int[] starts = new int[rowCount + 1];
    for (Chunk chunk : chunks) {
      for (int k = 0; k < chunk.size; k++) {
        starts[chunk.rows[k] + 1]++;
      }
    }
    for (int i = 0; i < rowCount; i++) {
      starts[i + 1] += starts[i];
    }
    ByRows matrix = new ByRows(starts, new int[size], new PackedNumbers(size));
    int[] next = starts.clone();
    int[] places = new int[last.rows.length];
    for (Chunk chunk : chunks) {
      scatter(chunk, next, places, matrix);
    }
    return matrix;
  }

  private static void scatter(Chunk chunk, int[] next, int[] places, ByRows matrix) {
    for (int k = 0; k < chunk.size; k++) {
      places[k] = next[chunk.rows[k]]++;
    }
    for (int k = 0; k < chunk.size; k++) {
      matrix.columns[places[k]] = chunk.columns[k];
    }
    matrix.values.fill(places, chunk.values, chunk.size);
  }

  private static boolean isTidy(ByRows matrix, int from, int to) {
    for (int k = from; k < to; k++) {
      if (matrix.values.get(k) == 0 || (k > from && matrix.columns[k - 1] >= matrix.columns[k])) {
        return false;
      }
    }
    return true;
  }

  /** Sorts a row, adds up its repeats, moves it down to {@code start} and returns its new end. */
  private static int tidy(ByRows matrix, int from, int to, int start) {
    PackedNumbers values = new PackedNumbers(to - from);
    long[] order = new long[to - from];
    for (int k = 0; k < order.length; k++) {
      values.set(k, matrix.values, from + k);
      order[k] = (long) matrix.columns[from + k] << Integer.SIZE | k;
    }
    Arrays.sort(order);
    int end = start;
    for (int k = 0; k < order.length; k++) {
      int column = (int) (order[k] >> Integer.SIZE);
      int entry = (int) order[k];
      if (k + 1 < order.length && order[k + 1] >> Integer.SIZE == column) {
        int repeat = (int) order[k + 1];
        Rational sum = values.exact(entry).add(values.exact(repeat));
        Ranges.requireCoefficient(sum);
        values.set(repeat, sum);
      } else if (values.get(entry) != 0) {
        matrix.columns[end] = column;
        matrix.values.set(end++, values, entry);
      }
    }
    return end;
  }
}
