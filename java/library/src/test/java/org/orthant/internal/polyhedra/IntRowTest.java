package org.orthant.internal.polyhedra;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigInteger;
import java.util.Random;
import org.junit.jupiter.api.Test;

class IntRowTest {
  private final Random random = new Random(1);

  private BigInteger number(int mostBits) {
    BigInteger size = new BigInteger(1 + random.nextInt(mostBits), random);
    return random.nextBoolean() ? size : size.negate();
  }

  @Test
  void machineWordsAgreeWithBigIntegersAroundEveryOverflow() {
    for (int round = 0; round < 50_000; round++) {
      BigInteger a = number(64);
      BigInteger b = number(64);
      BigInteger p = number(64);
      BigInteger q = number(64);
      BigInteger sum = a.multiply(p).add(b.multiply(q));
      BigInteger d = sum.gcd(BigInteger.valueOf(720_720).shiftLeft(20));
      if (round % 2 == 0) {
        d = number(40).abs().add(BigInteger.ONE);
        a = number(30).multiply(d);
        q = number(30).multiply(d);
        sum = a.multiply(p).add(b.multiply(q));
      }
      IntRow first = IntRow.of(new BigInteger[] {a});
      IntRow combined = first.combine(p, IntRow.of(new BigInteger[] {b}), q, d);
      assertEquals(sum.divide(d), combined.get(0));
      assertEquals(
          a.multiply(p).compareTo(b.multiply(q)),
          IntRow.minorSign(
              IntRow.of(new BigInteger[] {a, b}), IntRow.of(new BigInteger[] {q, p}), 0, 1));
    }
  }
}
