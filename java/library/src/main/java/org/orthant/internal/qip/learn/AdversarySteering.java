package org.orthant.internal.qip.learn;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.learn.PartialSums.Sum;
import org.orthant.internal.qip.tuning.QipTuning;

/**
 * Steers the adversary towards moves that are hard to answer. Each existential answer works under
 * some conditions on the adversary's move, and a lemma demands only that the next move break one of
 * them. In a loose formula nearly any move does, and is answered just as easily. So a condition
 * gains weight whenever an answer relies on it, and a local search looks for the move that breaks
 * the greatest weight of conditions.
 */
final class AdversarySteering {

  private static final double RESCALE = 1e100;

  private final IntegerGame game;
  private final PartialSums sums;
  private final int level;
  private final int start;
  private final Map<Integer, Condition> bySide = new HashMap<>();
  private final List<Condition> conditions = new ArrayList<>();
  private final List<List<Use>> uses = new ArrayList<>();
  private double increment = 1;
  private long lemmas;

  /** It is spoilt while {@code sign * sum} is below the bound. */
  private static final class Condition {
    final Sum sum;
    final int sign;
    long bound;
    long value;
    double weight;

    Condition(Sum sum, int sign) {
      this.sum = sum;
      this.sign = sign;
    }
  }

  private record Use(Condition condition, long coefficient) {}

  AdversarySteering(IntegerGame game, PartialSums sums, int level) {
    this.game = game;
    this.sums = sums;
    this.level = level;
    start = game.start(level);
    for (int j = start; j < game.start(level + 1); j++) {
      uses.add(new ArrayList<>());
    }
  }

  /**
   * Counts a lemma, and returns whether to steer after it. Jumping about slows the proof that there
   * is no good move, so after a first burst it is done for an eighth of each doubling of the count.
   */
  boolean isDue() {
    long octave = Long.highestOneBit(++lemmas);
    return lemmas < QipTuning.STEERING_BURST || lemmas - octave < octave / 8;
  }

  /** Gives weight to the conditions of a region in which the adversary loses. */
  void weigh(Region region) {
    for (int k = 0; k < region.size(); k++) {
      if (sums.all.get(region.side(k) >> 1).level == level) {
        Condition condition = bySide.computeIfAbsent(region.side(k), this::track);
        condition.bound = region.bound(k);
        condition.weight += increment;
      }
    }
    increment *= QipTuning.STEERING_GROWTH;
    if (increment > RESCALE) {
      increment /= RESCALE;
      conditions.forEach(condition -> condition.weight /= RESCALE);
    }
  }

  private Condition track(int side) {
    Sum sum = sums.all.get(side >> 1);
    Condition condition = new Condition(sum, side % 2 == 0 ? 1 : -1);
    for (int k = 0; k < sum.terms.size(); k++) {
      long coefficient = condition.sign * sum.terms.coefficients()[k];
      uses.get(sum.terms.columns()[k] - start).add(new Use(condition, coefficient));
    }
    conditions.add(condition);
    return condition;
  }

  /**
   * Improves the move in a position, without regard to legality. Returns the steps that it took.
   */
  long climb(long[] position) {
    long steps = conditions.size();
    for (Condition condition : conditions) {
      condition.value = condition.sign * condition.sum.value;
    }
    boolean improved = true;
    for (int pass = 0; pass < QipTuning.STEERING_PASSES && improved; pass++) {
      improved = false;
      for (int k = 0; k < uses.size(); k++) {
        int j = start + k;
        long change = (position[j] == game.lower(j) ? game.upper(j) : game.lower(j)) - position[j];
        steps += uses.get(k).size();
        if (gain(uses.get(k), change) > 0) {
          improved = true;
          position[j] += change;
          for (Use use : uses.get(k)) {
            use.condition.value += use.coefficient * change;
          }
        }
      }
    }
    return steps;
  }

  private static double gain(List<Use> affected, long change) {
    double gain = 0;
    for (Use use : affected) {
      Condition condition = use.condition;
      boolean before = condition.value < condition.bound;
      boolean after = condition.value + use.coefficient * change < condition.bound;
      gain += before == after ? 0 : after ? condition.weight : -condition.weight;
    }
    return gain;
  }
}
