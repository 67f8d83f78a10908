package org.orthant.internal.run;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.NavigableSet;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeSet;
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
 * core goes to the oldest task that has come back from waiting, and otherwise to a new task. So
 * hundreds of tasks can have work on a GPU while the host uses no more cores than it was given. If
 * no task ever waits, this is a plain pool of threads.
 *
 * <p>Tasks grow as they run. While memory is short, only the oldest go on, one for each core.
 */
public final class Cores implements Executor {
  private static final ThreadLocal<Seat> OF_THREAD = new ThreadLocal<>();
  private static final Comparator<Seat> BY_AGE = Comparator.comparingLong(seat -> seat.number);

  private final int count;
  private final int mostTasks;
  private final BooleanSupplier wantsMore;
  private final BooleanSupplier hasMemory;
  private final Deque<Seat> unstarted = new ArrayDeque<>();

  /** The tasks that have started and not ended, but for those that wait to be alone. */
  private final NavigableSet<Seat> started = new TreeSet<>(BY_AGE);

  private final Queue<Seat> returning = new PriorityQueue<>(BY_AGE);
  private final Deque<Seat> loners = new ArrayDeque<>();
  private long submitted;
  private int busy;
  private boolean exclusive;

  /** One task's claim to a core. */
  public final class Seat {
    private final long number;
    private final Runnable task;
    private final Semaphore turn = new Semaphore(0);

    private Seat(long number, Runnable task) {
      this.number = number;
      this.task = task;
    }

    /** Gives up the core. The task must then wait for its {@link #turn}. */
    public void leave() {
      freeCore();
    }

    /** Ends the task's absence, from any thread. It gets its turn as soon as there is a core. */
    public void comeBack() {
      synchronized (Cores.this) {
        returning.add(this);
        handOut();
      }
    }

    public Semaphore turn() {
      return turn;
    }

    /** Does some work when all other tasks have ended, and starts none meanwhile. */
    public <T> T alone(Supplier<T> work) {
      synchronized (Cores.this) {
        started.remove(this);
        loners.add(this);
        leave();
      }
      turn.acquireUninterruptibly();
      try {
        return work.get();
      } finally {
        synchronized (Cores.this) {
          exclusive = false;
          handOut();
        }
      }
    }

    private Cores owner() {
      return Cores.this;
    }
  }

  /**
   * Neither test may block.
   *
   * @param mostTasks how many tasks may have started and not ended
   * @param wantsMore whether a task should start beyond one for each core
   * @param hasMemory whether the tasks beyond one for each core may run
   */
  public Cores(int count, int mostTasks, BooleanSupplier wantsMore, BooleanSupplier hasMemory) {
    this.count = count;
    this.mostTasks = mostTasks;
    this.wantsMore = wantsMore;
    this.hasMemory = hasMemory;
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
    unstarted.add(new Seat(submitted++, task));
    handOut();
  }

  /** Returns the seat of the calling thread, or null if it runs none of these tasks. */
  public @Nullable Seat seat() {
    Seat seat = OF_THREAD.get();
    return seat != null && equals(seat.owner()) ? seat : null;
  }

  /**
   * Gives the free cores to tasks that can use them. Call it when more tasks have become wanted.
   */
  public synchronized void handOut() {
    for (; busy < count; busy++) {
      if (mayReturn()) {
        returning.remove().turn.release();
      } else if (started.isEmpty() && !loners.isEmpty()) {
        exclusive = true;
        started.add(loners.element());
        loners.remove().turn.release();
      } else if (!mayStart() || !startThread()) {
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
    return started.size();
  }

  /** Returns how many tasks could be under way at once, as far as is known. */
  public synchronized int potential() {
    return unstarted.isEmpty() ? started.size() : mostTasks;
  }

  /** Returns how many tasks there have been. */
  public synchronized long submitted() {
    return submitted;
  }

  private boolean mayReturn() {
    return !returning.isEmpty()
        && (hasMemory.getAsBoolean() || started.headSet(returning.element()).size() < count);
  }

  private boolean mayStart() {
    if (unstarted.isEmpty() || !returning.isEmpty() || !loners.isEmpty() || exclusive) {
      return false;
    }
    return started.size() < count
        || (started.size() < mostTasks && wantsMore.getAsBoolean() && hasMemory.getAsBoolean());
  }

  /** Returns false if the system has no further thread, and the task can wait for one of ours. */
  private boolean startThread() {
    Seat seat = unstarted.element();
    try {
      Workers.POOL.execute(() -> work(seat));
    } catch (OutOfMemoryError e) {
      if (started.isEmpty()) {
        throw e;
      }
      return false;
    }
    started.add(unstarted.remove());
    return true;
  }

  private void work(Seat first) {
    for (Seat seat = first; seat != null; seat = end(seat)) {
      OF_THREAD.set(seat);
      seat.task.run();
    }
    OF_THREAD.remove();
  }

  /** Returns the next task if the core stays with this thread. */
  private synchronized @Nullable Seat end(Seat ended) {
    started.remove(ended);
    if (mayStart()) {
      started.add(unstarted.element());
      return unstarted.remove();
    }
    freeCore();
    return null;
  }

  private synchronized void freeCore() {
    busy--;
    handOut();
  }
}
