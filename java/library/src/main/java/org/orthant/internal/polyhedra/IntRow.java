package org.orthant.internal.polyhedra;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** An immutable vector of integers, held in {@code long}s whenever they all fit. */
final class IntRow {
  /** Entries of this many bits leave room for the sum of two products in 128. */
  private static final int SMALL_BITS = 62;

  /** How many times slower the arithmetic is on large entries. */
  private static final int LARGE_COST = 40;

  private static final long[] NO_LONGS = {};

  private final long[] small;
  private final BigInteger @Nullable [] large;

  /** The bits in the size of the largest of {@link #small}. */
  private final int bits;

  private IntRow(long[] small, BigInteger @Nullable [] large) {
    this.small = small;
    this.large = large;
    long sizes = 0;
    for (long entry : small) {
      sizes |= Math.abs(entry);
    }
    this.bits = bits(sizes);
  }

  private static int bits(long value) {
    return Long.SIZE - Long.numberOfLeadingZeros(Math.abs(value));
  }

  /** Takes over an array. */
  static IntRow of(BigInteger[] entries) {
    long[] small = new long[entries.length];
    for (int j = 0; j < entries.length; j++) {
      if (entries[j].bitLength() > SMALL_BITS) {
        return new IntRow(NO_LONGS, entries);
      }
      small[j] = entries[j].longValue();
    }
    return new IntRow(small, null);
  }

  int length() {
    return large == null ? small.length : large.length;
  }

  /** Returns the work of computing this row. */
  int cost() {
    return large == null ? small.length : LARGE_COST * large.length;
  }

  int sign(int j) {
    return large == null ? Long.signum(small[j]) : large[j].signum();
  }

  BigInteger get(int j) {
    return large == null ? BigInteger.valueOf(small[j]) : large[j];
  }

  private BigInteger[] toArray() {
    BigInteger[] entries = new BigInteger[length()];
    for (int j = 0; j < entries.length; j++) {
      entries[j] = get(j);
    }
    return entries;
  }

  /** Returns entry i over entry j to a few units in the last place, or NaN beyond doubles. */
  double quotient(int i, int j) {
    if (large == null) {
      return (double) small[i] / small[j];
    }
    double bottom = large[j].doubleValue();
    return Double.isFinite(bottom) ? large[i].doubleValue() / bottom : Double.NaN;
  }

  int compare(int i, int j) {
    return large == null ? Long.compare(small[i], small[j]) : large[i].compareTo(large[j]);
  }

  /** Returns the sign of {@code a[i] b[j] - a[j] b[i]}. */
  static int minorSign(IntRow a, IntRow b, int i, int j) {
    if (a.large != null || b.large != null) {
      return a.get(i).multiply(b.get(j)).compareTo(a.get(j).multiply(b.get(i)));
    }
    int high =
        Long.compare(
            Math.multiplyHigh(a.small[i], b.small[j]), Math.multiplyHigh(a.small[j], b.small[i]));
    return high != 0
        ? high
        : Long.compareUnsigned(a.small[i] * b.small[j], a.small[j] * b.small[i]);
  }

  /** Returns {@code (p this + q other) / d}, for a positive d that divides every entry. */
  IntRow combine(BigInteger p, IntRow other, BigInteger q, BigInteger d) {
    if (large == null
        && other.large == null
        && Math.max(p.bitLength(), Math.max(q.bitLength(), d.bitLength())) <= SMALL_BITS) {
      long[] result = combineSmall(p.longValue(), other, q.longValue(), d.longValue(), -1);
      if (result != null) {
        return new IntRow(result, null);
      }
    }
    return of(combineLarge(p, other, q, d, -1));
  }

  /** Returns the row with entry 0 replaced and, if asked, all others negated. */
  IntRow withHead(BigInteger head, boolean negated) {
    if (large == null && head.bitLength() <= SMALL_BITS) {
      long[] entries = small.clone();
      for (int j = 1; negated && j < entries.length; j++) {
        entries[j] = -entries[j];
      }
      entries[0] = head.longValue();
      return new IntRow(entries, null);
    }
    BigInteger[] entries = toArray();
    for (int j = 1; negated && j < entries.length; j++) {
      entries[j] = entries[j].negate();
    }
    entries[0] = head;
    return of(entries);
  }

