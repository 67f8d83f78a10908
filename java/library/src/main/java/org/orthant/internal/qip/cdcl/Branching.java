package org.orthant.internal.qip.cdcl;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Chooses decisions: the variable that was last in a conflict, towards the value that it last had
 * (Pipatsrisawat and Darwiche, "A lightweight component caching scheme for satisfiability
 * solvers"). Among those that never were in one, the variable added first goes first.
 */
final class Branching {
  /** In a wider range, an aim that is out of reach moves to the middle, so as not to inch along. */
  private static final long WIDE = 16;

  private final Trail trail;
  private final DecisionQueue prompt = new DecisionQueue();
  private final DecisionQueue postponed = new DecisionQueue();

  /** By variable, its queue, unless it is never branched on. */
  private @Nullable DecisionQueue[] queues = new DecisionQueue[8];

  private long[] aim = new long[8];
  private long[] firstAims = new long[8];
  private boolean[] steady = new boolean[8];

  /** Whether variables that keep their aim are tried there at present. */
  boolean eager = true;

  Branching(Trail trail) {
    this.trail = trail;
  }

  void addVariable(int variable, long firstAim, boolean decided) {
    if (variable == aim.length) {
      queues = Arrays.copyOf(queues, 2 * variable);
      aim = Arrays.copyOf(aim, 2 * variable);
      firstAims = Arrays.copyOf(firstAims, 2 * variable);
      steady = Arrays.copyOf(steady, 2 * variable);
    }
    aim[variable] = firstAim;
    if (decided) {
      queues[variable] = prompt;
      prompt.add(variable);
    }
  }

  /** Puts a new variable behind all that are not postponed. */
  void postpone(int variable) {
    prompt.remove(variable);
    postponed.add(variable);
    queues[variable] = postponed;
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
      DecisionQueue queue = queues[variable];
      if (queue != null) {
        queue.release(variable);
        if (trail.bound[2 * variable] == trail.upper(2 * variable)) {
          aim[variable] = trail.bound[2 * variable];
        }
      }
    }
  }

  /** Notes that a variable has a part in the present conflict. */
  void bump(int variable) {
    DecisionQueue queue = queues[variable];
    if (queue != null) {
      queue.mark(variable);
    }
  }

  /** Ends a conflict. */
  void promote() {
    prompt.promote();
    postponed.promote();
  }

  /** Opens a level with one decision, or returns false if every variable is fixed. */
  boolean decide() {
    return decideFrom(prompt) || decideFrom(postponed);
  }

  private boolean decideFrom(DecisionQueue queue) {
    for (; queue.cursor != DecisionQueue.END; queue.advance()) {
      int variable = queue.cursor;
      long lower = trail.bound[2 * variable];
      long upper = trail.upper(2 * variable);
      trail.work++;
      if (lower < upper) {
        trail.levelStarts.add(trail.size);
        branch(variable, lower, upper);
        return true;
      }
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
}
