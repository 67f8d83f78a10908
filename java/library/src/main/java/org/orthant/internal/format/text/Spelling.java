package org.orthant.internal.format.text;

import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.number.Decimal;
import org.orthant.number.Rational;

/**
 * A finite number as a file spells it.
 *
 * @param decimal the shortest decimal of that value, or a rounded one if there is no short one
 * @param comment what must then stand in a comment before it, as {@link FractionComments} reads it
 */
public record Spelling(String decimal, @Nullable String comment) {
  /** Longer decimals would overflow other readers' fields. */
  private static final MathContext LONGEST = new MathContext(40);

  private static final int QUICK_SCALES = 12;

  /**
   * Whole numbers of up to this many digits get no exponent, which Yasol misreads in a constant.
   */
  private static final int FULL_DIGITS = 15;

  public static Spelling of(Number value) {
    if (value instanceof Double plain) {
      double power = 1;
      for (int scale = 0; scale < QUICK_SCALES; scale++, power *= 10) {
        long digits = Math.round(plain * power);
        if (Decimal.isShort(digits) && Decimal.nearest(digits, scale) == plain) {
          return new Spelling(text(BigDecimal.valueOf(digits, scale)), null);
        }
      }
    }
    Rational exact = NumberScanner.exact(value);
    BigDecimal decimal =
        new BigDecimal(exact.numerator()).divide(new BigDecimal(exact.denominator()), LONGEST);
    if (Rational.of(decimal).equals(exact)) {
      BigDecimal shortest = decimal.stripTrailingZeros();
      boolean inFull =
          shortest.scale() < 0 && shortest.precision() - shortest.scale() <= FULL_DIGITS;
      return new Spelling(text(inFull ? shortest.setScale(0) : shortest), null);
    }
    return new Spelling(text(FractionComments.rounded(exact)), FractionComments.WORD + exact.abs());
  }

  /** An exponent always has its sign, so that it cannot be taken for a variable such as e5. */
  private static String text(BigDecimal decimal) {
    return decimal.toString().replace('E', 'e');
  }
}
