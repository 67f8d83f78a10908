package org.orthant.internal.cuda;

import static org.orthant.internal.cuda.DeviceMemory.aligned;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.List;
import org.orthant.internal.device.Batch;
import org.orthant.internal.device.Resident;
import org.orthant.internal.device.Shape;
import org.orthant.internal.device.Slice;

/**
 * The items of one kernel launch, laid out so that one copy carries them in and one carries the
 * results out. On the device come the table of parts ({@code Part} in {@code cuda/entries.cu}) and
 * all inputs, then all outputs, then all scratch.
 */
final class Parcel {
  private static final int PART_WORDS = 17;

  /** Scratch up to this size goes in shared memory; more would leave room for too few blocks. */
  private static final int MOST_SHARED_BYTES = 16 << 10;

  private final List<Slice> slices;
  private int items;
  private long inputBytes;
  private long outputBytes;
  private long scratchBytes;
  private int sharedBytes;
  private long mostWork;

  Parcel(List<Slice> slices) {
    this.slices = slices;
    inputBytes = tableBytes();
    for (Slice slice : slices) {
      Batch batch = slice.batch();
      Shape shape = batch.shape();
      long count = slice.count();
      items += slice.count();
      inputBytes += bytes(0, batch.common().length);
      inputBytes += bytes(count * shape.inReals(), count * shape.inInts());
      outputBytes += bytes(count * shape.outReals(), count * shape.outInts());
      if (fitsSharedMemory(shape)) {
        sharedBytes = Math.max(sharedBytes, (int) scratchBytes(shape));
      } else {
        scratchBytes += count * scratchBytes(shape);
      }
      mostWork = Math.max(mostWork, shape.work());
    }
  }

  /** Returns the size of an array of reals followed by an array of ints. */
  static long bytes(long reals, long ints) {
    return aligned(reals * Double.BYTES) + aligned(ints * Integer.BYTES);
  }

  List<Slice> slices() {
    return slices;
  }

  int items() {
    return items;
  }

  long inputBytes() {
    return inputBytes;
  }

  long outputBytes() {
    return outputBytes;
  }

  /** Inputs and outputs take turns in one host buffer. */
  long hostBytes() {
    return Math.max(inputBytes, outputBytes);
  }

  long deviceBytes() {
    return inputBytes + outputBytes + scratchBytes;
  }

  int sharedBytes() {
    return sharedBytes;
  }

  /** Small items have short loops, in which a large block would only wait at barriers. */
  int threadsPerBlock() {
    return mostWork < 1 << 18 ? 64 : mostWork < 1 << 23 ? 128 : 256;
  }

  /** Writes what must be copied to the device address {@code base}. */
  void pack(ByteBuffer host, long base, Resident.Memory residents) {
    LongBuffer table = at(host, 0).asLongBuffer();
    long input = tableBytes();
    long output = base + inputBytes;
    long scratch = output + outputBytes;
    long block = 0;
    for (Slice slice : slices) {
      Batch batch = slice.batch();
      Shape shape = batch.shape();
      int first = slice.first();
      int count = slice.count();
      putArrays(table, batch.resident().handleIn(residents), batch.resident().realCount(), 0);

      at(host, input).asIntBuffer().put(batch.common());
      table.put(base + input);
      input += bytes(0, batch.common().length);

      int reals = count * shape.inReals();
      int ints = count * shape.inInts();
      at(host, input).asDoubleBuffer().put(batch.inReals(), first * shape.inReals(), reals);
      at(host, input + bytes(reals, 0))
          .asIntBuffer()
          .put(batch.inInts(), first * shape.inInts(), ints);
      input += putArrays(table, base + input, reals, ints);

      output += putArrays(table, output, count * shape.outReals(), count * shape.outInts());
      table.put(shape.inReals()).put(shape.inInts()).put(shape.outReals()).put(shape.outInts());
      table.put(count);
      scratch += putScratch(table, scratch, shape, count);
      table.put(block);
      block += count;
    }
  }

  /** Hands the outputs, which {@code host} now starts with, to their batches. */
  void unpack(ByteBuffer host) {
    long output = 0;
    for (Slice slice : slices) {
      Batch batch = slice.batch();
      Shape shape = batch.shape();
      int reals = slice.count() * shape.outReals();
      int ints = slice.count() * shape.outInts();
      at(host, output)
          .asDoubleBuffer()
          .get(batch.outReals(), slice.first() * shape.outReals(), reals);
      at(host, output + bytes(reals, 0))
          .asIntBuffer()
          .get(batch.outInts(), slice.first() * shape.outInts(), ints);
      output += bytes(reals, ints);
    }
  }

  /** Writes the two pointers of an {@code Arrays}, and returns the bytes that they cover. */
  private static long putArrays(LongBuffer table, long address, int reals, int ints) {
    table.put(address).put(address + bytes(reals, 0));
    return bytes(reals, ints);
  }

  private static long putScratch(LongBuffer table, long address, Shape shape, int count) {
    long realBytes = bytes(shape.scratchReals(), 0);
    long intBytes = bytes(0, shape.scratchInts());
    boolean shared = fitsSharedMemory(shape);
    table.put(shared ? 0 : address).put(shared ? 0 : address + count * realBytes);
    table.put(realBytes / Double.BYTES).put(intBytes / Integer.BYTES);
    return shared ? 0 : count * (realBytes + intBytes);
  }

  private long tableBytes() {
    return aligned((long) slices.size() * PART_WORDS * Long.BYTES);
  }

  private static long scratchBytes(Shape shape) {
    return bytes(shape.scratchReals(), shape.scratchInts());
  }

  private static boolean fitsSharedMemory(Shape shape) {
    return scratchBytes(shape) <= MOST_SHARED_BYTES;
  }

  private static ByteBuffer at(ByteBuffer host, long offset) {
    return host.slice((int) offset, host.capacity() - (int) offset).order(ByteOrder.nativeOrder());
  }
}
