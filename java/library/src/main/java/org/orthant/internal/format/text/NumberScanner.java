package org.orthant.internal.format.text;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.number.Decimal;
import org.orthant.model.Model;
import org.orthant.number.Rational;

/**
 * Reads numbers exactly. A decimal of up to 18 digits is held as digits and a scale, so scanning it
 * allocates nothing. Faults are thrown as {@link NumberFormatException} with a message for users,
 * to which the caller adds the place.
 */
public final class NumberScanner {
  /** From this on, one more digit would be too many for a {@link Decimal}. */
  private static final long FULL = Decimal.BOUND / 10;

  private long digits;
  private int scale;
  private @Nullable BigDecimal large;

  public NumberScanner() {}

  /**
   * Reads a decimal, a quotient of two, or an infinity. The result is a {@link Double} where that
   * stands for it exactly, as in {@link Rational#ofDecimal}.
   */
  public static Number parse(String text) {
    if (isInfinity(text)) {
      return text.charAt(0) == '-' ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    NumberScanner scanner = new NumberScanner();
    int end = scanner.scan(bytes, 0, bytes.length, true);
    if (end > 0 && end == bytes.length) {
      return scanner.number();
    }
    if (end > 0 && end + 1 < bytes.length && bytes[end] == '/') {
      Number numerator = scanner.number();
      if (scanner.scan(bytes, end + 1, bytes.length, true) == bytes.length) {
        return quotient(numerator, scanner.number());
      }
    }
    throw new NumberFormatException(
        "expected a number but found " + TextSource.quote(text) + mend(text));
  }

  /** Reads a finite number as {@link #parse} does. */
  public static Rational parseRational(String text) {
    if (isInfinity(text)) {
      throw new NumberFormatException("expected a finite number but found " + text);
    }
    return exact(parse(text));
  }

  /** Returns the value that a finite result of {@link #parse} stands for. */
  public static Rational exact(Number number) {
    if (number instanceof Rational fraction) {
      return fraction;
    }
    if (number instanceof Long whole) {
      return Rational.of(whole);
    }
    return number instanceof BigDecimal decimal
        ? Rational.of(decimal)
        : Rational.ofDecimal(number.doubleValue());
  }

  public static Rational quotient(Number numerator, Number denominator) {
    Rational divisor = exact(denominator);
    if (divisor.isZero()) {
      throw new NumberFormatException("this fraction divides by zero");
    }
    return exact(numerator).divide(divisor);
  }

  public static boolean isInfinity(String text) {
    String word = text.startsWith("-") || text.startsWith("+") ? text.substring(1) : text;
    return word.equalsIgnoreCase("inf") || word.equalsIgnoreCase("infinity");
  }

  private static String mend(String text) {
    for (int k = 1; k + 1 < text.length(); k++) {
      if (text.charAt(k) == ',' && Character.isDigit(text.charAt(k + 1))) {
        return "; a comma is ambiguous, so write a decimal point and no thousands separator";
      }
    }
    return "; write it like 12, -0.5, 1e-3 or 2/3";
  }

  /**
   * Reads the longest signed decimal at {@code from} and returns its end, or {@code from} if there
   * is none. With {@code fortran}, D also introduces an exponent.
   */
  public int scan(byte[] text, int from, int to, boolean fortran) {
    int at = from;
    boolean negative = at < to && text[at] == '-';
    if (negative || (at < to && text[at] == '+')) {
      at++;
    }
    int first = at;
    int point = -1;
    long value = 0;
    boolean overflow = false;
    for (; at < to; at++) {
      int digit = text[at] - '0';
      if (digit >= 0 && digit <= 9) {
        overflow |= value >= FULL;
        value = value * 10 + digit;
      } else if (digit == '.' - '0' && point < 0) {
        point = at;
      } else {
        break;
      }
    }
    int count = at - first - (point < 0 ? 0 : 1);
    if (count == 0) {
      return from;
    }
    digits = negative ? -value : value;
    scale = point < 0 ? 0 : at - point - 1;
    large = null;
    int end = at < to ? scanExponent(text, at, to, fortran) : at;
    if (overflow || Math.abs(scale) > Decimal.MOST_SCALE) {
      keepLarge(text, from, at, count);
    }
    return end;
  }

  private int scanExponent(byte[] text, int from, int to, boolean fortran) {
    int letter = text[from] | 0x20;
    if (letter != 'e' && !(fortran && letter == 'd')) {
      return from;
    }
    int at = from + 1;
    boolean negative = at < to && text[at] == '-';
    if (negative || (at < to && text[at] == '+')) {
      at++;
    }
    int first = at;
    int exponent = 0;
    for (; at < to && text[at] >= '0' && text[at] <= '9'; at++) {
      exponent = exponent * 10 + text[at] - '0';
      if (exponent > Limits.EXPONENT) {
        throw new NumberFormatException(
            "this number's exponent is past the limit of " + Limits.EXPONENT + "; rescale it");
      }
    }
    scale += negative ? exponent : -exponent;
    return at == first ? from : at;
  }

  private void keepLarge(byte[] text, int from, int to, int count) {
    if (count > Limits.DIGITS) {
      throw new NumberFormatException(
          "this number has more digits than the limit of " + Limits.DIGITS + "; round it");
    }
    String mantissa = new String(text, from, to - from, StandardCharsets.US_ASCII);
    large = new BigDecimal(new BigDecimal(mantissa).unscaledValue(), scale);
  }

  /** Returns whether the last number is {@code digits() * 10^-scale()} and a legal coefficient. */
  public boolean isModerate() {
    return large == null
        && (scale >= -1 || Math.abs(Decimal.nearest(digits, scale)) < Model.INFINITY);
  }

  public long digits() {
    return digits;
  }

  public int scale() {
    return scale;
  }

  /** Returns the last number, as a {@link Double} if it has at most 15 digits. */
  public Number number() {
    return large != null ? large : number(digits, scale);
  }

  public static Number number(long digits, int scale) {
    if (Decimal.isShort(digits)) {
      return Decimal.nearest(digits, scale);
    }
    return BigDecimal.valueOf(digits, scale);
  }
}
