package org.orthant.cli.common;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.OptionalDouble;

/** Values as people read them, the same in every locale. */
public final class Text {
  private static final MathContext SHOWN = new MathContext(12);

  private Text() {}

  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value, SHOWN).stripTrailingZeros();
    return value == 0 || Math.abs(value) >= 1e-6 ? rounded.toPlainString() : rounded.toString();
  }

  public static String number(OptionalDouble value) {
    return value.isPresent() ? number(value.getAsDouble()) : "-";
  }

  public static String count(long count, String thing) {
    return count + " " + thing + (count == 1 ? "" : "s");
  }
}
