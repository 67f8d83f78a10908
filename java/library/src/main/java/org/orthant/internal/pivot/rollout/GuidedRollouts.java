package org.orthant.internal.pivot.rollout;

import static org.orthant.internal.pivot.simplex.Tuning.TUNING;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.orthant.internal.device.Batch;
import org.orthant.internal.device.Kernel;
import org.orthant.internal.device.Shape;
import org.orthant.internal.pivot.proof.OptimalFaces;
import org.orthant.internal.pivot.proof.RankBound;
import org.orthant.internal.pivot.simplex.Move;

/**
 * A batch of rollouts that each follow a {@link RolloutPlan} towards a known optimal basis. This
 * class packs the arrays of {@code native/kernels/guided_rollout.h}, which does the pivots.
 */
final class GuidedRollouts extends Rollouts {
  private static final int IN_HEADER = 7;
  private static final int OUT_HEADER = 3;

  /** The mean of each of the kernel's weights. Every rollout draws its own, for variety. */
  private static final double[] WEIGHTS = {2, 1, 2, 0.25, 0.3, 0.5};

  /**
   * @param longest the most moves of a plan or a result
   * @param required what {@link #required} returned
   */
  GuidedRollouts(RootTableau root, int count, int longest, int[] required) {
    super(Kernel.GUIDED_ROLLOUT, new Batch(root.resident, shape(root, longest), count), OUT_HEADER);
    batch.setCommon(required);
  }

  private static Shape shape(RootTableau root, int longest) {
    return root.shape(
        new Shape(
            WEIGHTS.length,
            IN_HEADER + root.variables + Move.INTS * longest,
            0,
            OUT_HEADER + Move.INTS * longest,
            root.width() + 3L * TUNING.maxBreadth(),
            root.width() + (long) Move.INTS * TUNING.maxBreadth() + 2L * longest,
            3L * longest));
  }

  /**
   * Returns what the kernel needs for its lower bound. It is a copy, safe from the bound search.
   */
  static int[] required(OptimalFaces faces, RankBound rankBound, int variables) {
    int[] required = new int[2 + variables];
    Arrays.setAll(required, k -> k >= 2 && faces.isKnownRequired(k - 2) ? faces.target(k - 2) : -1);
    required[0] = rankBound.toEnter;
    required[1] = rankBound.toLeave;
    return required;
  }

  /** Lets a rollout aim at the states in {@code goal}, with at most {@code limit} pivots. */
  void set(int item, RolloutPlan plan, byte[] goal, int limit, SplittableRandom random) {
    int[] header = {
      random.nextInt(),
      random.nextInt(),
      limit,
      plan.moves().size(),
      plan.prefix(),
      plan.improvised(),
      1 + random.nextInt(1 + random.nextInt(TUNING.maxBreadth()))
    };
    int[] in = batch.inInts();
    int at = item * batch.shape().inInts();
    for (int field : header) {
      in[at++] = field;
    }
    for (byte state : goal) {
      in[at++] = state;
    }
    for (Move move : plan.moves()) {
      move.write(in, at);
      at += Move.INTS;
    }
    for (int w = 0; w < WEIGHTS.length; w++) {
      batch.inReals()[item * WEIGHTS.length + w] = 2 * WEIGHTS[w] * random.nextDouble();
    }
  }

  /** Returns what a rollout cost, in columns. A pivot costs about two. */
  long work(int item) {
    return 1 + header(item, 2) + 2L * length(item);
  }
}
