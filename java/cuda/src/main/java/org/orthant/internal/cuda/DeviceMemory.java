package org.orthant.internal.cuda;

import static jcuda.driver.CUresult.CUDA_ERROR_OUT_OF_MEMORY;
import static jcuda.driver.JCudaDriver.cuMemAlloc;
import static jcuda.driver.JCudaDriver.cuMemFree;
import static jcuda.driver.JCudaDriver.cuMemGetInfo;

import jcuda.driver.CUdeviceptr;
import org.jspecify.annotations.Nullable;

/** One allocation in the current context. It is a subclass because JCuda hides the address. */
final class DeviceMemory extends CUdeviceptr {
  /** Arrays start on multiples of this, which is a warp's widest memory transaction. */
  static final int ALIGNMENT = 128;

  /** An allocation takes at most this part of the free memory, to leave room for others. */
  private static final int FREE_MEMORY_SHARES = 3;

  private final long bytes;

  private DeviceMemory(long bytes) {
    this.bytes = bytes;
  }

  /**
   * Allocates what is {@code wanted}, or less if memory is short, and returns null if there is not
   * even room for the {@code least}.
   */
  static @Nullable DeviceMemory tryAllocate(long least, long wanted) {
    for (long size = Math.min(wanted, allowance(0)); ; size /= 2) {
      DeviceMemory memory = new DeviceMemory(Math.max(least, size));
      int status = cuMemAlloc(memory, memory.bytes);
      if (Driver.succeeds("allocating memory", status, CUDA_ERROR_OUT_OF_MEMORY)) {
        return memory;
      }
      if (size <= least) {
        return null;
      }
    }
  }

  /** Returns the most that one allocation should take, if it replaces one of {@code held} bytes. */
  static long allowance(long held) {
    long[] free = {0};
    Driver.check("asking for free memory", cuMemGetInfo(free, new long[1]));
    return Long.highestOneBit((free[0] + held) / FREE_MEMORY_SHARES);
  }

  static long aligned(long bytes) {
    return (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  }

  long address() {
    return getNativePointer();
  }

  long bytes() {
    return bytes;
  }

  void free() {
    cuMemFree(this);
  }
}
