package org.orthant.internal.format.text;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.orthant.number.Rational;

class SpellingTest {
  /** Yasol once read an objective's constant of -2.96e+3 as -2.96 + 3. */
  @Test
  void aWholeNumberIsSpelledInFullUnlessItIsVeryLong() {
    assertEquals("-2960", Spelling.of(Rational.of(-2960)).decimal());
    assertEquals("1e+18", Spelling.of(Rational.of(1_000_000_000_000_000_000L)).decimal());
  }
}
