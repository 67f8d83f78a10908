package org.orthant.internal.qlp.policy;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/**
 * Plans are built and walked by recursion, with one level for each stage and universal variable.
 * Where a game has too many for an ordinary stack, the work gets a thread with a stack to match.
 */
public final class DeepStack {
  /** So many levels fit on any thread. */
  private static final int SHALLOW = 500;

  private static final long LEVEL_BYTES = 4096;

  private DeepStack() {}

  /** Returns the work's result, or throws what it threw. */
  public static <T> T call(int levels, Supplier<T> work) {
    if (levels <= SHALLOW) {
      return work.get();
    }
    Thread caller = Thread.currentThread();
    CompletableFuture<T> result =
        CompletableFuture.supplyAsync(
            work,
            task -> {
              Runnable wakingCaller =
                  () -> {
                    task.run();
                    LockSupport.unpark(caller);
                  };
              new Thread(null, wakingCaller, "orthant-deep", LEVEL_BYTES * (levels + SHALLOW))
                  .start();
            });
    // Parking leaves the caller's interrupt set, which is how a run learns of it.
    while (!result.isDone()) {
      LockSupport.park();
    }
    try {
      return result.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
