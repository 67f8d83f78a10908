package org.orthant.internal.run;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks in their order, a fixed number at a time, and lets a task lend out its core while it
 * waits for a device.
 *
 * <p>Each task that has started has a thread, but it computes only while it holds a core. A free
 * core goes first to a task that has come back from waiting, and otherwise to a new task. So
 * hundreds of tasks can have work on a GPU while the host uses no more cores than it was given. If
 * no task ever waits, this is a plain pool of threads.
 */
public final class Cores implements Executor {
  private static final ThreadLocal<Cores> OF_THREAD = new ThreadLocal<>();

  private final int count;
  private final int mostTasks;
  private final BooleanSupplier wantsMore;
  private final Deque<Runnable> unstarted = new ArrayDeque<>();
  private final Deque<Semaphore> returning = new ArrayDeque<>();
  private final Deque<Semaphore> loners = new ArrayDeque<>();
  private long submitted;
  private int started;
  private int busy;
  private boolean exclusive;

  /**
   * @param mostTasks how many tasks may have started and not ended
   * @param wantsMore whether a task should start beyond one for each core; it must not block
   */
  public Cores(int count, int mostTasks, BooleanSupplier wantsMore) {
    this.count = count;
    this.mostTasks = mostTasks;
    this.wantsMore = wantsMore;
  }

  public int count() {
    return count;
  }

  public int mostTasks() {
    return mostTasks;
  }

  /** Runs a task, which must not throw. */
  @Override
  public synchronized void execute(Runnable task) {
    unstarted.add(task);
    submitted++;
    handOut();
  }

  /** Returns whether the calling thread runs one of the tasks. */
  public boolean ownsThread() {
    return equals(OF_THREAD.get());
  }

  /** Gives up the calling task's core. The task must then wait for {@link #comeBack}. */
  public synchronized void leave() {
    busy--;
    handOut();
  }

  /** Releases {@code turn} as soon as there is a core for a task that left. */
  public synchronized void comeBack(Semaphore turn) {
    returning.add(turn);
    handOut();
  }

  /** Lets the calling task do some work when all others have ended, and starts none meanwhile. */
  public <T> T alone(Supplier<T> work) {
    Semaphore turn = new Semaphore(0);
    synchronized (this) {
      loners.add(turn);
      leave();
    }
    turn.acquireUninterruptibly();
    try {
      return work.get();
    } finally {
      synchronized (this) {
        exclusive = false;
        handOut();
      }
    }
  }

  /**
   * Gives the free cores to tasks that can use them. Call it when more tasks have become wanted.
   */
  public synchronized void handOut() {
    for (; busy < count; busy++) {
      if (!returning.isEmpty()) {
        returning.remove().release();
      } else if (!loners.isEmpty() && loners.size() == started) {
        exclusive = true;
        loners.remove().release();
      } else if (mayStart()) {
        Runnable task = unstarted.element();
        Workers.POOL.execute(() -> work(task));
        unstarted.remove();
        started++;
      } else {
        return;
      }
    }
  }

  /** Returns how many cores are held. */
  public synchronized int busy() {
    return busy;
  }

  /** Returns how many tasks have started and not ended. */
  public synchronized int started() {
    return started;
  }

  /** Returns how many tasks could be under way at once, as far as is known. */
  public synchronized int potential() {
    return unstarted.isEmpty() ? started : mostTasks;
  }

  /** Returns how many tasks there have been. */
  public synchronized long submitted() {
    return submitted;
  }

  private boolean mayStart() {
    return !unstarted.isEmpty()
        && loners.isEmpty()
        && !exclusive
        && (started < count || (started < mostTasks && wantsMore.getAsBoolean()));
  }

  private void work(Runnable first) {
    OF_THREAD.set(this);
    for (Runnable task = first; task != null; task = endTask()) {
      task.run();
    }
    OF_THREAD.remove();
  }

  /** Returns the next task if the core stays with this thread. */
  private synchronized @Nullable Runnable endTask() {
    started--;
    if (returning.isEmpty() && mayStart()) {
      started++;
      return unstarted.remove();
    }
    leave();
    return null;
  }
}
