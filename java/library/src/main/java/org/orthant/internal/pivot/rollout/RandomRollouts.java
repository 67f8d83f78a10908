package org.orthant.internal.pivot.rollout;

import java.util.List;
import org.orthant.internal.device.Batch;
import org.orthant.internal.device.Kernel;
import org.orthant.internal.device.Shape;
import org.orthant.internal.pivot.simplex.Move;

/**
 * A batch of rollouts that each make one given pivot and then uniformly random ones. This class
 * packs the arrays of {@code native/kernels/random_rollout.h}. It may be filled and launched again.
 */
final class RandomRollouts extends Rollouts {
  private static final int IN_INTS = Move.INTS + 2;
  private static final int OUT_HEADER = 2;
  private static final int COMMON_HEADER = 4;

  /** A guess at a rollout's length, which only decides whether threads pay. */
  private static final int USUAL_PIVOTS = 30;

  /**
   * @param earlier the hashes of the bases before the root, which a rollout must not repeat
   * @param recorded how many pivots of each rollout {@link #path} can return
   */
  RandomRollouts(
      RootTableau root,
      int count,
      boolean mayWorsen,
      List<Long> earlier,
      int maxPivots,
      int recorded) {
    super(
        Kernel.RANDOM_ROLLOUT,
        new Batch(
            root.resident, room -> shape(root, earlier.size() + maxPivots, recorded, room), count),
        OUT_HEADER);
    int[] common = new int[COMMON_HEADER + 2 * earlier.size()];
    common[0] = mayWorsen ? 1 : 0;
    common[1] = maxPivots;
    common[2] = recorded;
    common[3] = earlier.size();
    for (int b = 0; b < earlier.size(); b++) {
      writeWord(common, COMMON_HEADER + 2 * b, earlier.get(b));
    }
    batch.setCommon(common);
  }

  private static Shape shape(RootTableau root, int bases, int recorded, int room) {
    long scratch = root.width() + 2 * Math.min(bases, (long) room * room / 4);
    return root.shape(
        new Shape(0, IN_INTS, 2, OUT_HEADER + Move.INTS * recorded, 0, scratch, USUAL_PIVOTS),
        room);
  }

  /** Sets a rollout's first move and the key of its random stream. */
  void set(int item, Move first, long key) {
    first.write(batch.inInts(), item * IN_INTS);
    writeWord(batch.inInts(), item * IN_INTS + Move.INTS, key);
  }

  boolean reachedOptimum(int item) {
    return header(item, 0) != 0;
  }

  /** Returns the reward R2: of T pivots, the mean gain with pivot i weighted by (T + 1 - i) / T. */
  double weightedGain(int item) {
    double pivots = length(item);
    double[] gains = batch.outReals();
    return ((pivots + 1) * gains[2 * item] - gains[2 * item + 1]) / (pivots * pivots);
  }

  private static void writeWord(int[] ints, int at, long word) {
    ints[at] = (int) word;
    ints[at + 1] = (int) (word >> 32);
  }
}
