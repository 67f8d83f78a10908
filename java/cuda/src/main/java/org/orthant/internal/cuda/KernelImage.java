package org.orthant.internal.cuda;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.orthant.internal.device.GpuException;

/**
 * The compiled kernels, which {@code cuda/build} writes as resources of this jar.
 *
 * @param toolkit the major version of the CUDA toolkit, which a driver must at least equal
 * @param oldestCapability the compute capability that a GPU must at least have
 */
record KernelImage(int toolkit, int oldestCapability) {
  static KernelImage find() {
    // The file reads as "12.0 75 80 90".
    String text = new String(read("toolkit.txt"), StandardCharsets.US_ASCII);
    int[] numbers =
        Pattern.compile("\\D+").splitAsStream(text).mapToInt(Integer::parseInt).toArray();
    return new KernelImage(numbers[0], numbers[2]);
  }

  static byte[] fatBinary() {
    return read("kernels.fatbin");
  }

  private static byte[] read(String name) {
    try (InputStream in = KernelImage.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new GpuException("the GPU kernels were not built; build again with a suitable nvcc");
      }
      return in.readAllBytes();
    } catch (IOException e) {
      throw new GpuException("the GPU kernels cannot be read: " + e.getMessage());
    }
  }
}
