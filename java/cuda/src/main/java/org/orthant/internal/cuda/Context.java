package org.orthant.internal.cuda;

import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT;
import static jcuda.driver.CUresult.CUDA_ERROR_NO_BINARY_FOR_GPU;
import static jcuda.driver.JCudaDriver.cuCtxPopCurrent;
import static jcuda.driver.JCudaDriver.cuCtxPushCurrent;
import static jcuda.driver.JCudaDriver.cuDeviceGet;
import static jcuda.driver.JCudaDriver.cuDeviceGetAttribute;
import static jcuda.driver.JCudaDriver.cuDeviceGetName;
import static jcuda.driver.JCudaDriver.cuDevicePrimaryCtxRelease;
import static jcuda.driver.JCudaDriver.cuDevicePrimaryCtxRetain;
import static jcuda.driver.JCudaDriver.cuDeviceTotalMem;
import static jcuda.driver.JCudaDriver.cuModuleGetFunction;
import static jcuda.driver.JCudaDriver.cuModuleLoadData;
import static jcuda.driver.JCudaDriver.cuModuleUnload;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import org.orthant.internal.device.GpuException;
import org.orthant.internal.device.Kernel;

/**
 * A device's primary context with our kernels loaded. Making one is slow, so it is kept for later
 * runs. After a failure it may be corrupt, and is then released as soon as its last user is done.
 */
final class Context {
  private static final Map<Integer, Context> kept = new HashMap<>();

  private final int ordinal;
  private final CUdevice device = new CUdevice();
  private final CUcontext handle = new CUcontext();
  private final CUmodule module = new CUmodule();
  private final CUfunction[] functions = new CUfunction[Kernel.values().length];
  private final int multiprocessors;
  private final String description;
  private boolean loaded;
  private int users;

  private Context(int ordinal) {
    this.ordinal = ordinal;
    Driver.check("finding the device", () -> cuDeviceGet(device, ordinal));
    this.multiprocessors = attribute(CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT);
    this.description = describe();
    Driver.check("making a context", () -> cuDevicePrimaryCtxRetain(handle, device));
    try {
      within(this::loadKernels);
    } catch (GpuException e) {
      destroy();
      throw e;
    }
  }

  /** Returns a device's context, which the caller must {@link #release}. */
  static Context acquire(int ordinal) {
    synchronized (kept) {
      Context context = kept.computeIfAbsent(ordinal, Context::new);
      context.users++;
      return context;
    }
  }

  void release(boolean inDoubt) {
    synchronized (kept) {
      if (inDoubt) {
        kept.remove(ordinal, this);
      }
      if (--users == 0 && !equals(kept.get(ordinal))) {
        destroy();
      }
    }
  }

  /** Runs driver calls in this context, and leaves the thread with the context that it had. */
  void within(Runnable calls) {
    Driver.check("entering the context", () -> cuCtxPushCurrent(handle));
    try {
      calls.run();
    } finally {
      Driver.cleanUp(() -> cuCtxPopCurrent(new CUcontext()));
    }
  }

  /** Runs calls that free things, unless the context is too broken to enter. */
  void cleanUp(Runnable calls) {
    try {
      within(calls);
    } catch (GpuException broken) {
      // What the calls would have freed goes when the context is destroyed.
    }
  }

  CUfunction function(Kernel kernel) {
    return functions[kernel.ordinal()];
  }

  int multiprocessors() {
    return multiprocessors;
  }

  String description() {
    return description;
  }

  private void loadKernels() {
    byte[] image = KernelImage.fatBinary();
    loaded =
        Driver.succeeds(
            "loading the kernels",
            CUDA_ERROR_NO_BINARY_FOR_GPU,
            () -> cuModuleLoadData(module, image));
    if (!loaded) {
      throw new GpuException(
          "the kernels were not built for " + description + "; see ORTHANT_CUDA_ARCHITECTURES");
    }
    for (Kernel kernel : Kernel.values()) {
      CUfunction function = new CUfunction();
      String name = "orthant_" + kernel.symbol();
      Driver.check("finding " + name, () -> cuModuleGetFunction(function, module, name));
      functions[kernel.ordinal()] = function;
    }
  }

  private void destroy() {
    if (loaded) {
      cleanUp(() -> Driver.cleanUp(() -> cuModuleUnload(module)));
    }
    Driver.cleanUp(() -> cuDevicePrimaryCtxRelease(device));
  }

  private String describe() {
    byte[] name = new byte[256];
    long[] bytes = {0};
    Driver.check("asking for the name", () -> cuDeviceGetName(name, name.length, device));
    Driver.check("asking for the memory", () -> cuDeviceTotalMem(bytes, device));
    return "%s (device %s, compute capability %s.%s, %s MiB)"
        .formatted(
            new String(name, StandardCharsets.US_ASCII).split("\0", 2)[0],
            ordinal,
            attribute(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR),
            attribute(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR),
            bytes[0] >> 20);
  }

  private int attribute(int attribute) {
    int[] value = {0};
    Driver.check("asking for an attribute", () -> cuDeviceGetAttribute(value, attribute, device));
    return value[0];
  }
}
