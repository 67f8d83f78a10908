package org.orthant.internal.qip.cdcl;

import java.util.Arrays;
import org.orthant.internal.qip.tuning.QipTuning;

/**
 * Chooses decisions: the variable most active in recent conflicts, towards the value that it last
 * had (Pipatsrisawat and Darwiche, "A lightweight component caching scheme for satisfiability
 * solvers"). Among equals, the variable added first goes first.
 */
final class Branching {
  private static final double RESCALE = 1e100;

  /** In a wider range, an aim that is out of reach moves to the middle, so as not to inch along. */
  private static final long WIDE = 16;

  private static final int OUT = -1;
  private static final int NEVER = -2;

  private final Trail trail;
  private double[] activity = new double[8];
  private long[] aim = new long[8];
  private long[] firstAims = new long[8];
  private boolean[] steady = new boolean[8];
  private boolean[] late = new boolean[8];
  private int[] place = new int[8];
  private int[] heap = new int[8];
  private int size;

  /** Whether variables that keep their aim are tried there at present. */
  boolean eager = true;

  private double increment = 1;

  Branching(Trail trail) {
    this.trail = trail;
  }

  void addVariable(int variable, long firstAim, boolean decided) {
    if (variable == aim.length) {
      activity = Arrays.copyOf(activity, 2 * variable);
      aim = Arrays.copyOf(aim, 2 * variable);
      firstAims = Arrays.copyOf(firstAims, 2 * variable);
      steady = Arrays.copyOf(steady, 2 * variable);
      late = Arrays.copyOf(late, 2 * variable);
      place = Arrays.copyOf(place, 2 * variable);
      heap = Arrays.copyOf(heap, 2 * variable);
    }
    aim[variable] = firstAim;
    place[variable] = decided ? OUT : NEVER;
    offer(variable);
  }

  /** Puts a new variable behind all that are not postponed. */
  void postpone(int variable) {
    late[variable] = true;
    sink(variable, place[variable]);
  }

  void aim(int variable, long value) {
    aim[variable] = value;
  }

  void keepAim(int variable) {
    steady[variable] = true;
    firstAims[variable] = aim[variable];
  }

  /** Remembers the values that the events from {@code first} on have led to. */
  void undo(int first) {
    for (int event = first; event < trail.size; event++) {
      int variable = trail.view[event] >> 1;
      if (trail.bound[2 * variable] == trail.upper(2 * variable)) {
        aim[variable] = trail.bound[2 * variable];
      }
      offer(variable);
    }
  }

  void bump(int variable) {
    activity[variable] += increment;
    if (place[variable] >= 0) {
      rise(variable, place[variable]);
    }
  }

  void decay() {
    increment *= QipTuning.ACTIVITY_GROWTH;
    if (increment > RESCALE) {
      increment /= RESCALE;
      for (int variable = 0; variable < activity.length; variable++) {
        activity[variable] /= RESCALE;
      }
    }
  }

  /** Opens a level with one decision, or returns false if every variable is fixed. */
  boolean decide() {
    while (size > 0) {
      int variable = heap[0];
      long lower = trail.bound[2 * variable];
      long upper = trail.upper(2 * variable);
      if (lower < upper) {
        trail.levelStarts.add(trail.size);
        branch(variable, lower, upper);
        return true;
      }
      removeTop();
    }
    return false;
  }

  private void branch(int variable, long lower, long upper) {
    if (upper - lower > WIDE && (aim[variable] < lower || aim[variable] > upper)) {
      aim[variable] = lower + (upper - lower) / 2;
    }
    long target = eager && steady[variable] ? firstAims[variable] : aim[variable];
    if (target <= lower) {
      trail.raise(2 * variable + 1, -lower, Trail.NO_REASON);
    } else {
      trail.raise(2 * variable, Math.min(target, upper), Trail.NO_REASON);
    }
  }

  private void offer(int variable) {
    if (place[variable] == OUT) {
      rise(variable, size++);
    }
  }

  private boolean precedes(int first, int second) {
    if (late[first] != late[second]) {
      return late[second];
    }
    return activity[first] > activity[second]
        || (activity[first] == activity[second] && first < second);
  }

  private void rise(int variable, int from) {
    int at = from;
    while (at > 0 && precedes(variable, heap[(at - 1) >> 1])) {
      put(heap[(at - 1) >> 1], at);
      at = (at - 1) >> 1;
    }
    put(variable, at);
  }

  private void removeTop() {
    place[heap[0]] = OUT;
    if (--size > 0) {
      sink(heap[size], 0);
    }
    trail.work += 6;
  }

  private void sink(int variable, int from) {
    int at = from;
    for (int child = 2 * at + 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && precedes(heap[child + 1], heap[child])) {
        child++;
      }
      if (!precedes(heap[child], variable)) {
        break;
      }
      put(heap[child], at);
      at = child;
    }
    put(variable, at);
  }

  private void put(int variable, int at) {
    heap[at] = variable;
    place[variable] = at;
  }
}
