package org.orthant.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/** Parallel loops on a shared pool of daemon threads. Loops may nest. */
public final class Workers {
  static final ExecutorService POOL =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "orthant-worker");
            thread.setDaemon(true);
            return thread;
          });

  private Workers() {}

  /** The body of a loop. No two calls with one {@code worker} overlap, so it can index scratch. */
  @FunctionalInterface
  public interface Body {
    void run(int worker, int index);
  }

  /**
   * Runs {@code body} for each index below {@code count}, in ascending order of starting, on up to
   * {@code threads} threads, of which the caller is worker 0. It returns when all have ended. After
   * a failure no more indices start, and the first failure is thrown here.
   */
  public static void forEach(int threads, int count, Body body) {
    AtomicInteger next = new AtomicInteger();
    AtomicReference<Throwable> failure = new AtomicReference<>();
    List<CompletableFuture<Void>> others = new ArrayList<>();
    for (int w = 1; w < Math.min(threads, count); w++) {
      int worker = w;
      others.add(CompletableFuture.runAsync(() -> work(worker, count, next, body, failure), POOL));
    }
    work(0, count, next, body, failure);
    others.forEach(CompletableFuture::join);
    if (failure.get() instanceof RuntimeException exception) {
      throw exception;
    }
    if (failure.get() instanceof Error error) {
      throw error;
    }
  }

  private static void work(
      int worker, int count, AtomicInteger next, Body body, AtomicReference<Throwable> failure) {
    try {
      while (failure.get() == null) {
        int index = next.getAndIncrement();
        if (index >= count) {
          return;
        }
        body.run(worker, index);
      }
    } catch (RuntimeException | Error e) {
      failure.compareAndSet(null, e);
    }
  }
}
