package org.orthant.internal.exact;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.number.Euclid;
import org.orthant.internal.run.Run;

/**
 * Solves one regular integer system (Dixon, "Exact solution of linear equations using p-adic
 * expansions"). Each solve modulo a prime yields one more digit of the solution in that base. From
 * time to time the digits are read as fractions, until these satisfy the system, so the cost
 * follows the size of the solution and not that of any intermediate number.
 */
final class Lifting {
  /** A row whose entries' sizes add up to fewer bits keeps a residual that fits a long. */
  private static final int NARROW_BITS = 61;

  /**
   * Fractions must leave this many bits of the modulus unused, so that few wrong ones are tried.
   */
  private static final int SPARE_BITS = 16;

  private final SparseVector[] rows;
  private final BigInteger[] rightSide;
  private final PrimeField field;
  private final UnaryOperator<long[]> modularSolve;
  private final Run run;

  /** Empty for a row that is not narrow. */
  private final long[][] narrowRows;

  private final long[] narrowResidual;

  /** Null once a row's residual has moved to {@link #narrowResidual}. */
  private final @Nullable BigInteger[] wideResidual;

  private final List<long[]> digits = new ArrayList<>();

  /** The prime to the powers 1, 2, 4, and so on. */
  private final List<BigInteger> powers = new ArrayList<>();

  /** The entry that last needed more digits, and so is the first to be tried. */
  private int hardest;

  Lifting(
      SparseVector[] rows,
      BigInteger[] rightSide,
      PrimeField field,
      UnaryOperator<long[]> modularSolve,
      Run run) {
    this.rows = rows;
    this.rightSide = rightSide;
    this.field = field;
    this.modularSolve = modularSolve;
    this.run = run;
    narrowRows = new long[rows.length][];
    narrowResidual = new long[rows.length];
    wideResidual = rightSide.clone();
    powers.add(field.bigPrime);
    for (int i = 0; i < rows.length; i++) {
      narrowRows[i] = narrow(rows[i]);
    }
  }

  private static long[] narrow(SparseVector row) {
    int headroom = Integer.SIZE - Integer.numberOfLeadingZeros(row.size());
    long[] values = new long[row.size()];
    for (int k = 0; k < values.length; k++) {
      if (row.values()[k].bitLength() + headroom > NARROW_BITS) {
        return new long[0];
      }
      values[k] = row.values()[k].longValue();
    }
    return values;
  }

  Fractions solve() {
    for (int wanted = 2; ; wanted += 1 + wanted / 4) {
      while (digits.size() < wanted) {
        run.throwIfStopped();
        addDigit();
      }
      Fractions solution = reconstruct();
      if (solution != null) {
        return solution;
      }
    }
  }

  private void addDigit() {
    long[] residues = new long[rows.length];
    for (int i = 0; i < rows.length; i++) {
      BigInteger wide = wideResidual[i];
      residues[i] =
          wide == null ? Math.floorMod(narrowResidual[i], field.prime) : field.reduce(wide);
    }
    long[] digit = modularSolve.apply(residues);
    digits.add(digit);
    for (int i = 0; i < rows.length; i++) {
      carry(i, digit);
    }
  }

  /** Takes the digit's share from a row's residual and divides it by the prime. */
  private void carry(int i, long[] digit) {
    int[] columns = rows[i].indices();
    BigInteger wide = wideResidual[i];
    if (wide != null && narrowRows[i].length > 0 && wide.bitLength() <= NARROW_BITS) {
      narrowResidual[i] = wide.longValue();
      wideResidual[i] = null;
      wide = null;
    }
    if (wide == null) {
      // The division is exact and its quotient fits, so it can all be done modulo 2^64.
      long sum = narrowResidual[i];
      for (int k = 0; k < columns.length; k++) {
        sum -= narrowRows[i][k] * digit[columns[k]];
      }
      narrowResidual[i] = sum * field.wordInverse;
    } else {
      for (int k = 0; k < columns.length; k++) {
        wide = wide.subtract(rows[i].values()[k].multiply(BigInteger.valueOf(digit[columns[k]])));
      }
      assert wide.mod(field.bigPrime).signum() == 0 : "the digit solves the row modulo the prime";
      wideResidual[i] = wide.divide(field.bigPrime);
    }
  }

  /** Returns the solution, or null if it needs more digits. */
  private @Nullable Fractions reconstruct() {
    int size = rows.length;
    BigInteger modulus = field.bigPrime.pow(digits.size());
    int bits = (modulus.bitLength() - SPARE_BITS) / 2;
    BigInteger[] numerators = new BigInteger[size];
    BigInteger[] growth = new BigInteger[size];
    BigInteger denominator = BigInteger.ONE;
    for (int k = 0; k < size; k++) {
      run.throwIfStopped();
      int j = (hardest + k) % size;
      BigInteger residue = expansion(j, 0, digits.size()).multiply(denominator).mod(modulus);
      numerators[j] = balanced(residue, modulus);
      growth[j] = BigInteger.ONE;
      if (numerators[j].bitLength() > bits) {
        growth[j] = Euclid.denominatorOf(residue, modulus, bits);
        denominator = denominator.multiply(growth[j]);
        if (denominator.bitLength() > bits) {
          hardest = j;
          return null;
        }
        numerators[j] = balanced(residue.multiply(growth[j]).mod(modulus), modulus);
      }
    }
    BigInteger later = BigInteger.ONE;
    for (int k = size - 1; k >= 0; k--) {
      int j = (hardest + k) % size;
      numerators[j] = numerators[j].multiply(later);
      later = later.multiply(growth[j]);
    }
    return satisfies(numerators, denominator) ? new Fractions(numerators, denominator) : null;
  }

  private boolean satisfies(BigInteger[] numerators, BigInteger denominator) {
    for (int i = 0; i < rows.length; i++) {
      run.throwIfStopped();
      if (!rows[i].dot(numerators).equals(rightSide[i].multiply(denominator))) {
        return false;
      }
    }
    return true;
  }

  private static BigInteger balanced(BigInteger residue, BigInteger modulus) {
    return residue.bitLength() < modulus.bitLength() - 1 ? residue : residue.subtract(modulus);
  }

  /** Returns the number that {@code count} digits of an entry spell, by halves. */
  private BigInteger expansion(int entry, int first, int count) {
    if (count == 1) {
      return BigInteger.valueOf(digits.get(first)[entry]);
    }
    int level = 31 - Integer.numberOfLeadingZeros(count - 1);
    while (powers.size() <= level) {
      powers.add(powers.get(powers.size() - 1).pow(2));
    }
    int low = 1 << level;
    return expansion(entry, first + low, count - low)
        .multiply(powers.get(level))
        .add(expansion(entry, first, low));
  }
}
