package org.orthant.internal.device;

/** There is no usable GPU, or one has failed. The message is a clause that says why. */
public final class GpuException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public GpuException(String message) {
    super(message);
  }

  /** Reports a fault of the code that drives the GPU. */
  GpuException(Throwable cause) {
    super(cause.toString(), cause);
  }

  /** Returns whether a GPU is to blame for an exception, and not the model that met it. */
  public static boolean isBehind(Throwable failure) {
    return failure.getCause() instanceof GpuException;
  }
}
