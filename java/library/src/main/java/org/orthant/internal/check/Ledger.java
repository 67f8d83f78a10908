package org.orthant.internal.check;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;

/**
 * Records which statements a check has proved and which it has not. Every use of the tolerance goes
 * through here, so it also knows the largest violation.
 */
final class Ledger {
  /** Fractions up to this length are shown as they are, and longer ones to as many digits. */
  private static final int SHOWN_DIGITS = 15;

  private final Rational tolerance;
  private final List<String> proved = new ArrayList<>();
  private final List<String> unproved = new ArrayList<>();
  private final Ledger whole;
  private String obstacle = "";
  private Rational violation = Rational.ZERO;

  Ledger(Rational tolerance) {
    this.tolerance = tolerance;
    whole = this;
  }

  /** Makes the ledger of one part of a game. Only its violations count for the whole. */
  Ledger(Ledger ofWhole) {
    tolerance = ofWhole.tolerance;
    whole = ofWhole.whole;
  }

  static String show(Rational value) {
    String exact = value.toString();
    return exact.length() <= SHOWN_DIGITS ? exact : "about " + rounded(value, SHOWN_DIGITS);
  }

  private static String rounded(Rational value, int digits) {
    BigDecimal quotient =
        new BigDecimal(value.numerator())
            .divide(new BigDecimal(value.denominator()), new MathContext(digits))
            .stripTrailingZeros();
    return Math.abs(quotient.scale()) < digits ? quotient.toPlainString() : quotient.toString();
  }

  /** Allows an excess, if it is positive, that is small against a reference. */
  void allow(Rational excess, Rational reference, Supplier<String> what) {
    if (excess.signum() > 0) {
      Rational relative = excess.divide(reference.abs().max(Rational.ONE));
      if (relative.compareTo(tolerance) > 0) {
        throw new Rejection(what.get() + " by " + rounded(excess, 3));
      }
      whole.violation = whole.violation.max(relative);
    }
  }

  /** Holds a fraction, which need not be in lowest terms, to the bounds of a column or row. */
  void allowWithin(
      BigInteger top, BigInteger bottom, Numbers lower, Numbers upper, int index, String name) {
    allowBeyond(top, bottom, lower, index, -1, name);
    allowBeyond(top, bottom, upper, index, 1, name);
  }

  /** Holds a fraction to a lower bound if {@code side} is -1, and to an upper bound if it is 1. */
  private void allowBeyond(
      BigInteger top, BigInteger bottom, Numbers bounds, int index, int side, String name) {
    if (bounds.isFinite(index)) {
      Rational bound = bounds.exact(index);
      BigInteger excess =
          top.multiply(bound.denominator()).subtract(bound.numerator().multiply(bottom));
      if (excess.signum() == side) {
        allow(
            Rational.of(excess.abs(), bottom.multiply(bound.denominator())),
            bound,
            () -> name + (side < 0 ? " is below its lower bound" : " is above its upper bound"));
      }
    }
  }

  void proved(String statement) {
    proved.add(statement);
  }

  void unproved(String statement) {
    unproved.add(statement);
  }

  /** Records a statement whose evidence may well be right, but is beyond this checker. */
  void unchecked(String statement, String reason) {
    obstacle = reason;
    unproved(statement + ", as " + reason);
  }

  Verdict accept(String claim) {
    if (proved.isEmpty()) {
      return reject(
          claim,
          "the certificate holds no evidence for its claim"
              + (obstacle.isEmpty() ? "" : " that can be checked, as " + obstacle));
    }
    return new Verdict(
        claim, Optional.empty(), List.copyOf(proved), List.copyOf(unproved), tolerance, violation);
  }

  Verdict reject(String claim, String reason) {
    return new Verdict(claim, Optional.of(reason), List.of(), List.of(), tolerance, violation);
  }
}
