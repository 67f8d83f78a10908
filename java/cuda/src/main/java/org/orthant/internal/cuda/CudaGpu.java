package org.orthant.internal.cuda;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.device.Gpu;
import org.orthant.internal.device.GpuException;
import org.orthant.internal.device.Kernel;

/**
 * One queue's use of one GPU. A launch is a {@link Parcel} in one of two {@link Lane}s, over the
 * copies in a pool of {@link Residents}. Lanes and pool keep their memory from launch to launch. If
 * the device is short of memory, a launch gets fewer warps or leaves items for the next.
 */
final class CudaGpu implements Gpu {
  /** {@code cuda/entries.cu} is compiled for this many. */
  private static final int WARPS_PER_MULTIPROCESSOR = 16;

  private final Hardware hardware;
  private final List<Lane> lanes = new ArrayList<>();
  private Residents residents = new Residents();
  private @Nullable Context context;

  CudaGpu(Hardware hardware) {
    this.hardware = hardware;
  }

  @Override
  public int number() {
    return hardware.number();
  }

  @Override
  public String description() {
    return hardware.description();
  }

  @Override
  public int width() {
    return WARPS_PER_MULTIPROCESSOR * hardware.multiprocessors();
  }

  @Override
  public void open() {
    context = Context.acquire(hardware);
  }

  @Override
  public @Nullable Launch start(Kernel kernel, List<Portion> portions) {
    Context current = Objects.requireNonNull(context);
    current.enter();
    Lane lane = idleLane(current);
    Parcel parcel = fit(portions, lane);
    if (parcel == null) {
      if (lanes.stream().anyMatch(Lane::isBusy)) {
        return null;
      }
      // What earlier launches left behind must go. Resident data is copied again when it is needed.
      lanes.forEach(Lane::freeDeviceMemory);
      residents.close();
      residents = new Residents();
      parcel = fit(portions.subList(0, 1), lane);
    }
    if (parcel == null) {
      throw new GpuException("no room for one item and its resident data");
    }
    int offered = portions.stream().mapToInt(portion -> portion.slice().count()).sum();
    return lane.start(kernel, parcel, residents, offered);
  }

  @Override
  public void close(boolean failed) {
    Context current = Objects.requireNonNull(context);
    if (current.tryEnter()) {
      lanes.forEach(Lane::close);
      residents.close();
    }
    current.release(failed);
  }

  private Lane idleLane(Context current) {
    if (lanes.stream().allMatch(Lane::isBusy)) {
      lanes.add(new Lane(current));
    }
    return lanes.stream().filter(lane -> !lane.isBusy()).findFirst().orElseThrow();
  }

  /** Returns a parcel of as many of the first items as there is memory for, or null for none. */
  private @Nullable Parcel fit(List<Portion> portions, Lane lane) {
    int admitted = 0;
    while (admitted < portions.size()
        && residents.admit(portions.get(admitted).slice().batch().resident())) {
      admitted++;
    }
    return admitted == 0
        ? null
        : lane.fit(new Parcel(portions.subList(0, admitted), width(), hardware.hasWatchdog()));
  }
}
