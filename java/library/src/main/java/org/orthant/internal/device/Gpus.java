package org.orthant.internal.device;

import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.orthant.presets.KernelShim;
import org.orthant.presets.Natives;

/**
 * The GPUs that a run could use, none of them open yet.
 *
 * @param refusals why GPUs that seem to be there cannot be used
 */
record Gpus(List<Gpu> usable, List<String> refusals) {

  /** Asks the driver, which may take a second the first time. */
  static Gpus find(List<Integer> wanted) {
    List<String> refusals = new ArrayList<>();
    try {
      if (hasDriver()) {
        return new Gpus(provider().find(wanted, refusals::add), refusals);
      }
    } catch (GpuException e) {
      refusals.add(String.valueOf(e.getMessage()));
    } catch (ServiceConfigurationError | LinkageError e) {
      refusals.add("JCuda does not load: " + e.toString().lines().findFirst().orElse(""));
    }
    return new Gpus(List.of(), refusals);
  }

  /** Returns whether NVIDIA's driver is installed. This is quick, and does not start it. */
  static boolean hasDriver() {
    try {
      Natives.load(Natives.Library.KERNELS);
    } catch (UnsatisfiedLinkError e) {
      return false; // The first launch on the CPU reports this, and some methods make none.
    }
    return KernelShim.orthant_has_cuda_driver() != 0;
  }

  /** Returns this, or throws a {@link GpuException} that names what is missing. */
  Gpus requireAny() {
    if (!usable.isEmpty()) {
      return this;
    }
    if (!refusals.isEmpty()) {
      throw new GpuException(String.join(", ", refusals));
    }
    throw new GpuException(
        hasDriver()
            ? "the NVIDIA driver finds no GPU; check nvidia-smi and CUDA_VISIBLE_DEVICES"
            : "there is no NVIDIA driver (libcuda.so.1 does not load); install one, or start the"
                + " container with --gpus all");
  }

  private static GpuProvider provider() {
    return ServiceLoader.load(GpuProvider.class, GpuProvider.class.getClassLoader())
        .findFirst()
        .orElseThrow(() -> new GpuException("org.orthant:orthant-cuda is not on the class path"));
  }
}
