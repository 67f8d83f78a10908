package org.orthant.internal.parquet;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Compresses a page of four-byte values into Snappy's block format: the length, and then a sequence
 * of literals and of copies from earlier bytes.
 *
 * <p>A state's features mostly repeat those of its neighbours and of the state before. So a copy is
 * sought only where a value begins, by a hash of two values, and anywhere in the page. The
 * libraries for this format need either native code or {@code sun.misc.Unsafe}.
 */
final class Snappy {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int HASH_BITS = 14;
  private static final int LONGEST_COPY = 64;

  /** The step grows by one value for this many literal bytes, to hurry through random numbers. */
  private static final int BYTES_PER_SKIP = 256;

  /**
   * A literal that is longer has its length after the tag, which then counts the length's bytes.
   */
  private static final int LONGEST_IN_TAG = 60;

  // The low two bits of a tag. Those of a literal are zero.
  private static final int COPY_WITH_SHORT_OFFSET = 2;
  private static final int COPY_WITH_INT_OFFSET = 3;

  private final byte[] in;
  private final byte[] out;
  private int size;

  private Snappy(byte[] in) {
    this.in = in;
    // A copy never grows, and a literal grows by its tag. Copies of 8 bytes or more lie between.
    out = new byte[in.length + in.length / Long.BYTES + 16];
  }

  static byte[] compress(byte[] page) {
    return new Snappy(page).encode();
  }

  /** Returns the length before compression, which a block begins with, seven bits a byte. */
  static int rawLength(byte[] block) {
    int length = 0;
    for (int k = 0; k == 0 || block[k - 1] < 0; k++) {
      length |= (block[k] & 0x7f) << (7 * k);
    }
    return length;
  }

  private byte[] encode() {
    int rest = in.length;
    for (; rest >= 0x80; rest >>>= 7) {
      put(rest | 0x80, 1);
    }
    put(rest, 1);
    int[] lastSeen = new int[1 << HASH_BITS];
    int done = 0;
    // The values fill the end of the page, after levels of any length.
    int at = in.length % Integer.BYTES;
    while (at + Long.BYTES <= in.length) {
      long pair = (long) LONGS.get(in, at);
      int slot = (int) ((pair * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - HASH_BITS));
      int from = lastSeen[slot];
      lastSeen[slot] = at;
      if (from < at && (long) LONGS.get(in, from) == pair) {
        int length = Arrays.mismatch(in, from, in.length, in, at, in.length) & -Integer.BYTES;
        literal(done, at - done);
        copy(at - from, length);
        at += length;
        done = at;
      } else {
        at += Integer.BYTES * (1 + (at - done) / BYTES_PER_SKIP);
      }
    }
    literal(done, in.length - done);
    return Arrays.copyOf(out, size);
  }

  private void literal(int from, int length) {
    if (length > LONGEST_IN_TAG) {
      int bytes = Integer.BYTES - Integer.numberOfLeadingZeros(length - 1) / Byte.SIZE;
      put((LONGEST_IN_TAG - 1 + bytes) << 2, 1);
      put(length - 1, bytes);
    } else if (length > 0) {
      put((length - 1) << 2, 1);
    }
    System.arraycopy(in, from, out, size, length);
    size += length;
  }

  private void copy(int offset, int length) {
    boolean near = offset < 1 << Short.SIZE;
    int kind = near ? COPY_WITH_SHORT_OFFSET : COPY_WITH_INT_OFFSET;
    for (int left = length; left > 0; left -= LONGEST_COPY) {
      put(((Math.min(left, LONGEST_COPY) - 1) << 2) | kind, 1);
      put(offset, near ? Short.BYTES : Integer.BYTES);
    }
  }

  /** Appends the low bytes of a number, the lowest first. */
  private void put(int number, int bytes) {
    for (int k = 0; k < bytes; k++) {
      out[size++] = (byte) (number >>> (Byte.SIZE * k));
    }
  }
}
