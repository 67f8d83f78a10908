package org.orthant.cli.report;

import java.math.BigDecimal;
import java.math.MathContext;
import org.orthant.internal.format.json.Json;

/**
 * Turns names and numbers into page text. Whatever comes from a user's file passes through here.
 */
final class Markup {
  private static final int LONGEST_TEXT = 400;

  private Markup() {}

  static String escape(String text) {
    StringBuilder escaped = new StringBuilder();
    for (char c : shorten(text, LONGEST_TEXT).toCharArray()) {
      switch (c) {
        case '&' -> escaped.append("&amp;");
        case '<' -> escaped.append("&lt;");
        case '>' -> escaped.append("&gt;");
        case '"' -> escaped.append("&quot;");
        default -> escaped.append(Character.isISOControl(c) && c != '\n' ? ' ' : c);
      }
    }
    return escaped.toString();
  }

  static String shorten(String text, int length) {
    return text.codePointCount(0, text.length()) <= length
        ? text
        : text.substring(0, text.offsetByCodePoints(0, length - 1)) + "…";
  }

  static String word(Enum<?> constant) {
    return Json.word(constant).replace('_', ' ');
  }

  static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return value > 0 ? "∞" : value < 0 ? "-∞" : "none";
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    boolean plain = value == 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e9);
    return plain ? rounded.toPlainString() : rounded.toString();
  }
}
