package org.orthant.internal.cuda;

import static jcuda.driver.JCudaDriver.cuMemcpyHtoD;
import static jcuda.driver.JCudaDriver.cuStreamSynchronize;

import java.util.HashMap;
import java.util.Map;
import jcuda.Pointer;
import jcuda.driver.CUstream;
import org.orthant.internal.device.GpuException;
import org.orthant.internal.device.Resident;

/**
 * The copies of one run's resident data on one GPU. Each copy is one allocation that holds the
 * reals and then the ints, and its handle is its address.
 */
final class Residents implements Resident.Memory {
  private final Context context;
  private final Map<Long, DeviceMemory> copies = new HashMap<>();

  Residents(Context context) {
    this.context = context;
  }

  /** Needs the context to be current, as it is during a launch. */
  @Override
  public synchronized long store(double[] reals, int[] ints) {
    long bytes = Parcel.bytes(reals.length, ints.length);
    DeviceMemory copy = DeviceMemory.tryAllocate(bytes);
    if (copy == null) {
      throw new GpuException("no room for " + bytes + " bytes of resident data");
    }
    copies.put(copy.address(), copy);
    upload(copy, 0, Pointer.to(reals), (long) reals.length * Double.BYTES);
    upload(
        copy, Parcel.bytes(reals.length, 0), Pointer.to(ints), (long) ints.length * Integer.BYTES);
    // A copy from pageable memory returns once it is staged, and our streams would not wait for it.
    Driver.check("copying resident data", () -> cuStreamSynchronize(new CUstream()));
    return copy.address();
  }

  @Override
  public synchronized void release(long handle) {
    DeviceMemory copy = copies.remove(handle);
    if (copy != null) {
      context.cleanUp(copy::free);
    }
  }

  synchronized void close() {
    context.cleanUp(() -> copies.values().forEach(DeviceMemory::free));
    copies.clear();
  }

  private static void upload(DeviceMemory copy, long offset, Pointer source, long bytes) {
    if (bytes > 0) {
      Driver.check(
          "copying resident data", () -> cuMemcpyHtoD(copy.withByteOffset(offset), source, bytes));
    }
  }
}
