package org.orthant.internal.exact;

import java.math.BigInteger;

/**
 * Arithmetic modulo a prime p just above 2^61, with no division (Montgomery, "Modular
 * multiplication without trial division").
 *
 * <p>{@code multiply(a, b)} is {@code a b / R} modulo p, where R is 2^64. The Montgomery form of x
 * is {@code x R}. So a form times a plain residue is their plain product, and a form times a form
 * is the form of their product.
 */
final class PrimeField {
  static final PrimeField FIRST = new PrimeField(BigInteger.valueOf((1L << 61) + 15));

  final BigInteger bigPrime;
  final long prime;

  /** The prime's inverse modulo 2^64. */
  final long wordInverse;

  private final long radixSquared;

  private PrimeField(BigInteger bigPrime) {
    this.bigPrime = bigPrime;
    this.prime = bigPrime.longValue();
    this.wordInverse = bigPrime.modInverse(BigInteger.ONE.shiftLeft(Long.SIZE)).longValue();
    this.radixSquared = BigInteger.ONE.shiftLeft(2 * Long.SIZE).mod(bigPrime).longValue();
  }

  PrimeField next() {
    return new PrimeField(bigPrime.nextProbablePrime());
  }

  long reduce(BigInteger value) {
    return value.bitLength() < Long.SIZE
        ? Math.floorMod(value.longValue(), prime)
        : value.mod(bigPrime).longValue();
  }

  /** Returns a residue in Montgomery's form. */
  long toForm(long residue) {
    return multiply(residue, radixSquared);
  }

  long multiply(long a, long b) {
    long high = Math.multiplyHigh(a, b) - Math.multiplyHigh(a * b * wordInverse, prime);
    return high + ((high >> 63) & prime);
  }

  /** Returns {@code sum - a * b}. */
  long subtractProduct(long sum, long a, long b) {
    long difference = sum - multiply(a, b);
    return difference + ((difference >> 63) & prime);
  }

  /** Inverts a nonzero number in Montgomery's form. */
  long invert(long form) {
    long larger = prime;
    long smaller = multiply(form, 1);
    long previous = 0;
    long cofactor = 1;
    while (smaller > 1) {
      long quotient = larger / smaller;
      long remainder = larger - quotient * smaller;
      long next = previous - quotient * cofactor;
      larger = smaller;
      smaller = remainder;
      previous = cofactor;
      cofactor = next;
    }
    return toForm(Math.floorMod(cofactor, prime));
  }
}
