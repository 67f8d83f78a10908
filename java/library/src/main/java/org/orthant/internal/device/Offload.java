package org.orthant.internal.device;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.DoubleAdder;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.run.Run;
import org.orthant.run.Device;
import org.orthant.run.InputException;
import org.orthant.run.Listener;

/**
 * Decides which launches of a run go to its GPUs, and what happens when they fail.
 *
 * <p>Starting CUDA costs as much as many launches. Under {@code auto}, the CPU therefore runs even
 * the launches that are large enough for a GPU, until their work adds up to that cost. So a short
 * job never loads CUDA.
 */
final class Offload implements AutoCloseable {
  /** The operations in a launch from which a GPU is worth it. */
  private static final String THRESHOLD_PROPERTY = "org.orthant.gpuThreshold";

  private static final long DEFAULT_THRESHOLD = 50_000_000;

  /** The cost of starting CUDA, in launches at the threshold. */
  private static final int START_COST = 40;

  /** A GPU runs an item on one multiprocessor, so a launch of few items leaves most of it idle. */
  private static final int FEWEST_ITEMS = 32;

  /** The work worth a GPU that this process has seen since a GPU last failed or was missing. */
  private static final DoubleAdder worthyWork = new DoubleAdder();

  /** A folder of models is many runs with one listener, which should hear of a failure once. */
  private static final Set<Listener> warned =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  private final Run run;
  private final Device device;
  private final double threshold = Long.getLong(THRESHOLD_PROPERTY, DEFAULT_THRESHOLD);
  private @Nullable Gpus gpus;
  private boolean givenUp;

  Offload(Run run, Device device, @Nullable Gpus gpus) {
    this.run = run;
    this.device = device;
    this.gpus = gpus;
  }

  static Offload open(Run run) {
    Device device = run.options().device();
    try {
      return new Offload(run, device, device == Device.CUDA ? new Gpus(Gpus.find(run)) : null);
    } catch (GpuException e) {
      throw new InputException("device cuda cannot be used: " + e.getMessage(), e);
    }
  }

  /** Runs the slices on GPUs if it should, and returns what is left for the CPU. */
  List<Slice> offer(Kernel kernel, List<Slice> slices) {
    Gpus chosen = device == Device.CUDA || isWorthy(slices) ? gpus() : null;
    if (chosen == null) {
      return slices;
    }
    Backlog backlog = chosen.backlog(slices);
    try {
      chosen.drain(kernel, backlog);
    } catch (GpuException e) {
      if (device == Device.CUDA) {
        throw new InputException(
            "the GPU failed (" + e.getMessage() + "); device auto would finish on the CPU", e);
      }
      close();
      worthyWork.reset();
      if (warned.add(run.options().listener())) {
        run.warn(
            "the GPU failed (" + e.getMessage() + "); the CPU takes over, and nothing is lost");
      }
    }
    slices.forEach(slice -> slice.batch().addCounts(0, slice.count()));
    backlog.rest().forEach(slice -> slice.batch().addCounts(0, -slice.count()));
    return backlog.rest();
  }

  @Override
  public synchronized void close() {
    givenUp = true;
    if (gpus != null) {
      gpus.close();
      gpus = null;
    }
  }

  private boolean isWorthy(List<Slice> slices) {
    double work = Slice.work(slices);
    boolean wide = threshold == 0 || Slice.items(slices) >= FEWEST_ITEMS;
    if (device == Device.CPU || work < threshold || !wide) {
      return false;
    }
    worthyWork.add(work);
    return worthyWork.sum() >= START_COST * threshold;
  }

  private synchronized @Nullable Gpus gpus() {
    if (gpus == null && !givenUp) {
      try {
        gpus = new Gpus(Gpus.find(run));
      } catch (GpuException missing) {
        givenUp = true;
        worthyWork.reset();
      }
    }
    return gpus;
  }
}
