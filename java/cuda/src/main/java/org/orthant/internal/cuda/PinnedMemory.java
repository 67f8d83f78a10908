package org.orthant.internal.cuda;

import static jcuda.driver.JCudaDriver.CU_MEMHOSTALLOC_DEVICEMAP;
import static jcuda.driver.JCudaDriver.cuMemFreeHost;
import static jcuda.driver.JCudaDriver.cuMemHostAlloc;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import jcuda.Pointer;
import org.orthant.internal.device.GpuException;

/** Host memory that a GPU can copy from and to in the background, and that its kernels can read. */
record PinnedMemory(Pointer pointer, ByteBuffer bytes) {
  static PinnedMemory allocate(long size) {
    if (size > Integer.MAX_VALUE) {
      throw new GpuException("no room for " + size + " bytes in pinned memory");
    }
    Pointer pointer = new Pointer();
    Driver.check("pinning memory", cuMemHostAlloc(pointer, size, CU_MEMHOSTALLOC_DEVICEMAP));
    return new PinnedMemory(pointer, pointer.getByteBuffer(0, size).order(ByteOrder.nativeOrder()));
  }

  void free() {
    cuMemFreeHost(pointer);
  }
}
