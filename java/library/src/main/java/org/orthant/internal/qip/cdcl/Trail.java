package org.orthant.internal.qip.cdcl;

import java.util.Arrays;

/**
 * The lower bound of each view, and the events that raised it. An upper bound is the lower bound of
 * the negated view, so there is one kind of event and a range of 40 bits costs no more than a bit.
 *
 * <p>A literal names a condition {@code view >= threshold}, and {@code literal ^ 1} its negation.
 * Literals exist only for the thresholds that some clause mentions.
 */
final class Trail {
  /** The reason of a decision or an assumption. Clauses count up from it, and rows down. */
  static final int NO_REASON = -1;

  static final int NO_LITERAL = -1;
  static final int MANY_LITERALS = -2;

  int viewCount;
  long[] bound = new long[0];
  long[] rootBound = new long[0];

  /** By view, its latest event, or -1. */
  int[] latest = new int[0];

  int size;
  int[] view = new int[16];
  long[] before = new long[16];
  long[] after = new long[16];
  int[] previous = new int[16];
  int[] reason = new int[16];
  int[] level = new int[16];

  /** The first event of each decision level above the root. */
  final Ints levelStarts = new Ints();

  int literalCount;
  int[] literalView = new int[16];
  long[] threshold = new long[16];
  boolean[] holds = new boolean[16];

  /** By view, its literals by ascending threshold. */
  Ints[] ladders = new Ints[0];

  /** By view, its literal if it has just one, as most have; else one of the two codes above. */
  int[] onlyLiteral = new int[0];

  /** A count of elementary steps, which stands in for time so that runs repeat exactly. */
  long work;

  int addVariable(long lower, long upper) {
    int added = viewCount;
    viewCount += 2;
    if (viewCount > bound.length) {
      bound = Arrays.copyOf(bound, 2 * viewCount);
      rootBound = Arrays.copyOf(rootBound, 2 * viewCount);
      latest = Arrays.copyOf(latest, 2 * viewCount);
      onlyLiteral = Arrays.copyOf(onlyLiteral, 2 * viewCount);
      ladders = Ints.extend(ladders, 2 * viewCount);
    }
    bound[added] = lower;
    bound[added + 1] = -upper;
    for (int side = added; side < viewCount; side++) {
      rootBound[side] = bound[side];
      latest[side] = -1;
      onlyLiteral[side] = NO_LITERAL;
    }
    return added;
  }

  int depth() {
    return levelStarts.size;
  }

  long upper(int of) {
    return -bound[of ^ 1];
  }

  /** Returns the bound that a view had just before an event. */
  long boundBefore(int of, int event) {
    long value = bound[of];
    for (int e = latest[of]; e >= event; e = previous[e]) {
      value = before[e];
    }
    return value;
  }

  /** Returns the event that first made {@code of >= value} hold, which the root bound does not. */
  int firstEvent(int of, long value) {
    int event = latest[of];
    while (before[event] >= value) {
      event = previous[event];
    }
    return event;
  }

  /** Returns the literal of a condition, and makes it if need be. */
  int literal(int of, long value) {
    Ints ladder = ladders[of];
    int rung = rungAbove(ladder, value - 1);
    if (rung < ladder.size && threshold[ladder.items[rung]] == value) {
      return ladder.items[rung];
    }
    if (literalCount == holds.length) {
      literalView = Arrays.copyOf(literalView, 2 * literalCount);
      threshold = Arrays.copyOf(threshold, 2 * literalCount);
      holds = Arrays.copyOf(holds, 2 * literalCount);
    }
    addLiteral(of, value);
    addLiteral(of ^ 1, 1 - value);
    return literalCount - 2;
  }

  private void addLiteral(int of, long value) {
    literalView[literalCount] = of;
    threshold[literalCount] = value;
    holds[literalCount] = bound[of] >= value;
    onlyLiteral[of] = ladders[of].size == 0 ? literalCount : MANY_LITERALS;
    ladders[of].insert(rungAbove(ladders[of], value), literalCount++);
  }

  /** Returns the first place on a ladder whose threshold exceeds a value. */
  int rungAbove(Ints ladder, long value) {
    int low = 0;
    for (int high = ladder.size; low < high; ) {
      int middle = (low + high) >>> 1;
      if (threshold[ladder.items[middle]] > value) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** Raises a bound to a value above it and not above the upper bound. */
  void raise(int of, long value, int why) {
    if (size == view.length) {
      grow();
    }
    view[size] = of;
    before[size] = bound[of];
    after[size] = value;
    previous[size] = latest[of];
    reason[size] = why;
    level[size] = depth();
    mark(of, bound[of], value, true);
    latest[of] = size++;
    bound[of] = value;
    if (depth() == 0) {
      rootBound[of] = value;
    }
    work += 4;
  }

  /** Undoes the events from {@code first} on. */
  void undo(int first) {
    while (size > first) {
      int of = view[--size];
      mark(of, before[size], after[size], false);
      bound[of] = before[size];
      latest[of] = previous[size];
    }
  }

  /** Drops the record of the root's events, which no explanation asks for. */
  void forgetRoot() {
    while (size > 0) {
      latest[view[--size]] = -1;
    }
  }

  private void mark(int of, long from, long to, boolean value) {
    int only = onlyLiteral[of];
    if (only == MANY_LITERALS) {
      markLadder(of, from, to, value);
    } else if (isPassed(only, from, to)) {
      holds[only] = value;
    }
  }

  /** Returns whether a view's only literal, if it has one, comes to hold between two bounds. */
  boolean isPassed(int only, long from, long to) {
    return only != NO_LITERAL && from < threshold[only] && threshold[only] <= to;
  }

  private void markLadder(int of, long from, long to, boolean value) {
    Ints ladder = ladders[of];
    int[] rungs = ladder.items;
    for (int k = rungAbove(ladder, from); k < ladder.size && threshold[rungs[k]] <= to; k++) {
      holds[rungs[k]] = value;
    }
  }

  private void grow() {
    view = Arrays.copyOf(view, 2 * size);
    before = Arrays.copyOf(before, 2 * size);
    after = Arrays.copyOf(after, 2 * size);
    previous = Arrays.copyOf(previous, 2 * size);
    reason = Arrays.copyOf(reason, 2 * size);
    level = Arrays.copyOf(level, 2 * size);
  }
}
