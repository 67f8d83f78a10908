package org.orthant.internal.device;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.orthant.internal.run.Run;

/** Launches kernels for one run, on the device that its options name. Safe to share. */
public final class Kernels implements AutoCloseable {
  private final Run run;
  private final LaunchQueue queue;
  private final boolean ownsQueue;
  private final AtomicInteger room = new AtomicInteger(Batch.FIRST_ROOM);
  private final Set<Resident> residents = ConcurrentHashMap.newKeySet();

  private Kernels(Run run, LaunchQueue queue, boolean ownsQueue) {
    this.run = run;
    this.queue = queue;
    this.ownsQueue = ownsQueue;
  }

  /**
   * Joins the {@link LaunchQueue} that serves this thread, or else makes one for this run alone. No
   * GPU is opened before the first launch.
   *
   * @throws org.orthant.run.InputException if the run demands a GPU and none is usable
   */
  public static Kernels open(Run run) {
    LaunchQueue shared = LaunchQueue.serving(run.options());
    return shared != null
        ? new Kernels(run, shared, false)
        : new Kernels(run, LaunchQueue.openNarrow(run.options()), true);
  }

  /** Makes data resident. The arrays must not change until the result, or this, is closed. */
  public Resident upload(double[] reals, int[] ints) {
    Resident resident = new Resident(reals, ints, residents::remove);
    residents.add(resident);
    return resident;
  }

  /** Launches one batch on the run's threads. */
  public boolean launch(Kernel kernel, Batch batch) {
    return launch(kernel, List.of(batch), run.options().threads());
  }

  /**
   * Runs every item of the batches, which may have different residents, and waits for them.
   *
   * @param threads the most CPU threads to use
   * @return false if the run has stopped, in which case the outputs mean nothing
   */
  public boolean launch(Kernel kernel, List<Batch> batches, int threads) {
    List<Slice> slices = new ArrayList<>();
    for (Batch batch : batches) {
      batch.clearCounts();
      if (batch.count() > 0) {
        slices.add(new Slice(batch, 0, batch.count()));
      }
    }
    CpuKernels.FASTEST.launch(
        kernel, queue.offer(kernel, slices, run, room), threads, run.stopFlag());
    return run.stopFlag().get(0) == 0;
  }

  /** Launches a batch of which a part is of no use. */
  void complete(Kernel kernel, Batch batch) {
    if (!launch(kernel, batch)) {
      run.stop(); // Kernels may see the stop a moment before this thread does.
      run.throwIfStopped();
    }
  }

  /** Frees all resident data that is still open, and a queue that is not shared. */
  @Override
  public void close() {
    if (ownsQueue) {
      queue.close();
    }
    residents.forEach(Resident::close);
  }
}
