package org.orthant.internal.pivot.simplex;

import java.util.Arrays;

/** A sparse matrix stored line by line, which grows at its end. A line is a row or a column. */
public final class Lines {
  /** Line {@code k} holds the entries from {@code start[k]} up to {@code start[k + 1]}. */
  public int[] start;

  public int[] index;
  public double[] value;
  private int count;
  private int size;

  public Lines(int lines, int entries) {
    start = new int[lines + 1];
    index = new int[entries];
    value = new double[entries];
  }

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

  void clear() {
    count = 0;
    size = 0;
  }

  void add(int at, double entry) {
    if (size == index.length) {
      index = Arrays.copyOf(index, 2 * size + 16);
      value = Arrays.copyOf(value, index.length);
    }
    index[size] = at;
    value[size++] = entry;
  }

  void endLine() {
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

  double dot(int line, double[] vector) {
    double sum = 0;
    for (int k = start[line], end = start[line + 1]; k < end; k++) {
      sum += value[k] * vector[index[k]];
    }
    return sum;
  }

  /** Returns the same matrix by its other lines, of which there are {@code width}. */
  public Lines transpose(int width) {
    Lines other = new Lines(width, size);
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

  private void scatter(Lines source, int line, int[] next) {
    for (int k = source.start[line], end = source.start[line + 1]; k < end; k++) {
      int at = next[source.index[k]]++;
      index[at] = line;
      value[at] = source.value[k];
    }
  }
}
