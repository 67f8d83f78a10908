package org.orthant.internal.cuda;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import org.orthant.internal.device.GpuException;

/** Reads the compiled kernels, which {@code cuda/build} writes as resources of this jar. */
final class KernelImage {
  private KernelImage() {}

  static byte[] fatBinary() {
    return read("kernels.fatbin");
  }

  /** Returns the major version of the CUDA toolkit, which a driver must at least equal. */
  static int toolkit() {
    String version = new String(read("toolkit.txt"), StandardCharsets.US_ASCII);
    return Integer.parseInt(version.substring(0, version.indexOf('.')));
  }

  private static byte[] read(String name) {
    try (InputStream in = KernelImage.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new GpuException("the GPU kernels were not built; build again with nvcc on the PATH");
      }
      return in.readAllBytes();
    } catch (IOException e) {
      throw new GpuException("the GPU kernels cannot be read: " + e.getMessage());
    }
  }
}
