package org.orthant.internal.device;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Read-only data, such as a root tableau, that stays on a device between launches. Each device
 * makes its copy when it first needs one. Close it only when no launch is using it.
 */
public final class Resident implements AutoCloseable {
  private final double[] reals;
  private final int[] ints;
  private final Consumer<Resident> onClose;
  private final Map<Memory, Long> copies = new HashMap<>();
  private boolean closed;

  /** A place that can hold a copy. */
  public interface Memory {
    /** Copies the arrays and returns a handle to them. */
    long store(double[] reals, int[] ints);

    void release(long handle);
  }

  Resident(double[] reals, int[] ints, Consumer<Resident> onClose) {
    this.reals = reals;
    this.ints = ints;
    this.onClose = onClose;
  }

  public int realCount() {
    return reals.length;
  }

  public int intCount() {
    return ints.length;
  }

  public synchronized boolean hasCopyIn(Memory memory) {
    return copies.containsKey(memory);
  }

  /** Returns the handle of the copy in {@code memory}, which the first call makes. */
  public synchronized long handleIn(Memory memory) {
    if (closed) {
      throw new IllegalStateException("the resident data is closed");
    }
    return copies.computeIfAbsent(memory, place -> place.store(reals, ints));
  }

  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      copies.forEach(Memory::release);
      copies.clear();
    }
    onClose.accept(this);
  }
}
