package org.orthant.internal.elimination;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.exact.Fractions;
import org.orthant.internal.exact.SparseVector;
import org.orthant.internal.number.Euclid;
import org.orthant.number.Rational;

/**
 * An affine function {@code constant + values . x} that a row requires to be zero or nonnegative.
 * Its numbers are whole and share no factor, so equal rows have equal forms. Never changed once
 * made.
 */
final class Form implements Comparable<Form> {
  /** About what the JVM spends on a small object and the references to it. */
  private static final int OBJECT_BYTES = 72;

  /** Ascending. */
  final int[] columns;

  /** None is zero. */
  final BigInteger[] values;

  final BigInteger constant;

  /** Takes over the array of columns. */
  Form(int[] columns, BigInteger[] values, BigInteger constant) {
    BigInteger[] all = Arrays.copyOf(values, values.length + 1);
    all[values.length] = constant;
    assert Arrays.stream(values).allMatch(value -> value.signum() != 0);
    primitive(all);
    this.columns = columns;
    this.values = Arrays.copyOf(all, values.length);
    this.constant = all[values.length];
  }

  /** Returns a positive multiple of a function whose terms are not zero. */
  static Form of(SortedMap<Integer, Rational> terms, Rational constant) {
    List<Rational> numbers = new ArrayList<>(terms.values());
    numbers.add(constant);
    BigInteger[] whole = Fractions.of(numbers).numerators();
    int[] columns = terms.keySet().stream().mapToInt(Integer::intValue).toArray();
    return new Form(columns, Arrays.copyOf(whole, columns.length), whole[columns.length]);
  }

  /** Takes a coefficient for each of some ascending columns, and then the constant. */
  static Form of(int[] columns, BigInteger[] vector) {
    int[] terms = IntStream.range(0, columns.length).filter(k -> vector[k].signum() != 0).toArray();
    return new Form(
        Arrays.stream(terms).map(k -> columns[k]).toArray(),
        Arrays.stream(terms).mapToObj(k -> vector[k]).toArray(BigInteger[]::new),
        vector[columns.length]);
  }

  /**
   * Divides a vector by its entries' greatest common divisor, in place. That of two entries is
   * mostly that of all, so each further entry takes just one division.
   */
  static BigInteger[] primitive(BigInteger[] vector) {
    BigInteger divisor = BigInteger.ZERO;
    for (int k = 0, taken = 0; k < vector.length && taken < 2; k++) {
      divisor = Euclid.gcd(divisor, vector[k]);
      taken += Math.abs(vector[k].signum());
    }
    for (int k = 0; k < vector.length && divisor.bitLength() > 1; ) {
      BigInteger[] division = vector[k].divideAndRemainder(divisor);
      if (division[1].signum() == 0) {
        vector[k++] = division[0];
      } else {
        BigInteger smaller = Euclid.gcd(divisor, division[1]);
        BigInteger excess = divisor.divide(smaller);
        for (int done = 0; done < k; done++) {
          vector[done] = vector[done].multiply(excess);
        }
        divisor = smaller;
      }
    }
    return vector;
  }

  int size() {
    return columns.length;
  }

  BigInteger coefficient(int column) {
    int k = Arrays.binarySearch(columns, column);
    return k < 0 ? BigInteger.ZERO : values[k];
  }

  int sign(int column) {
    return coefficient(column).signum();
  }

  Form negate() {
    BigInteger[] negated = new BigInteger[size()];
    Arrays.setAll(negated, k -> values[k].negate());
    return new Form(columns, negated, constant.negate());
  }

  /** Returns the form without its constant, which parallel rows share. */
  Form direction() {
    return new Form(columns, values, BigInteger.ZERO);
  }

  /** Adds to a positive multiple of this the multiple of another form that cancels a column. */
  Form cancel(int column, Form other) {
    BigInteger mine = other.coefficient(column);
    BigInteger theirs = mine.signum() > 0 ? coefficient(column).negate() : coefficient(column);
    if (theirs.signum() == 0) {
      return this;
    }
    BigInteger shared = Euclid.gcd(mine, theirs);
    return combine(mine.abs().divide(shared), other, theirs.divide(shared));
  }

  private Form combine(BigInteger mine, Form other, BigInteger theirs) {
    int[] merged = new int[size() + other.size()];
    BigInteger[] sums = new BigInteger[merged.length];
    int count = 0;
    for (int a = 0, b = 0; a < size() || b < other.size(); ) {
      int left = a < size() ? columns[a] : Integer.MAX_VALUE;
      int right = b < other.size() ? other.columns[b] : Integer.MAX_VALUE;
      BigInteger sum = left <= right ? values[a++].multiply(mine) : BigInteger.ZERO;
      sums[count] = right <= left ? sum.add(other.values[b++].multiply(theirs)) : sum;
      merged[count] = Math.min(left, right);
      count += Math.abs(sums[count].signum());
    }
    return new Form(
        Arrays.copyOf(merged, count),
        Arrays.copyOf(sums, count),
        constant.multiply(mine).add(other.constant.multiply(theirs)));
  }

  /** Puts a number in a column's place. */
  Form fix(int column, Rational value) {
    BigInteger[] factor = {value.denominator()};
    return cancel(column, new Form(new int[] {column}, factor, value.numerator().negate()));
  }

  /** Returns the value at a point, with the constant or, for a direction, without it. */
  Rational at(Rational[] point, boolean withConstant) {
    Rational sum = withConstant ? Rational.of(constant) : Rational.ZERO;
    for (int k = 0; k < size(); k++) {
      sum = sum.add(point[columns[k]].multiply(Rational.of(values[k])));
    }
    return sum;
  }

  Polynomial toPolynomial() {
    Rational[] coefficients = new Rational[size()];
    Arrays.setAll(coefficients, k -> Rational.of(values[k]));
    return Polynomial.linear(columns, coefficients).plus(Rational.of(constant));
  }

  /** Returns the product of the coefficients, without the constant, and a vector. */
  BigInteger dot(BigInteger[] vector) {
    return new SparseVector(columns, values).dot(vector);
  }

  /** Estimates the memory that a row of this form takes, with its direction. */
  long bytes() {
    long bytes = 4 * OBJECT_BYTES;
    for (BigInteger value : values) {
      bytes += OBJECT_BYTES + value.bitLength() / 4;
    }
    return bytes;
  }

  /** Puts short forms first, and a lower bound before its upper. */
  @Override
  public int compareTo(Form other) {
    int order = Integer.compare(size(), other.size());
    order = order != 0 ? order : Arrays.compare(columns, other.columns);
    order = order != 0 ? order : Arrays.compare(other.values, values);
    return order != 0 ? order : constant.compareTo(other.constant);
  }

  @Override
  public boolean equals(Object object) {
    return object instanceof Form other && compareTo(other) == 0;
  }

  @Override
  public int hashCode() {
    return 31 * (31 * Arrays.hashCode(columns) + Arrays.hashCode(values)) + constant.hashCode();
  }
}
