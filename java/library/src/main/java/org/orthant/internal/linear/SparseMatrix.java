package org.orthant.internal.linear;

import java.util.Arrays;

/**
 * A matrix in compressed sparse form. It is stored line by line, where a line is a row or a column
 * as its user chooses, and it grows at its end: {@link #add} appends an entry to the open line, and
 * {@link #endLine} closes that line.
 *
 * <p>The arrays are exposed for inner loops and native calls. They may be longer than their
 * content, and are replaced as the matrix grows.
 */
public final class SparseMatrix {
  /** Line {@code k} holds the entries from {@code start[k]} up to {@code start[k + 1]}. */
  public int[] start;

  public int[] index;
  public double[] value;
  private int count;
  private int size;

  /** Makes an empty matrix with room for this many lines and entries. */
  public SparseMatrix(int lines, int entries) {
    start = new int[lines + 1];
    index = new int[entries];
    value = new double[entries];
  }

  /** Takes over three full arrays, without copying them. */
  public SparseMatrix(int[] start, int[] index, double[] value) {
    this.start = start;
    this.index = index;
    this.value = value;
    count = start.length - 1;
    size = index.length;
    if (start[0] != 0 || start[count] != size || value.length != size) {
      throw new IllegalArgumentException("the arrays of a sparse matrix disagree in length");
    }
  }

  /** Returns the number of closed lines. */
  public int count() {
    return count;
  }

  /** Returns the number of entries. */
  public int size() {
    return size;
  }

  public int length(int line) {
    return start[line + 1] - start[line];
  }

  public void clear() {
    count = 0;
    size = 0;
  }

  public void add(int at, double entry) {
    if (size == index.length) {
      grow();
    }
    index[size] = at;
    value[size++] = entry;
  }

  /** Stands apart so that {@link #add} is small enough for the JIT to inline. */
  private void grow() {
    index = Arrays.copyOf(index, size + (size >> 1) + 16);
    value = Arrays.copyOf(value, index.length);
  }

  public void endLine() {
    if (++count == start.length) {
      start = Arrays.copyOf(start, 2 * count);
    }
    start[count] = size;
  }

  /** Appends the nonzeros of a dense vector as a line. */
  public void addLine(double[] vector) {
    for (int at = 0; at < vector.length; at++) {
      if (vector[at] != 0) {
        add(at, vector[at]);
      }
    }
    endLine();
  }

  /** Adds {@code factor} times a line to a dense vector. */
  public void addTo(double[] vector, int line, double factor) {
    for (int k = start[line], end = start[line + 1]; k < end; k++) {
      vector[index[k]] += factor * value[k];
    }
  }

  public double dot(int line, double[] vector) {
    double sum = 0;
    for (int k = start[line], end = start[line + 1]; k < end; k++) {
      sum += value[k] * vector[index[k]];
    }
    return sum;
  }

  /** Returns the transpose. Every index must be below {@code width}, its number of lines. */
  public SparseMatrix transpose(int width) {
    assert start[count] == size : "a line is still open";
    SparseMatrix other = new SparseMatrix(width, size);
    other.count = width;
    other.size = size;
    for (int k = 0; k < size; k++) {
      other.start[index[k] + 1]++;
    }
    for (int line = 0; line < width; line++) {
      other.start[line + 1] += other.start[line];
    }
    int[] next = other.start.clone();
    for (int line = 0; line < count; line++) {
      other.scatter(this, line, next);
    }
    return other;
  }

  private void scatter(SparseMatrix source, int line, int[] next) {
    for (int k = source.start[line], end = source.start[line + 1]; k < end; k++) {
      int at = next[source.index[k]]++;
      index[at] = line;
      value[at] = source.value[k];
    }
  }
}
