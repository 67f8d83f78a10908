package org.orthant.internal.pipeline;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.orthant.internal.run.Cores;

/**
 * Runs tasks on {@link Cores} and hands out their results in the tasks' order.
 *
 * <p>While the oldest task is slow, the other threads work ahead until the waiting results fill a
 * fixed budget. So one hard model idles no core, and memory does not grow with the number of tasks.
 * Only the caller's thread draws tasks.
 */
final class InOrder<T> implements Iterator<T>, AutoCloseable {
  private static final long BYTES_PER_THREAD = 32L << 20;
  private static final long BYTES_PER_RESULT = 4 << 10;

  /** Tasks that lend out their cores start in bursts, so this many more are kept ready. */
  private static final int TASKS_IN_RESERVE = 16;

  private final Iterator<Supplier<T>> tasks;
  private final Cores cores;
  private final ToLongFunction<T> bytes;
  private final Runnable onInterrupt;
  private final long budget;
  private final Deque<CompletableFuture<T>> window = new ArrayDeque<>();
  private final Semaphore progress = new Semaphore(0);
  private int unstarted;
  private long waitingBytes;

  /** {@code onInterrupt} must make the running tasks end soon. */
  InOrder(Iterator<Supplier<T>> tasks, Cores cores, ToLongFunction<T> bytes, Runnable onInterrupt) {
    this.tasks = tasks;
    this.cores = cores;
    this.bytes = bytes;
    this.onInterrupt = onInterrupt;
    budget = Math.min(cores.mostTasks() * BYTES_PER_THREAD, Runtime.getRuntime().maxMemory() / 8);
  }

  @Override
  public boolean hasNext() {
    return !window.isEmpty() || tasks.hasNext();
  }

  @Override
  public T next() {
    if (cores.mostTasks() == 1) {
      return tasks.next().get();
    }
    startMore();
    if (window.isEmpty()) {
      throw new NoSuchElementException();
    }
    while (!window.element().isDone()) {
      awaitAny();
      startMore();
    }
    T result = join(window.remove());
    count(0, -weight(result));
    return result;
  }

  /** Waits for the tasks that were started. */
  @Override
  public void close() {
    window.forEach(future -> future.handle((result, failure) -> true).join());
    window.clear();
  }

  /** Returns a task's result, or throws what the task threw. */
  static <T> T join(CompletableFuture<T> future) {
    try {
      return future.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** A second task for each thread keeps it busy while the caller handles a result. */
  private void startMore() {
    while ((window.isEmpty() || hasRoom()) && tasks.hasNext()) {
      Supplier<T> task = tasks.next();
      count(1, 0);
      CompletableFuture<T> future = CompletableFuture.supplyAsync(() -> start(task), cores);
      window.add(future);
      var unused =
          future.whenComplete(
              (result, failure) -> {
                count(0, failure == null ? weight(result) : budget);
                progress.release();
              });
    }
  }

  private T start(Supplier<T> task) {
    count(-1, 0);
    progress.release();
    return task.get();
  }

  private void awaitAny() {
    if (Thread.currentThread().isInterrupted()) {
      onInterrupt.run();
      progress.acquireUninterruptibly();
      return;
    }
    try {
      progress.acquire();
      progress.drainPermits();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private long weight(T result) {
    return BYTES_PER_RESULT + bytes.applyAsLong(result);
  }

  private synchronized boolean hasRoom() {
    int reserve = cores.mostTasks() > cores.count() ? TASKS_IN_RESERVE : 0;
    return unstarted < cores.count() + reserve && waitingBytes < budget;
  }

  private synchronized void count(int moreTasks, long moreBytes) {
    unstarted += moreTasks;
    waitingBytes += moreBytes;
  }

  static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "orthant-pipeline");
    thread.setDaemon(true);
    return thread;
  }
}
