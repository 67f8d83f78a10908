package org.orthant.internal.cuda;

import static org.orthant.internal.cuda.DeviceMemory.aligned;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.List;
import org.orthant.internal.device.Batch;
import org.orthant.internal.device.Gpu.Fate;
import org.orthant.internal.device.Gpu.Portion;
import org.orthant.internal.device.Resident;
import org.orthant.internal.device.Shape;
import org.orthant.internal.device.Slice;

/**
 * The items of one launch, laid out as {@code cuda/parcel.cuh} says, so that one copy carries them
 * in and one carries the results out. On the device come the inputs, the outputs and the scratch.
 */
final class Parcel {
  private static final int HEADER_WORDS = 5;
  private static final int PART_WORDS = 14;

  /** When a launch stops beginning items, in ticks of 2^20 cycles: about a tenth of a second. */
  private static final long LAUNCH_TICKS = 128;

  /** When an item is abandoned under a watchdog, which may strike after two seconds. */
  private static final long WATCHED_ITEM_TICKS = 512;

  private static final long NEVER = 0xffffffffL;

  private final List<Portion> portions;
  private final int mostWarps;
  private final boolean watched;
  private int items;
  private long inputBytes;
  private long outputBytes;
  private long scratchBytes;

  /** {@code watched} says whether the GPU has a watchdog. */
  Parcel(List<Portion> portions, int mostWarps, boolean watched) {
    this.portions = portions;
    this.mostWarps = mostWarps;
    this.watched = watched;
    for (Portion portion : portions) {
      Shape shape = portion.shape();
      long count = portion.slice().count();
      items += portion.slice().count();
      inputBytes += bytes(0, portion.slice().batch().common().length);
      inputBytes += bytes(count * shape.inReals(), count * shape.inInts());
      outputBytes += bytes(count * shape.outReals(), count * shape.outInts());
      scratchBytes = Math.max(scratchBytes, bytes(shape.scratchReals(), shape.scratchInts()));
    }
    inputBytes += tableBytes();
    outputBytes += fateBytes();
  }

  /** Returns the size of an array of reals followed by an array of ints. */
  static long bytes(long reals, long ints) {
    return aligned(reals * Double.BYTES) + aligned(ints * Integer.BYTES);
  }

  int parts() {
    return portions.size();
  }

  int warps() {
    return Math.min(mostWarps, items);
  }

  long inputBytes() {
    return inputBytes;
  }

  long outputBytes() {
    return outputBytes;
  }

  long deviceBytes() {
    return inputBytes + outputBytes + warps() * scratchBytes;
  }

  /** Returns a parcel of the first items. */
  Parcel first(int count) {
    List<Portion> kept = new ArrayList<>();
    for (int left = count; left > 0; ) {
      Portion portion = portions.get(kept.size());
      Slice head = portion.slice().head(Math.min(left, portion.slice().count()));
      kept.add(new Portion(head, portion.room()));
      left -= head.count();
    }
    return new Parcel(kept, mostWarps, watched);
  }

  /** Gives up warps, and items if need be, to fit in memory that holds at least the first item. */
  Parcel within(long memory) {
    if (deviceBytes() <= memory) {
      return this;
    }
    long left = memory - inputBytes - outputBytes;
    return left >= Math.max(scratchBytes, memory / 2)
        ? new Parcel(portions, (int) (left / scratchBytes), watched)
        : first(items / 2).within(memory);
  }

  /** Writes the inputs, which will be copied to the device address {@code base}. */
  void pack(ByteBuffer host, long base, Resident.Memory residents) {
    LongBuffer table = at(host, 0).asLongBuffer();
    table.put(parts()).put(items).put(scratchBytes);
    table.put(LAUNCH_TICKS).put(watched ? WATCHED_ITEM_TICKS : NEVER);
    long input = tableBytes();
    long output = fateBytes();
    long item = 0;
    for (Portion portion : portions) {
      Batch batch = portion.slice().batch();
      Shape shape = portion.shape();
      int first = portion.slice().first();
      int count = portion.slice().count();
      table.put(item);
      item += count;
      putOffsets(
          table, batch.resident().handleIn(residents) - base, batch.resident().realCount(), 0);

      at(host, input).asIntBuffer().put(batch.common());
      table.put(input);
      input += bytes(0, batch.common().length);

      int reals = count * shape.inReals();
      int ints = count * shape.inInts();
      at(host, input).asDoubleBuffer().put(batch.inReals(), first * shape.inReals(), reals);
      at(host, input + bytes(reals, 0))
          .asIntBuffer()
          .put(batch.inInts(), first * shape.inInts(), ints);
      input += putOffsets(table, input, reals, ints);

      output += putOffsets(table, output, count * shape.outReals(), count * shape.outInts());
      table.put(shape.inReals()).put(shape.inInts()).put(shape.outReals()).put(shape.outInts());
      table.put(bytes(shape.scratchReals(), 0)).put(portion.room());
    }
  }

  /** Hands the outputs, which {@code host} now starts with, to their batches. */
  void unpack(ByteBuffer host, Fate[] fates) {
    Fate[] known = Fate.values();
    IntBuffer codes = at(host, Integer.BYTES).asIntBuffer();
    for (int item = 0; item < items; item++) {
      fates[item] = known[codes.get(item)];
    }
    long output = fateBytes();
    for (Portion portion : portions) {
      Slice slice = portion.slice();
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

  /**
   * Writes where an array of reals and one of ints start, and returns the bytes that they cover.
   */
  private static long putOffsets(LongBuffer table, long start, int reals, int ints) {
    table.put(start).put(start + bytes(reals, 0));
    return bytes(reals, ints);
  }

  private long tableBytes() {
    return aligned((HEADER_WORDS + (long) parts() * PART_WORDS) * Long.BYTES);
  }

  private long fateBytes() {
    return bytes(0, 1L + items);
  }

  private static ByteBuffer at(ByteBuffer host, long offset) {
    return host.slice((int) offset, host.capacity() - (int) offset).order(ByteOrder.nativeOrder());
  }
}
