package org.orthant.internal.algebra;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A product of numbered variables. Higher degrees sort first, so the constant comes last. */
public final class Monomial implements Comparable<Monomial> {
  public static final Monomial ONE = new Monomial(new int[0]);

  /** Ascending; a power repeats its variable. */
  private final int[] factors;

  private Monomial(int[] factors) {
    this.factors = factors;
  }

  public static Monomial of(int... variables) {
    int[] factors = variables.clone();
    Arrays.sort(factors);
    return new Monomial(factors);
  }

  public int degree() {
    return factors.length;
  }

  /** Returns the variable at a position below the degree. */
  public int factor(int position) {
    return factors[position];
  }

  /** Returns the degree in the chosen variables together. */
  public int degreeIn(IntPredicate variables) {
    int count = 0;
    for (int factor : factors) {
      count += variables.test(factor) ? 1 : 0;
    }
    return count;
  }

  int power(int variable) {
    int count = 0;
    for (int factor : factors) {
      count += factor == variable ? 1 : 0;
    }
    return count;
  }

  public Monomial times(Monomial other) {
    if (degree() == 0 || other.degree() == 0) {
      return degree() == 0 ? other : this;
    }
    int[] all = Arrays.copyOf(factors, degree() + other.degree());
    System.arraycopy(other.factors, 0, all, degree(), other.degree());
    Arrays.sort(all);
    return new Monomial(all);
  }

  /** Returns this divided by one of its variables. */
  public Monomial over(int variable) {
    int at = Arrays.binarySearch(factors, variable);
    int[] rest = Arrays.copyOf(factors, degree() - 1);
    System.arraycopy(factors, at + 1, rest, at, rest.length - at);
    return new Monomial(rest);
  }

  @Override
  public int compareTo(Monomial other) {
    return degree() == other.degree()
        ? Arrays.compare(factors, other.factors)
        : other.degree() - degree();
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Monomial other && Arrays.equals(factors, other.factors);
  }

  @Override
  public int hashCode() {
    int hash = 1;
    for (int factor : factors) {
      hash = hash * 1_000_003 + factor;
    }
    return hash;
  }
}
