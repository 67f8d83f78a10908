package org.orthant.internal.parquet;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Holds the encoder to a plain decoder. Spark's tests read its pages with the real one. */
class SnappyTest {
  @Test
  void everyPageComesBack() {
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      byte[] page = new byte[trial < 100 ? trial : random.nextInt(2 << random.nextInt(19))];
      random.nextBytes(page);
      for (int repeats = random.nextInt(40); repeats > 0 && page.length > 0; repeats--) {
        int to = random.nextInt(page.length);
        int offset = random.nextInt(to + 1) >> random.nextInt(12);
        int end = Math.min(page.length, to + random.nextInt(2 << random.nextInt(14)));
        for (; to < end; to++) {
          page[to] = page[to - offset / 4 * 4];
        }
      }
      byte[] block = Snappy.compress(page);
      assertEquals(page.length, Snappy.rawLength(block));
      assertArrayEquals(page, decode(block));
    }
  }

  @Test
  void aRepeatedStateShrinks() {
    byte[] page = new byte[100_003];
    new Random(2).nextBytes(page);
    for (int at = 1003; at < page.length; at++) {
      page[at] = page[at - 1000];
    }
    assertTrue(Snappy.compress(page).length < page.length / 10);
  }

  private static byte[] decode(byte[] block) {
    ByteBuffer in = ByteBuffer.wrap(block);
    ByteBuffer out = ByteBuffer.allocate(Snappy.rawLength(block));
    for (boolean more = true; more; ) {
      more = in.get() < 0;
    }
    while (in.hasRemaining()) {
      int tag = number(in, 1);
      int length = 1 + (tag >> 2);
      if (tag % 4 == 0) {
        length = length > 60 ? 1 + number(in, length - 60) : length;
        for (int k = 0; k < length; k++) {
          out.put(in.get());
        }
      } else {
        int offset = number(in, tag % 4 == 2 ? 2 : 4);
        for (int k = 0; k < length; k++) {
          out.put(out.get(out.position() - offset));
        }
      }
    }
    assertEquals(0, out.remaining());
    return out.array();
  }

  private static int number(ByteBuffer in, int bytes) {
    int number = 0;
    for (int k = 0; k < bytes; k++) {
      number |= Byte.toUnsignedInt(in.get()) << (8 * k);
    }
    return number;
  }
}
