package org.orthant.internal.pivot.rollout;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.orthant.label.LabelOptions;

/**
 * The rewards that the children of one {@link Mcts} node have earned. From them it chooses which
 * child to explore next, by the upper confidence bound {@code mean + C sqrt(2 ln(all visits) /
 * visits)}, and in the end which child to move to.
 */
final class ChildStatistics {
  /** With this many explorations for each column or fewer, the paper relaxes the maximum. */
  private static final double FEW_EXPLORATIONS = 0.1;

  private static final double RELAXED_ALPHA = 0.3;

  private final LabelOptions options;
  private final SplittableRandom random;
  private final double alpha;

  /** Includes the rollouts that are selected but have not run, so that a batch spreads out. */
  private final int[] visits;

  private final int[] rewards;
  private final double[] sum;
  private final double[] max;
  private long totalVisits;

  ChildStatistics(int count, LabelOptions options, SplittableRandom random) {
    this.options = options;
    this.random = random;
    alpha = options.alpha().orElse(options.explorations() <= FEW_EXPLORATIONS ? RELAXED_ALPHA : 1);
    visits = new int[count];
    rewards = new int[count];
    sum = new double[count];
    max = new double[count];
    Arrays.fill(max, Double.NEGATIVE_INFINITY);
  }

  /**
   * Picks a child to explore: at random among those whose upper confidence bound reaches the soft
   * threshold. Children without a reward come first, in turn.
   */
  int select() {
    double[] values = new double[visits.length];
    boolean allRewarded = Arrays.stream(rewards).allMatch(count -> count > 0);
    double spread = 2 * StrictMath.log((double) totalVisits);
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int c = 0; c < values.length; c++) {
      values[c] =
          allRewarded
              ? mean(c) + options.ucbConstant() * Math.sqrt(spread / visits[c])
              : -visits[c];
      least = Math.min(least, values[c]);
      most = Math.max(most, values[c]);
    }
    int child = anyReaching(values, allRewarded ? most - (1 - alpha) * (most - least) : most);
    visits[child]++;
    totalVisits++;
    return child;
  }

  void addReward(int child, double reward) {
    rewards[child]++;
    sum[child] += reward;
    max[child] = Math.max(max[child], reward);
  }

  /** Returns the child to exploit. */
  int best() {
    double[] means = new double[visits.length];
    Arrays.setAll(means, this::mean);
    double[] values = options.significance() ? significance(means, max) : means;
    return anyReaching(values, Arrays.stream(values).max().orElseThrow());
  }

  /** The operator Sig: a child's mean if it has the same rank as its maximum, else its maximum. */
  static double[] significance(double[] means, double[] maxima) {
    double[] values = new double[means.length];
    Arrays.setAll(values, c -> rank(means, c) == rank(maxima, c) ? means[c] : maxima[c]);
    return values;
  }

  private static long rank(double[] values, int child) {
    return Arrays.stream(values).filter(value -> value < values[child]).count();
  }

  private double mean(int child) {
    return rewards[child] == 0 ? Double.NEGATIVE_INFINITY : sum[child] / rewards[child];
  }

  private int anyReaching(double[] values, double threshold) {
    int chosen = 0;
    int count = 0;
    for (int c = 0; c < values.length; c++) {
      if (values[c] >= threshold && random.nextInt(++count) == 0) {
        chosen = c;
      }
    }
    return chosen;
  }
}
