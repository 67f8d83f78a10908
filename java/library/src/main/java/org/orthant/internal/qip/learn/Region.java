package org.orthant.internal.qip.learn;

import java.util.Arrays;
import org.orthant.internal.qip.cdcl.Terms;
import org.orthant.internal.qip.learn.PartialSums.Sum;

/**
 * A set of positions, given by bounds on partial sums. Side {@code 2 * id} is a sum and side {@code
 * 2 * id + 1} its negation, and each condition reads {@code side >= bound}.
 */
final class Region {
  private static final long ABSENT = Long.MIN_VALUE;

  private final PartialSums sums;
  private final long[] bounds;
  private final int[] sides;
  private int size;

  Region(PartialSums sums) {
    this.sums = sums;
    bounds = new long[2 * sums.all.size()];
    sides = new int[bounds.length];
    Arrays.fill(bounds, ABSENT);
  }

  int size() {
    return size;
  }

  int side(int index) {
    return sides[index];
  }

  long bound(int index) {
    return bounds[sides[index]];
  }

  void clear() {
    while (size > 0) {
      bounds[sides[--size]] = ABSENT;
    }
  }

  /** Adds the condition {@code factor * sum >= least}, unless every position meets it. */
  void require(Sum sum, long factor, long least) {
    int side = 2 * sum.id + (factor > 0 ? 0 : 1);
    long weight = Math.abs(factor);
    long bound = weight == 1 ? least : -Math.floorDiv(-least, weight);
    assert bound <= (factor > 0 ? sum.value : -sum.value)
        : "a region must hold the present position";
    if (bound > (factor > 0 ? sum.least : -sum.most)) {
      if (bounds[side] == ABSENT) {
        sides[size++] = side;
      }
      bounds[side] = Math.max(bounds[side], bound);
    }
  }

  /**
   * Becomes the region from which a level's move in {@code position} leads into the present one.
   */
  void takeBack(int level, long[] position, Terms scratch) {
    scratch.clear();
    for (int k = 0; k < size; k++) {
      scratch.add(sides[k], bounds[sides[k]]);
    }
    clear();
    for (int k = 0; k < scratch.size(); k++) {
      Sum sum = sums.all.get(scratch.view(k) >> 1);
      int sign = scratch.view(k) % 2 == 0 ? 1 : -1;
      if (sum.level < level) {
        require(sum, sign, scratch.number(k));
      } else if (sum.parent != null) {
        long gained = sign * sum.terms.activity(0, position);
        require(sum.parent, sign * sum.factor, scratch.number(k) - gained);
      }
    }
  }

  /** Returns how far a sum can move from its value, up or down, without leaving the region. */
  long leeway(Sum sum, boolean up) {
    long bound = bounds[2 * sum.id + (up ? 1 : 0)];
    if (bound == ABSENT) {
      return up ? sum.most - sum.value : sum.value - sum.least;
    }
    return (up ? -sum.value : sum.value) - bound;
  }
}
