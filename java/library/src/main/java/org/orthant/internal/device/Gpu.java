package org.orthant.internal.device;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One GPU, as one {@link LaunchQueue} uses it. It holds nothing until it is opened. One thread
 * makes all calls, none of which waits for a kernel, and each may throw a {@link GpuException}.
 */
public interface Gpu {
  /** So many launches may be under way, so that one is packed and copied while another runs. */
  int MOST_LAUNCHES = 2;

  /** Items of one batch, with the room that their scratch is sized for. */
  record Portion(Slice slice, int room) {
    public Shape shape() {
      return slice.batch().shapeWithin(room);
    }
  }

  /** What became of an item. {@code Fate} in {@code cuda/warp_team.cuh} has the same order. */
  enum Fate {
    /** The launch had no time or no memory left for it. */
    NOT_BEGUN,
    DONE,
    /** It needs more room. */
    OUTGROWN,
    /** It was told to stop, or ran too long for a GPU with a watchdog. */
    ABANDONED
  }

  /** A launch that is under way. */
  interface Launch {
    /** Tells the items of one portion to stop. */
    void stop(int portion);

    /**
     * Returns null while the launch goes on. When it has ended, this writes the outputs to their
     * batches and returns the fate of every item, in the order of the portions.
     */
    Fate @Nullable [] poll();
  }

  /** Returns CUDA's number for the device. */
  int number();

  /** Returns its number, name, compute capability and memory, for people. */
  String description();

  /** Returns how many items it runs at once. */
  int width();

  /** Makes the device ready for launches. If this fails, nothing is left to close. */
  void open();

  /** Starts a launch, or returns null if there is no memory for it until another has ended. */
  @Nullable Launch start(Kernel kernel, List<Portion> portions);

  /** Ends the launches and frees all memory. After a failure, it also gives up the context. */
  void close(boolean failed);
}
