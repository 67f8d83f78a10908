package org.orthant.internal.cuda;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.device.Gpu;
import org.orthant.internal.device.GpuProvider;

/**
 * The service's entry. It hands over to {@link CudaDevices}, which it loads through a {@link
 * JCudaLoader}, and so must not name JCuda or that class in code.
 */
public final class CudaProvider implements GpuProvider {
  private static @Nullable GpuProvider devices;

  @Override
  public List<Gpu> find(List<Integer> wanted, Consumer<String> refusals) {
    return devices().find(wanted, refusals);
  }

  private static synchronized GpuProvider devices() {
    if (devices == null) {
      devices = new JCudaLoader().start();
    }
    return devices;
  }
}
