package org.orthant.cli.report;

import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.orthant.run.LimitException;

/** Bounds the wait for a picture, since a strategy may search for its answers. */
final class Patience {
  private Patience() {}

  /** Runs some work, interrupts it when the time is up, and returns whether it had finished. */
  static boolean finishes(Duration patience, Runnable work) {
    ExecutorService worker = Executors.newSingleThreadExecutor();
    try {
      worker.submit(work).get(patience.toNanos(), TimeUnit.NANOSECONDS);
      return true;
    } catch (TimeoutException | InterruptedException e) {
      return false;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof LimitException) {
        return false;
      }
      throw new IllegalStateException(e);
    } finally {
      worker.shutdownNow();
    }
  }
}
