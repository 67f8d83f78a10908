package org.orthant.internal.cuda;

import static jcuda.driver.CUresult.CUDA_ERROR_NOT_READY;
import static jcuda.driver.CUstream_flags.CU_STREAM_NON_BLOCKING;
import static jcuda.driver.JCudaDriver.cuLaunchKernel;
import static jcuda.driver.JCudaDriver.cuMemHostGetDevicePointer;
import static jcuda.driver.JCudaDriver.cuMemcpyDtoHAsync;
import static jcuda.driver.JCudaDriver.cuMemcpyHtoDAsync;
import static jcuda.driver.JCudaDriver.cuMemsetD8Async;
import static jcuda.driver.JCudaDriver.cuStreamCreate;
import static jcuda.driver.JCudaDriver.cuStreamDestroy;
import static jcuda.driver.JCudaDriver.cuStreamQuery;
import static jcuda.driver.JCudaDriver.cuStreamSynchronize;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUstream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.device.Gpu;
import org.orthant.internal.device.Gpu.Fate;
import org.orthant.internal.device.Kernel;
import org.orthant.internal.device.Resident;

/**
 * A stream with its own pinned and device buffers, which carries one parcel at a time. The buffers
 * only grow, and by powers of two, so they are allocated a few times however long the run.
 *
 * <p>The pinned buffer begins with a stop flag for each part of the parcel, which the kernel reads
 * across the bus. Raising one is a plain store, and so cannot queue up behind the kernel. After the
 * flags, inputs and outputs take turns in the same bytes.
 */
final class Lane {
  private static final int WARP = 32;
  private static final long LEAST_PINNED_BYTES = 4L << 20;
  private static final long LEAST_DEVICE_BYTES = 16L << 20;

  private final Context context;
  private final CUstream stream = new CUstream();
  private @Nullable PinnedMemory pinned;
  private @Nullable DeviceMemory device;
  private @Nullable Flight flight;

  /** Needs the context to be current, as all methods do. */
  Lane(Context context) {
    this.context = context;
    Driver.check("making a stream", cuStreamCreate(stream, CU_STREAM_NON_BLOCKING));
  }

  boolean isBusy() {
    return flight != null;
  }

  /** Grows the buffers for a parcel. Returns as much of it as fits, or null if no item does. */
  @Nullable Parcel fit(Parcel wanted) {
    long least = wanted.first(1).deviceBytes();
    long held = device == null ? 0 : device.bytes();
    if (held < wanted.deviceBytes()) {
      long bytes = Math.max(LEAST_DEVICE_BYTES, powerOfTwoFrom(wanted.deviceBytes()));
      if (held < least || held < DeviceMemory.allowance(held)) {
        freeDeviceMemory();
        device = DeviceMemory.tryAllocate(least, bytes);
      }
    }
    if (device == null) {
      return null;
    }
    Parcel parcel = wanted.within(device.bytes());
    long hostBytes = flagBytes(parcel) + Math.max(parcel.inputBytes(), parcel.outputBytes());
    if (pinned == null || pinned.bytes().capacity() < hostBytes) {
      freePinnedMemory();
      pinned = PinnedMemory.allocate(Math.max(LEAST_PINNED_BYTES, powerOfTwoFrom(hostBytes)));
    }
    return parcel;
  }

  /**
   * Queues the copy in, the kernel and the copy out, for a parcel from {@link #fit}. It holds the
   * first of {@code offered} items, and the others will be reported as not begun.
   */
  Gpu.Launch start(Kernel kernel, Parcel parcel, Resident.Memory residents, int offered) {
    PinnedMemory host = Objects.requireNonNull(pinned);
    DeviceMemory inputs = Objects.requireNonNull(device);
    CUdeviceptr outputs = inputs.withByteOffset(parcel.inputBytes());
    Pointer staging = host.pointer().withByteOffset(flagBytes(parcel));
    CUdeviceptr flags = new CUdeviceptr();
    Driver.check("mapping the stop flags", cuMemHostGetDevicePointer(flags, host.pointer(), 0));
    Flight started = new Flight(parcel, host.bytes(), offered);
    flight = started;
    parcel.pack(started.staging, inputs.address(), residents);

    Driver.check(
        "copying to the GPU", cuMemcpyHtoDAsync(inputs, staging, parcel.inputBytes(), stream));
    Driver.check(
        "clearing outputs", cuMemsetD8Async(outputs, (byte) 0, parcel.outputBytes(), stream));
    long outputAddress = inputs.address() + parcel.inputBytes();
    Pointer arguments =
        Pointer.to(
            Pointer.to(new long[] {inputs.address()}),
            Pointer.to(new long[] {outputAddress}),
            Pointer.to(new long[] {outputAddress + parcel.outputBytes()}),
            Pointer.to(flags));
    Driver.check(
        "launching a kernel",
        cuLaunchKernel(
            context.function(kernel),
            parcel.warps(),
            1,
            1,
            WARP,
            1,
            1,
            0,
            stream,
            arguments,
            null));
    Driver.check(
        "copying from the GPU", cuMemcpyDtoHAsync(staging, outputs, parcel.outputBytes(), stream));
    return started;
  }

  /** The lane must be idle. */
  void freeDeviceMemory() {
    if (device != null) {
      device.free();
      device = null;
    }
  }

  void close() {
    if (flight != null) {
      IntStream.range(0, flight.parcel.parts()).forEach(flight::stop);
    }
    cuStreamSynchronize(stream);
    freeDeviceMemory();
    freePinnedMemory();
    cuStreamDestroy(stream);
  }

  private void freePinnedMemory() {
    if (pinned != null) {
      pinned.free();
      pinned = null;
    }
  }

  private static int flagBytes(Parcel parcel) {
    return (int) Parcel.bytes(0, parcel.parts());
  }

  private static long powerOfTwoFrom(long bytes) {
    return Long.highestOneBit(2 * bytes - 1);
  }

  /** The launch that the lane carries. */
  private final class Flight implements Gpu.Launch {
    private final Parcel parcel;
    private final ByteBuffer flags;
    private final ByteBuffer staging;
    private final int offered;

    Flight(Parcel parcel, ByteBuffer host, int offered) {
      this.parcel = parcel;
      this.flags = host.put(0, new byte[flagBytes(parcel)]);
      this.staging = host.slice(flagBytes(parcel), host.capacity() - flagBytes(parcel));
      this.offered = offered;
    }

    @Override
    public void stop(int portion) {
      if (portion < parcel.parts()) {
        flags.putInt(portion * Integer.BYTES, 1);
      }
    }

    @Override
    public Fate @Nullable [] poll() {
      context.enter();
      if (!Driver.succeeds("running a kernel", cuStreamQuery(stream), CUDA_ERROR_NOT_READY)) {
        return null;
      }
      flight = null;
      Fate[] fates = new Fate[offered];
      Arrays.fill(fates, Fate.NOT_BEGUN);
      parcel.unpack(staging, fates);
      return fates;
    }
  }
}
