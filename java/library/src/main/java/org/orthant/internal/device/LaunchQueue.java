package org.orthant.internal.device;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.run.Cores;
import org.orthant.internal.run.Run;
import org.orthant.run.Device;
import org.orthant.run.Options;

/**
 * Joins the batches of many models into launches that fill a GPU.
 *
 * <p>A GPU runs thousands of items at once, and one model seldom has so many. So the models of a
 * run are tasks of the queue's {@link Cores}. A model that launches puts its batches in the {@link
 * Backlog} and lends out its core, and further models start until a launch is full. The {@link
 * Dispatcher} sends it off, and the host goes on to prepare the next. Items never affect each
 * other, so no result depends on what shares a launch.
 *
 * <p>A model's clock stands while it waits, and is then charged the model's share of the launches.
 * Otherwise hundreds of models would split the time that each was promised.
 */
public final class LaunchQueue implements AutoCloseable {
  /** Enough for two full launches on a large GPU, even if each model has only a few items. */
  private static final int MOST_MODELS = 384;

  private static final long MILLIS_BETWEEN_STOP_CHECKS = 50;

  private static final ThreadLocal<LaunchQueue> SERVING = new ThreadLocal<>();

  private final Options options;
  private final Offload offload;
  private final Backlog backlog = new Backlog();
  private final Cores cores;
  private volatile @Nullable Dispatcher dispatcher;
  private boolean closed;

  private LaunchQueue(Options options, int mostModels) {
    this.options = options;
    this.offload = new Offload(options);
    int threads = options.threads();
    this.cores =
        new Cores(
            threads, Math.max(threads, mostModels), this::wantsMoreModels, LaunchQueue::hasMemory);
  }

  /**
   * Opens a queue for many models. It holds no thread and no GPU until its first launch.
   *
   * @throws org.orthant.run.InputException if the options demand a GPU and none is usable
   */
  public static LaunchQueue open(Options options) {
    boolean mayUseGpu = options.device() != Device.CPU && Gpus.hasDriver();
    return new LaunchQueue(options, mayUseGpu ? options.threads() + MOST_MODELS : 0);
  }

  /** Opens a queue that never has more models under way than the options have threads. */
  public static LaunchQueue openNarrow(Options options) {
    return new LaunchQueue(options, 0);
  }

  /** Returns the queue that {@link #serve}s this thread, unless it is for other devices. */
  static @Nullable LaunchQueue serving(Options wanted) {
    LaunchQueue queue = SERVING.get();
    boolean fits =
        queue != null
            && queue.options.device() == wanted.device()
            && queue.options.gpus().equals(wanted.gpus());
    return fits ? queue : null;
  }

  /** Returns where the models must run to share launches. */
  public Cores cores() {
    return cores;
  }

  /** Does some work, in which all {@link Kernels} that this thread opens use this queue. */
  public <T> T serve(Supplier<T> work) {
    LaunchQueue outer = SERVING.get();
    SERVING.set(this);
    try {
      return work.get();
    } finally {
      SERVING.set(outer);
    }
  }

  /** Runs the slices on GPUs if it should, and returns what is left for the CPU. */
  List<Slice> offer(Kernel kernel, List<Slice> slices, Run run, AtomicInteger room) {
    List<Slice> rest = slices;
    Dispatcher running = !slices.isEmpty() && offload.accepts(slices, cores) ? dispatcher() : null;
    if (running != null) {
      // A model with several threads may be computing on the others, so its clock must go on.
      Cores.Seat seat = run.options().threads() == 1 ? cores.seat() : null;
      Request request = new Request(kernel, slices, run, room, seat);
      if (seat != null) {
        run.pauseClock();
      }
      backlog.add(request);
      running.wake();
      await(request);
      if (seat != null) {
        // The GPUs stand in for all cores, so a run takes about as long as its limits would on
        // them.
        run.resumeClock(request.gpuNanos * Math.min(cores.count(), cores.started()));
      }
      rest = request.forCpu;
    }
    offload.reportFailure();
    return run.stopped() ? List.of() : rest;
  }

  /** Frees all that the queue holds on GPUs. The CPU does whatever is launched afterwards. */
  @Override
  public void close() {
    Dispatcher running;
    synchronized (this) {
      closed = true;
      running = dispatcher;
    }
    if (running != null) {
      running.close();
    }
    offload.close();
  }

  private synchronized @Nullable Dispatcher dispatcher() {
    if (dispatcher == null && !closed) {
      dispatcher = Dispatcher.start(backlog, offload, cores);
    }
    return dispatcher;
  }

  /** Even a stopped run waits for its items in flight, since they read its resident data. */
  private void await(Request request) {
    boolean interrupted = false;
    for (boolean finished = false; !finished; ) {
      if (request.run.stopped()) {
        backlog.withdraw(request);
      }
      try {
        finished = request.turn.tryAcquire(MILLIS_BETWEEN_STOP_CHECKS, TimeUnit.MILLISECONDS);
      } catch (InterruptedException e) {
        interrupted = true;
        request.run.stop();
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean wantsMoreModels() {
    Dispatcher running = dispatcher;
    return backlog.longest().items() < (running == null ? Dispatcher.USUAL_FILL : running.fill());
  }

  /** This counts garbage too, so it errs on the safe side. */
  private static boolean hasMemory() {
    Runtime heap = Runtime.getRuntime();
    return heap.totalMemory() - heap.freeMemory() < heap.maxMemory() / 2;
  }
}
