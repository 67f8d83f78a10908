package org.orthant.internal.cuda;

import static jcuda.driver.CUresult.CUDA_ERROR_NO_DEVICE;
import static jcuda.driver.JCudaDriver.cuDeviceGetCount;
import static jcuda.driver.JCudaDriver.cuDriverGetVersion;
import static jcuda.driver.JCudaDriver.cuInit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import jcuda.driver.JCudaDriver;
import org.orthant.internal.device.Gpu;
import org.orthant.internal.device.GpuException;
import org.orthant.internal.device.GpuProvider;

/** Finds the NVIDIA GPUs that can run our kernels. {@code CUDA_VISIBLE_DEVICES} narrows them. */
public final class CudaDevices implements GpuProvider {
  /** Starts JCuda on this file of its native library. Only a {@link JCudaLoader} calls this. */
  public CudaDevices(Path library) {
    // If the file does not load, this throws before JCuda can look for another.
    System.load(library.toString());
    JCudaDriver.setExceptionsEnabled(false);
  }

  @Override
  public List<Gpu> find(List<Integer> wanted, Consumer<String> refusals) {
    int count = deviceCount();
    if (count == 0) {
      return List.of();
    }
    KernelImage image = KernelImage.find();
    requireDriverFor(image.toolkit());
    List<Gpu> usable = new ArrayList<>();
    for (int number : wanted.isEmpty() ? IntStream.range(0, count).boxed().toList() : wanted) {
      try {
        usable.add(new CudaGpu(requireKernelsFor(Hardware.of(number), image)));
      } catch (GpuException e) {
        refusals.accept("GPU " + number + " is not usable (" + e.getMessage() + ")");
      }
    }
    return usable;
  }

  private static Hardware requireKernelsFor(Hardware hardware, KernelImage image) {
    if (hardware.capability() < image.oldestCapability()) {
      throw new GpuException(
          "the kernels were not built for "
              + hardware.description()
              + "; see ORTHANT_CUDA_ARCHITECTURES");
    }
    return hardware;
  }

  private static void requireDriverFor(int toolkit) {
    int[] version = {0};
    Driver.check("asking for the driver's version", cuDriverGetVersion(version));
    int major = version[0] / 1000;
    if (major < toolkit) {
      throw new GpuException(
          ("the NVIDIA driver supports CUDA %s.%s, and the kernels need CUDA %s; update the driver,"
                  + " or build again with an older nvcc, as from 'scripts/setup cuda'")
              .formatted(major, version[0] % 1000 / 10, toolkit));
    }
  }

  private static int deviceCount() {
    int[] count = {0};
    if (Driver.succeeds("starting the NVIDIA driver", cuInit(0), CUDA_ERROR_NO_DEVICE)) {
      Driver.check("counting GPUs", cuDeviceGetCount(count));
    }
    return count[0];
  }
}
