package org.orthant.internal.device;

import java.util.List;
import java.util.function.Consumer;

/** The service that orthant-cuda provides, so that this library need not depend on JCuda. */
public interface GpuProvider {
  /**
   * Lists the GPUs that can run our kernels, and opens none.
   *
   * @param wanted the device numbers to keep to, or none for all
   * @param refusals hears why a GPU that is there is left out
   * @throws GpuException if something that all GPUs need is missing
   */
  List<Gpu> find(List<Integer> wanted, Consumer<String> refusals);
}
