package org.orthant.internal.cuda;

import static jcuda.driver.CUresult.CUDA_ERROR_ILLEGAL_ADDRESS;
import static jcuda.driver.CUresult.CUDA_ERROR_LAUNCH_FAILED;
import static jcuda.driver.CUresult.CUDA_ERROR_LAUNCH_TIMEOUT;
import static jcuda.driver.CUresult.CUDA_SUCCESS;

import java.util.Set;
import jcuda.driver.CUresult;
import org.orthant.internal.device.GpuException;

/**
 * Turns the status of a driver call into an exception. The status of a call that frees something is
 * not checked: a broken context refuses the call, and frees everything when it ends.
 */
final class Driver {
  /** After these, {@code cuda.h} says, all CUDA work of the process fails. */
  private static final Set<Integer> LASTING =
      Set.of(CUDA_ERROR_ILLEGAL_ADDRESS, CUDA_ERROR_LAUNCH_TIMEOUT, CUDA_ERROR_LAUNCH_FAILED);

  private Driver() {}

  static void check(String what, int status) {
    if (status != CUDA_SUCCESS) {
      throw new GpuException(
          what
              + ": "
              + CUresult.stringFor(status)
              + (LASTING.contains(status) ? ", which lasts until the process ends" : ""));
    }
  }

  /** Returns whether a call succeeded, and throws for any failure but the {@code expected} one. */
  static boolean succeeds(String what, int status, int expected) {
    if (status != expected) {
      check(what, status);
    }
    return status == CUDA_SUCCESS;
  }
}
