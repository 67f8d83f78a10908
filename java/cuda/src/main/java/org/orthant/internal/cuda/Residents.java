package org.orthant.internal.cuda;

import static jcuda.driver.JCudaDriver.cuMemcpyHtoD;
import static jcuda.driver.JCudaDriver.cuStreamSynchronize;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUstream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.device.Resident;

/**
 * The pool that holds copies of resident data on one GPU. Each copy is the reals and then the ints,
 * and its handle is its address.
 *
 * <p>Allocating is slow, and freeing may wait for all kernels. So copies go into the first gap that
 * fits in a few large slabs, each as large as all before it, and slabs are freed only with the
 * pool. Any thread may release a copy; the other methods need the context to be current.
 */
final class Residents implements Resident.Memory {
  private static final long FIRST_SLAB_BYTES = 32L << 20;

  private final NavigableMap<Long, DeviceMemory> slabs = new TreeMap<>();

  // Both map an address to a size.
  private final NavigableMap<Long, Long> gaps = new TreeMap<>();
  private final Map<Long, Long> copies = new HashMap<>();

  /** Makes sure that there is a copy, or returns false if the device has no room for one. */
  boolean admit(Resident resident) {
    boolean fits =
        resident.hasCopyIn(this) || makeRoom(size(resident.realCount(), resident.intCount()));
    if (fits) {
      resident.handleIn(this);
    }
    return fits;
  }

  @Override
  public long store(double[] reals, int[] ints) {
    long address = claim(size(reals.length, ints.length));
    DeviceMemory slab = slabs.floorEntry(address).getValue();
    long offset = address - slab.address();
    upload(slab.withByteOffset(offset), Pointer.to(reals), (long) reals.length * Double.BYTES);
    upload(
        slab.withByteOffset(offset + Parcel.bytes(reals.length, 0)),
        Pointer.to(ints),
        (long) ints.length * Integer.BYTES);
    // A copy from pageable memory returns once it is staged, and our streams would not wait for it.
    Driver.check("copying resident data", cuStreamSynchronize(new CUstream()));
    return address;
  }

  @Override
  public synchronized void release(long handle) {
    Long size = copies.remove(handle);
    if (size != null) {
      gaps.put(handle, size);
      joinGapsAt(handle + size);
      joinGapsAt(handle);
    }
  }

  /** Frees the slabs. The pool must not be used again, though its copies may still be released. */
  synchronized void close() {
    slabs.values().forEach(DeviceMemory::free);
    copies.clear();
  }

  private synchronized boolean makeRoom(long size) {
    if (firstGap(size) != null) {
      return true;
    }
    long held = slabs.values().stream().mapToLong(DeviceMemory::bytes).sum();
    DeviceMemory slab = DeviceMemory.tryAllocate(size, Math.max(FIRST_SLAB_BYTES, held));
    if (slab != null) {
      slabs.put(slab.address(), slab);
      gaps.put(slab.address(), slab.bytes());
    }
    return slab != null;
  }

  private synchronized long claim(long size) {
    long address = Objects.requireNonNull(firstGap(size));
    long rest = Objects.requireNonNull(gaps.remove(address)) - size;
    if (rest > 0) {
      gaps.put(address + size, rest);
    }
    copies.put(address, size);
    return address;
  }

  private @Nullable Long firstGap(long size) {
    for (Map.Entry<Long, Long> gap : gaps.entrySet()) {
      if (gap.getValue() >= size) {
        return gap.getKey();
      }
    }
    return null;
  }

  /** Slabs may touch, but no copy may lie across two. */
  private void joinGapsAt(long address) {
    Map.Entry<Long, Long> before = gaps.lowerEntry(address);
    if (before != null
        && before.getKey() + before.getValue() == address
        && gaps.containsKey(address)
        && !slabs.containsKey(address)) {
      gaps.put(before.getKey(), before.getValue() + gaps.remove(address));
    }
  }

  private static long size(int reals, int ints) {
    return Math.max(DeviceMemory.ALIGNMENT, Parcel.bytes(reals, ints));
  }

  private static void upload(CUdeviceptr target, Pointer source, long bytes) {
    if (bytes > 0) {
      Driver.check("copying resident data", cuMemcpyHtoD(target, source, bytes));
    }
  }
}
