package org.orthant.internal.cuda;

import static jcuda.driver.JCudaDriver.cuCtxSetCurrent;
import static jcuda.driver.JCudaDriver.cuDevicePrimaryCtxRelease;
import static jcuda.driver.JCudaDriver.cuDevicePrimaryCtxRetain;
import static jcuda.driver.JCudaDriver.cuModuleGetFunction;
import static jcuda.driver.JCudaDriver.cuModuleLoadData;
import static jcuda.driver.JCudaDriver.cuModuleUnload;

import java.util.HashMap;
import java.util.Map;
import jcuda.driver.CUcontext;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.CUresult;
import org.orthant.internal.device.GpuException;
import org.orthant.internal.device.Kernel;

/**
 * A device's primary context with our kernels loaded. Making one is slow, so it is kept for later
 * runs. After a failure it may be corrupt, and is then released as soon as its last user is done.
 */
final class Context {
  private static final Map<Integer, Context> kept = new HashMap<>();

  private final Hardware hardware;
  private final CUcontext handle = new CUcontext();
  private final CUmodule module = new CUmodule();
  private final CUfunction[] functions = new CUfunction[Kernel.values().length];
  private boolean loaded;
  private int users;

  private Context(Hardware hardware) {
    this.hardware = hardware;
    Driver.check("making a context", cuDevicePrimaryCtxRetain(handle, hardware.device()));
    try {
      enter();
      loadKernels();
    } catch (GpuException e) {
      destroy();
      throw e;
    }
  }

  /** Returns a device's context, which the caller must {@link #release}. */
  static Context acquire(Hardware hardware) {
    synchronized (kept) {
      Context context = kept.computeIfAbsent(hardware.number(), number -> new Context(hardware));
      context.users++;
      return context;
    }
  }

  void release(boolean inDoubt) {
    synchronized (kept) {
      if (inDoubt) {
        kept.remove(hardware.number(), this);
      }
      if (--users == 0 && !equals(kept.get(hardware.number()))) {
        destroy();
      }
    }
  }

  /** Directs this thread's driver calls here. Only threads of our own do that, never a caller's. */
  void enter() {
    Driver.check("entering the context", cuCtxSetCurrent(handle));
  }

  /** Enters to free things, or returns false if they will only go when the context does. */
  boolean tryEnter() {
    return cuCtxSetCurrent(handle) == CUresult.CUDA_SUCCESS;
  }

  CUfunction function(Kernel kernel) {
    return functions[kernel.ordinal()];
  }

  private void loadKernels() {
    Driver.check("loading the kernels", cuModuleLoadData(module, KernelImage.fatBinary()));
    loaded = true;
    for (Kernel kernel : Kernel.values()) {
      CUfunction function = new CUfunction();
      String name = "orthant_" + kernel.symbol();
      Driver.check("finding " + name, cuModuleGetFunction(function, module, name));
      functions[kernel.ordinal()] = function;
    }
  }

  private void destroy() {
    if (loaded && tryEnter()) {
      cuModuleUnload(module);
    }
    cuDevicePrimaryCtxRelease(hardware.device());
  }
}