  /**
   * Solves this row, whose denominator is entry 0, for the variable of a column. The row's own
   * variable takes that column.
   */
  IntRow solveFor(int column) {
    int sign = sign(column);
    if (large == null) {
      long[] result = new long[small.length];
      for (int j = 1; j < result.length; j++) {
        result[j] = -sign * small[j];
      }
      result[0] = sign * small[column];
      result[column] = sign * small[0];
      return new IntRow(result, null);
    }
    BigInteger[] result = new BigInteger[large.length];
    for (int j = 1; j < result.length; j++) {
      result[j] = sign > 0 ? large[j].negate() : large[j];
    }
    result[0] = large[column].abs();
    result[column] = sign > 0 ? large[0] : large[0].negate();
    return new IntRow(NO_LONGS, result);
  }

  /** Substitutes a row from {@link #solveFor} for the variable of its column: Bareiss's step. */
  IntRow substitute(IntRow solved, int column) {
    if (large == null && solved.large == null) {
      long[] result = combineSmall(solved.small[0], solved, small[column], small[0], column);
      if (result != null) {
        return new IntRow(result, null);
      }
    }
    return of(combineLarge(solved.get(0), solved, get(column), get(0), column));
  }

  /** With a pivot column, entry 0 becomes p and this row's entry in that column counts as zero. */
  private BigInteger[] combineLarge(
      BigInteger p, IntRow other, BigInteger q, BigInteger d, int pivot) {
    BigInteger[] result = new BigInteger[length()];
    result[0] = p;
    for (int j = pivot < 0 ? 0 : 1; j < result.length; j++) {
      BigInteger sum = j == pivot || sign(j) == 0 ? BigInteger.ZERO : get(j).multiply(p);
      sum = other.sign(j) == 0 ? sum : sum.add(other.get(j).multiply(q));
      result[j] = sum.signum() == 0 ? sum : sum.divide(d);
    }
    return result;
  }

  /**
   * Does the same in machine words, or returns null if an entry may not fit. An exact quotient is
   * the product with the divisor's inverse modulo 2^64 (Jebelean, "An algorithm for exact
   * division"). So where the quotients are sure to be short, the products may overflow as they
   * like.
   */
  private long @Nullable [] combineSmall(long p, IntRow other, long q, long d, int pivot) {
    int twos = Long.numberOfTrailingZeros(d);
    long inverse = inverse(d >> twos);
    int quotientBits = Math.max(bits + bits(p), other.bits + bits(q)) + 2 - bits(d);
    if (quotientBits + twos > SMALL_BITS) {
      return combineWide(small, p, other.small, q, d, pivot);
    }
    long mine = p * inverse;
    long theirs = q * inverse;
    long[] result = new long[small.length];
    for (int j = 0; j < result.length; j++) {
      result[j] = (small[j] * mine + other.small[j] * theirs) >> twos;
    }
    if (pivot >= 0) {
      result[0] = p;
      result[pivot] = (other.small[pivot] * theirs) >> twos;
    }
    return result;
  }

  /** Returns the inverse of an odd number modulo 2^64, by Newton's method. */
  private static long inverse(long odd) {
    long inverse = (3 * odd) ^ 2;
    for (int correct = 5; correct < Long.SIZE; correct *= 2) {
      inverse *= 2 - odd * inverse;
    }
    return inverse;
  }

  /** Takes the products in 128 bits, to see whether each quotient fits. */
  private static long @Nullable [] combineWide(
      long[] a, long p, long[] b, long q, long d, int pivot) {
    int twos = Long.numberOfTrailingZeros(d);
    long inverse = inverse(d >> twos);
    long highLimit = (d >> 2) - 1;
    long[] result = new long[a.length];
    result[0] = p;
    for (int j = pivot < 0 ? 0 : 1; j < result.length; j++) {
      long mine = j == pivot ? 0 : a[j];
      long first = mine * p;
      long second = b[j] * q;
      long low = first + second;
      long carry = ((first & second) | ((first | second) & ~low)) >>> 63;
      long high = Math.multiplyHigh(mine, p) + Math.multiplyHigh(b[j], q) + carry;
      boolean alreadySmall = high == low >> 63 && high == low >> SMALL_BITS;
      if (!alreadySmall && Math.abs(high) > highLimit) {
        return null;
      }
      result[j] = (low >>> twos | high << 1 << (63 - twos)) * inverse;
    }
    return result;
  }
}
