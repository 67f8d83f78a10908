package org.orthant.internal.device;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.DoubleAdder;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.run.Cores;
import org.orthant.run.Device;
import org.orthant.run.InputException;
import org.orthant.run.Listener;
import org.orthant.run.Options;

/**
 * Decides which work of a {@link LaunchQueue} is for its GPUs, and what happens when they fail.
 *
 * <p>Under {@code cuda} all of it is. Under {@code auto} a launch must be wide, which means that it
 * has enough items to beat the run's CPU threads. Starting CUDA also costs as much as many
 * launches. A run of many models is taken to repay that. In any other, the CPU runs even the large
 * launches until their work adds up to the cost, so a short job never loads CUDA. All these figures
 * are estimates.
 */
final class Offload {
  /** The operations from which one model's launch is worth a GPU. With 0, every launch is. */
  private static final String THRESHOLD_PROPERTY = "org.orthant.gpuThreshold";

  private static final long DEFAULT_THRESHOLD = 50_000_000;

  /** The cost of starting CUDA, in launches at the threshold. */
  private static final int START_COST = 40;

  /** After this many times that cost without a launch, the user is told why there was none. */
  private static final int LONG_JOB = 10;

  private static final int MANY_MODELS = 8;

  /** A warp is far slower than a core, so it takes this many items to match one. */
  private static final int ITEMS_PER_THREAD = 32;

  /** A launch of this many items is wide for any number of threads. */
  private static final int ALWAYS_WIDE = 512;

  /** The work worth a GPU that this process has seen since a GPU last failed or was missing. */
  private static final DoubleAdder worthyWork = new DoubleAdder();

  /** A program may make many calls with one listener, which should hear each kind of news once. */
  private static final Set<Listener> toldOfFailure = listeners();

  private static final Set<Listener> toldWhyNot = listeners();

  private final Options options;
  private final double threshold = Long.getLong(THRESHOLD_PROPERTY, DEFAULT_THRESHOLD);
  private final DoubleAdder keptWork = new DoubleAdder();
  private final @Nullable Gpus demanded;
  private @Nullable CompletableFuture<Void> explanation;
  private volatile boolean launched;
  private volatile boolean givenUp;
  private volatile @Nullable Throwable failure;

  /** Throws an {@link InputException} if the options demand a GPU and none is usable. */
  Offload(Options options) {
    this.options = options;
    this.givenUp = options.device() == Device.CPU;
    try {
      demanded = options.device() == Device.CUDA ? Gpus.find(options.gpus()).requireAny() : null;
    } catch (GpuException e) {
      throw new InputException("device cuda cannot be used: " + e.getMessage(), e);
    }
  }

  /** Returns whether these slices should wait for a launch, which other models may help to fill. */
  boolean accepts(List<Slice> slices, Cores models) {
    if (givenUp || demanded != null) {
      return !givenUp;
    }
    long items = Slice.items(slices);
    double work = Slice.work(slices);
    if (models.mostTasks() > models.count() && models.submitted() >= MANY_MODELS) {
      if (isWide(items * models.potential())) {
        return true;
      }
    } else if (isWide(items) && work >= threshold) {
      worthyWork.add(work);
      if (!Gpus.hasDriver()) {
        givenUp = true;
      }
      return !givenUp && worthyWork.sum() >= START_COST * threshold;
    }
    keptWork.add(work);
    if (!launched && keptWork.sum() > LONG_JOB * START_COST * threshold) {
      explainSmallLaunches();
    }
    return false;
  }

  boolean isWide(long items) {
    return demanded != null
        || threshold == 0
        || items >= Math.min(ALWAYS_WIDE, (long) ITEMS_PER_THREAD * options.threads());
  }

  /** Returns the usable GPUs. If there is none, the CPU does all further work. */
  List<Gpu> gpus() {
    Gpus found = demanded != null ? demanded : Gpus.find(options.gpus());
    if (!found.refusals().isEmpty()) {
      passOver(String.join(", ", found.refusals()));
    }
    if (found.usable().isEmpty()) {
      givenUp = true;
      worthyWork.reset();
    }
    return found.usable();
  }

  void noteLaunch() {
    launched = true;
  }

  /** Says why a GPU that is there is not used. */
  void passOver(String reason) {
    if (toldWhyNot.add(options.listener())) {
      options.listener().warning("a GPU is left unused: " + reason);
    }
  }

  void giveUp(Throwable cause) {
    failure = cause;
    givenUp = true;
    worthyWork.reset();
  }

  boolean hasGivenUp() {
    return givenUp;
  }

  /** After a GPU has failed, this throws under {@code cuda} and warns under {@code auto}. */
  void reportFailure() {
    Throwable cause = failure;
    if (cause == null) {
      return;
    }
    GpuException reason = cause instanceof GpuException known ? known : new GpuException(cause);
    String failed = "the GPU failed (" + reason.getMessage() + "); ";
    if (demanded != null) {
      throw new InputException(failed + "device auto would finish on the CPU", reason);
    }
    if (toldOfFailure.add(options.listener())) {
      options.listener().warning(failed + "the CPU takes over, and nothing is lost");
    }
  }

  /** Waits for a warning that is on its way, so that none comes after the call has returned. */
  synchronized void close() {
    if (explanation != null) {
      explanation.join();
    }
  }

  /** Learning whether there is a GPU is slow, so it is done beside the work. */
  private synchronized void explainSmallLaunches() {
    if (explanation == null) {
      explanation = CompletableFuture.runAsync(this::passOverIfThere, Offload::startDaemon);
    }
  }

  private void passOverIfThere() {
    if (!toldWhyNot.contains(options.listener()) && !gpus().isEmpty()) {
      passOver("the launches of this job are too small for it; many models in one run fill them");
    }
  }

  private static void startDaemon(Runnable task) {
    Thread thread = new Thread(task, "orthant-gpu-search");
    thread.setDaemon(true);
    thread.start();
  }

  private static Set<Listener> listeners() {
    return Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
  }
}
