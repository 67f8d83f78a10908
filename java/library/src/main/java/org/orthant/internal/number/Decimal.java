package org.orthant.internal.number;

import java.math.BigDecimal;

/**
 * The number {@code digits * 10^-scale}, as files spell nearly all of theirs. Unlike a {@link
 * BigDecimal}, it finds its nearest double in a few operations. It is mutable, so that one can
 * carry millions of entries to a builder, which copies what it is given.
 */
public final class Decimal extends Number {
  private static final long serialVersionUID = 1;

  /** Digits below this, which are 15 at most, can be recovered from the nearest double. */
  private static final long SHORT_BOUND = 1_000_000_000_000_000L;

  /** The digits stay below this, so there are 18 at most. */
  public static final long BOUND = 1_000_000_000_000_000_000L;

  /** Within this scale, 18 digits neither overflow a double nor become subnormal. */
  public static final int MOST_SCALE = 250;

  /** The powers of ten that a double holds exactly. */
  private static final double[] POWERS = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  /** Far more than the relative error of a quotient's correction, which is rounded twice. */
  private static final double CORRECTION_ERROR = 0x1p-40;

  private long digits;
  private int scale;
  private double nearest;

  /** Takes a value within {@link #BOUND} and {@link #MOST_SCALE}, and returns this. */
  public Decimal set(long newDigits, int newScale) {
    digits = newDigits;
    scale = newScale;
    nearest = nearest(digits, scale);
    return this;
  }

  /** Returns whether a decimal of these digits can be recovered from its double. */
  public static boolean isShort(long digits) {
    return digits > -SHORT_BOUND && digits < SHORT_BOUND;
  }

  /**
   * Returns the double nearest to {@code digits * 10^-scale}. Up to 15 digits, one operation on
   * exact operands rounds correctly (Clinger, How to Read Floating Point Numbers Accurately). Up to
   * 18, the remainder corrects the quotient unless it lies very near a tie.
   */
  public static double nearest(long digits, int scale) {
    if (scale > -POWERS.length && scale < POWERS.length) {
      double high = (double) digits;
      if (isShort(digits)) {
        return scale < 0 ? high * POWERS[-scale] : high / POWERS[scale];
      }
      if (scale >= 0 && digits > -BOUND && digits < BOUND) {
        double power = POWERS[scale];
        double quotient = high / power;
        double low = (double) (digits - (long) high);
        double correction = (Math.fma(-quotient, power, high) + low) / power;
        double result = quotient + correction * (1 - CORRECTION_ERROR);
        if (result == quotient + correction * (1 + CORRECTION_ERROR)) {
          return result;
        }
      }
    }
    return Double.parseDouble(digits + "e" + -(long) scale);
  }

  public long digits() {
    return digits;
  }

  @Override
  public double doubleValue() {
    return nearest;
  }

  @Override
  public float floatValue() {
    return (float) nearest;
  }

  @Override
  public long longValue() {
    return BigDecimal.valueOf(digits, scale).longValue();
  }

  @Override
  public int intValue() {
    return (int) longValue();
  }
}
