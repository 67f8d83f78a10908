package org.orthant.internal.cuda;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import org.orthant.internal.device.Backlog;
import org.orthant.internal.device.Gpu;
import org.orthant.internal.device.GpuException;
import org.orthant.internal.device.Kernel;
import org.orthant.internal.device.Slice;

/**
 * One run's use of one GPU. A launch is cut into {@link Parcel}s that fit in the device's memory.
 * They go to two {@link Lane}s in turn, so that one is copied while the other is computed.
 */
final class CudaGpu implements Gpu {
  private static final int BLOCKS_PER_MULTIPROCESSOR = 8;

  /** Pinned memory is scarce, and larger copies are no faster. */
  private static final long MOST_PINNED_BYTES = 64L << 20;

  /** A lane takes at most this part of the free memory, to leave room for others and residents. */
  private static final int FREE_MEMORY_SHARES = 3;

  private final Context context;
  private final StopFlag stop;
  private final Residents residents;
  private final Queue<Lane> idle = new ConcurrentLinkedQueue<>();
  private volatile boolean failed;

  private CudaGpu(Context context, StopFlag stop) {
    this.context = context;
    this.stop = stop;
    this.residents = new Residents(context);
  }

  static CudaGpu open(int ordinal, BooleanSupplier stopped) {
    Context context = Context.acquire(ordinal);
    List<StopFlag> made = new ArrayList<>();
    try {
      context.within(() -> made.add(new StopFlag(stopped)));
      context.within(made.get(0)::clear);
      return new CudaGpu(context, made.get(0));
    } catch (GpuException e) {
      context.cleanUp(() -> made.forEach(StopFlag::close));
      context.release(true);
      throw e;
    }
  }

  @Override
  public String description() {
    return context.description();
  }

  @Override
  public int width() {
    return BLOCKS_PER_MULTIPROCESSOR * context.multiprocessors();
  }

  @Override
  public void drain(Kernel kernel, Backlog backlog) {
    List<Lane> lanes = new ArrayList<>();
    try {
      context.within(
          () -> {
            lanes.add(borrowLane());
            lanes.add(borrowLane());
            alternate(kernel, backlog, lanes);
          });
      idle.addAll(lanes);
    } catch (RuntimeException | Error e) {
      failed = true;
      lanes.forEach(lane -> backlog.giveBack(lane.undelivered()));
      context.cleanUp(() -> lanes.forEach(Lane::close));
      throw e;
    }
  }

  @Override
  public void close() {
    context.cleanUp(
        () -> {
          idle.forEach(Lane::close);
          stop.close();
        });
    residents.close();
    context.release(failed);
  }

  private Lane borrowLane() {
    Lane lane = idle.poll();
    return lane != null ? lane : new Lane(stop);
  }

  private void alternate(Kernel kernel, Backlog backlog, List<Lane> lanes) {
    long mostItems = Math.max(width(), backlog.share());
    for (int turn = 0; !stop.raiseIfStopped(); turn = 1 - turn) {
      Lane lane = lanes.get(turn);
      lane.finish();
      List<Slice> slices = backlog.take(mostItems);
      if (slices.isEmpty()) {
        break;
      }
      Parcel parcel = new Parcel(slices);
      try {
        if (makeRoom(parcel, lane, lanes.get(1 - turn))) {
          lane.start(context.function(kernel), parcel, residents);
        } else {
          mostItems = parcel.items() / 2;
        }
      } finally {
        if (lane.undelivered().isEmpty()) {
          backlog.giveBack(slices);
        }
      }
    }
    lanes.forEach(Lane::finish);
  }

  /** Gives the lane buffers for the parcel, or returns false if the parcel should be smaller. */
  private boolean makeRoom(Parcel parcel, Lane lane, Lane other) {
    // Resident data comes first, since it cannot be cut down to what is left.
    parcel.slices().forEach(slice -> slice.batch().resident().handleIn(residents));
    if (lane.hasRoomFor(parcel)) {
      return true;
    }
    lane.freeBuffers();
    if (parcel.items() > 1) {
      long most = DeviceMemory.freeBytes() / FREE_MEMORY_SHARES;
      return parcel.hostBytes() <= MOST_PINNED_BYTES
          && parcel.deviceBytes() <= most
          && lane.allocate(
              withHeadroom(parcel.hostBytes(), MOST_PINNED_BYTES),
              withHeadroom(parcel.deviceBytes(), most));
    }
    if (!lane.allocate(parcel.hostBytes(), parcel.deviceBytes())) {
      other.finish();
      if (!other.freeBuffers() || !lane.allocate(parcel.hostBytes(), parcel.deviceBytes())) {
        throw new GpuException("no room for one item of " + parcel.deviceBytes() + " bytes");
      }
    }
    return true;
  }

  /** Launches tend to grow, and allocating is slow. */
  private static long withHeadroom(long bytes, long most) {
    return Math.min(2 * bytes, most);
  }
}
