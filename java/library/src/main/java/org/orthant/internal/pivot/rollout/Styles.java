package org.orthant.internal.pivot.rollout;

import static org.orthant.internal.pivot.simplex.Tuning.TUNING;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Learns which guided rollouts pay on one LP. A style is a kind of {@link Edit}, and how far its
 * trials may fall behind. It is drawn in proportion to the pivots that it has lately saved per unit
 * of work, and half of the rollouts take over {@link Tactics} that lately saved a pivot.
 */
final class Styles {
  private static final Edit[] EDITS = {
    Edit.RESTART, Edit.DEVIATE, Edit.DROP, Edit.POSTPONE, Edit.ADVANCE
  };
  private static final int[] LAGS = {1, 3, 8, GuidedRollouts.ANY_LAG};

  private final SplittableRandom random;
  private final double[] gain = new double[EDITS.length * LAGS.length];
  private final double[] work = new double[gain.length];

  /** The gain per work of each style, summed with those before it. */
  private final double[] yields = new double[gain.length];

  private final List<Tactics> proven = new ArrayList<>();

  /** The weight of the next result. It grows, which is cheaper than fading all earlier ones. */
  private double weight = 1;

  /** What was drawn for one rollout. */
  record Choice(int style, Tactics tactics) {
    Edit edit() {
      return EDITS[style / LAGS.length];
    }

    int lag() {
      return LAGS[style % LAGS.length];
    }
  }

  Styles(SplittableRandom random) {
    this.random = random;
  }

  Choice draw() {
    double left = random.nextDouble() * yields[yields.length - 1];
    int style = 0;
    if (left == 0 || random.nextDouble() < TUNING.blindShare()) {
      style = random.nextInt(yields.length);
    } else {
      while (style < yields.length - 1 && left >= yields[style]) {
        style++;
      }
    }
    boolean fresh = proven.isEmpty() || random.nextBoolean();
    return new Choice(
        style, fresh ? Tactics.draw(random) : proven.get(random.nextInt(proven.size())));
  }

  /** Notes what a rollout saved and cost. Call {@link #update} before the next draw. */
  void note(Choice choice, int pivotsSaved, long columns) {
    weight /= TUNING.editDecay();
    gain[choice.style] += weight * Math.max(0, pivotsSaved);
    work[choice.style] += weight * (double) columns;
    if (pivotsSaved > 0) {
      if (proven.size() == TUNING.provenTactics()) {
        proven.remove(0);
      }
      proven.add(choice.tactics);
    }
    if (weight > 2) {
      update();
    }
  }

  void update() {
    double sum = 0;
    for (int s = 0; s < gain.length; s++) {
      gain[s] /= weight;
      work[s] /= weight;
      sum += gain[s] / (1 + work[s]);
      yields[s] = sum;
    }
    weight = 1;
  }
}
