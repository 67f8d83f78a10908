package org.orthant.internal.pivot.rollout;

import static org.orthant.internal.pivot.simplex.Tuning.TUNING;

import java.util.SplittableRandom;

/**
 * How one guided rollout chooses the pivots that it improvises. No setting suits every LP, so each
 * rollout draws its own.
 *
 * @param weights the fields of {@code Weights} in {@code native/kernels/guided_rollout.h}
 * @param breadth the most columns among which a pivot is chosen
 * @param stride the most pivots between two trials
 */
record Tactics(double[] weights, int breadth, int stride) {
  static final int WEIGHTS = 10;

  /** The mean of each weight. */
  private static final double[] MEANS = {5, 1.2, 1.8, 0.18, 0.45, 0.2, 0.9, 1.8, 0.28, 1.5};

  /**
   * The same for a whole path. It has no good path to fall back on, and does best if it keeps
   * firmly to its goal.
   */
  private static final double[] WHOLE_PATH_MEANS = {6, 1.4, 1.9, 0.2, 0.45, 0.14, 1, 2, 0.28, 2};

  static Tactics draw(SplittableRandom random) {
    return new Tactics(
        weights(MEANS, 1, random),
        1 + random.nextInt(1 + random.nextInt(TUNING.usualBreadth())),
        1 + random.nextInt(TUNING.maxStride()));
  }

  static Tactics forWholePath(int breadth, SplittableRandom random) {
    return new Tactics(weights(WHOLE_PATH_MEANS, 0.5, random), breadth, 1);
  }

  /** Draws positive weights that differ from their means by this share at most. */
  private static double[] weights(double[] means, double spread, SplittableRandom random) {
    double[] weights = new double[WEIGHTS];
    for (int w = 0; w < WEIGHTS; w++) {
      weights[w] = means[w] * (1 + spread * (1 - 2 * random.nextDouble()));
    }
    return weights;
  }
}
