package org.orthant.internal.qip.form;

import java.util.Arrays;
import java.util.BitSet;
import org.orthant.internal.number.Euclid;

/** A row {@code sum of coefficient * column <= limit} in whole numbers. Its columns ascend. */
public record IntegerRow(int[] columns, long[] coefficients, long limit) {
  static final IntegerRow CONTRADICTION = new IntegerRow(new int[0], new long[0], -1);

  public IntegerRow {
    assert columns.length == coefficients.length && ascends(columns) : "columns must ascend";
  }

  private static boolean ascends(int[] columns) {
    for (int k = 1; k < columns.length; k++) {
      if (columns[k - 1] >= columns[k]) {
        return false;
      }
    }
    return true;
  }

  public int size() {
    return columns.length;
  }

  /** Returns the first entry whose column is not before the given one. */
  public int entryFrom(int column) {
    int found = Arrays.binarySearch(columns, column);
    return found < 0 ? -found - 1 : found;
  }

  /** Returns the sum of the entries from {@code first} on. */
  public long activity(int first, long[] point) {
    long sum = 0;
    for (int k = first; k < columns.length; k++) {
      sum += coefficients[k] * point[columns[k]];
    }
    return sum;
  }

  /** Returns the greatest common divisor of a number and some entries of an array. */
  public static long divisor(long number, long[] entries, int from, int to) {
    long divisor = Math.abs(number);
    for (int k = from; k < to && divisor != 1; k++) {
      divisor = Euclid.gcd(divisor, entries[k]);
    }
    return divisor;
  }

  /** Returns the row with some columns held at zero. */
  IntegerRow without(BitSet dropped) {
    int[] kept = new int[size()];
    long[] factors = new long[size()];
    int count = 0;
    for (int k = 0; k < kept.length; k++) {
      if (!dropped.get(columns[k])) {
        kept[count] = columns[k];
        factors[count++] = coefficients[k];
      }
    }
    return new IntegerRow(Arrays.copyOf(kept, count), Arrays.copyOf(factors, count), limit);
  }

  /** Returns the row with one column held at a value. */
  IntegerRow at(int column, long value) {
    int entry = Arrays.binarySearch(columns, column);
    if (entry < 0) {
      return this;
    }
    int[] kept = Arrays.copyOf(columns, size() - 1);
    long[] factors = Arrays.copyOf(coefficients, size() - 1);
    System.arraycopy(columns, entry + 1, kept, entry, kept.length - entry);
    System.arraycopy(coefficients, entry + 1, factors, entry, kept.length - entry);
    return new IntegerRow(kept, factors, limit - coefficients[entry] * value);
  }

  /**
   * Returns the row with each column j replaced by {@code numbers[j]}, which keeps most in order.
   */
  IntegerRow renumbered(int[] numbers) {
    int[] named = new int[size()];
    long[] factors = new long[size()];
    for (int k = 0; k < named.length; k++) {
      int place = k;
      for (; place > 0 && named[place - 1] > numbers[columns[k]]; place--) {
        named[place] = named[place - 1];
        factors[place] = factors[place - 1];
      }
      named[place] = numbers[columns[k]];
      factors[place] = coefficients[k];
    }
    return new IntegerRow(named, factors, limit);
  }

  /** Returns the row that holds at just those whole points at which this one is broken. */
  public IntegerRow opposite() {
    return new IntegerRow(columns, Arrays.stream(coefficients).map(a -> -a).toArray(), -limit - 1);
  }

  public boolean holdsAt(long[] point) {
    return activity(0, point) <= limit;
  }
}
