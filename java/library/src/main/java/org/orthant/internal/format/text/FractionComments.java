package org.orthant.internal.format.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import org.orthant.number.Rational;

/**
 * Carries numbers such as 1/3 through formats whose other readers know only decimals. The file
 * holds a rounded decimal, and before it a comment such as {@code exact 1/3}. The comment counts
 * once, and only for the decimal that it rounds to, so an edited number is read as it stands.
 */
public final class FractionComments {
  static final String WORD = "exact ";

  /** More digits than {@link NumberScanner} holds compactly, so short numbers need no look-up. */
  private static final int DIGITS = 20;

  private final Map<BigDecimal, Queue<Rational>> announced = new HashMap<>();

  static BigDecimal rounded(Rational value) {
    BigDecimal quotient =
        new BigDecimal(value.numerator())
            .divide(new BigDecimal(value.denominator()), new MathContext(DIGITS));
    return quotient.setScale(quotient.scale() + DIGITS - quotient.precision());
  }

  /** Takes a comment's text, and returns whether it announced a number. */
  public boolean announce(String comment) {
    String text = comment.strip().replace('\t', ' ').toLowerCase(Locale.ROOT);
    if (!text.startsWith(WORD)) {
      return false;
    }
    try {
      Rational value = NumberScanner.parseRational(text.substring(WORD.length()).strip()).abs();
      announced.computeIfAbsent(rounded(value), key -> new ArrayDeque<>(1)).add(value);
      return true;
    } catch (NumberFormatException prose) {
      return false;
    }
  }

  /** Returns the announced number that rounds to this one, or else this one. */
  public Number restore(Number number) {
    if (!announced.isEmpty() && number instanceof BigDecimal decimal) {
      Queue<Rational> waiting = announced.get(decimal.abs());
      Rational value = waiting == null ? null : waiting.poll();
      if (value != null) {
        return decimal.signum() < 0 ? value.negate() : value;
      }
    }
    return number;
  }
}
