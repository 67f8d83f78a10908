package org.orthant.internal.format.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A stream whose bytes are made a piece at a time. */
public abstract class ChunkedStream extends InputStream {
  private @Nullable ByteBuffer chunk = ByteBuffer.allocate(0);

  /** Returns the next piece, which may be empty, or null at the end. */
  protected abstract @Nullable ByteBuffer nextChunk() throws IOException;

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    while (chunk != null && !chunk.hasRemaining()) {
      chunk = nextChunk();
    }
    if (chunk == null) {
      return -1;
    }
    int count = Math.min(length, chunk.remaining());
    chunk.get(into, offset, count);
    return count;
  }
}
