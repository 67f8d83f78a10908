package org.orthant.internal.qip.cdcl;

import java.util.Arrays;

/**
 * A growing list of views, each with a number. A view is a variable or its negation: {@code 2v} or
 * {@code 2v + 1}. The list serves as a sum, where the numbers are coefficients, and as a set of
 * conditions {@code view >= number}.
 */
public final class Terms {
  private int[] views = new int[8];
  private long[] numbers = new long[8];
  private int size;

  public int size() {
    return size;
  }

  public int view(int index) {
    return views[index];
  }

  public long number(int index) {
    return numbers[index];
  }

  public Terms add(int view, long number) {
    if (size == views.length) {
      views = Arrays.copyOf(views, 2 * size);
      numbers = Arrays.copyOf(numbers, 2 * size);
    }
    views[size] = view;
    numbers[size++] = number;
    return this;
  }

  /** Turns a sum into its negation. */
  public Terms negate() {
    for (int k = 0; k < size; k++) {
      numbers[k] = -numbers[k];
    }
    return this;
  }

  public Terms clear() {
    size = 0;
    return this;
  }

  void truncate(int length) {
    size = length;
  }
}
