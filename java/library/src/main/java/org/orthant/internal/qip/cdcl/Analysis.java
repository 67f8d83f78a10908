package org.orthant.internal.qip.cdcl;

import java.util.Arrays;
import org.orthant.internal.qip.tuning.QipTuning;

/**
 * Traces a conflict back to its first unique implication point (Marques-Silva and Sakallah, "GRASP:
 * A Search Algorithm for Propositional Satisfiability"), or to the assumptions behind it. Each
 * event on the way is marked with the weakest bound that is needed of it.
 */
final class Analysis {
  private static final byte UNMARKED = 0;
  private static final byte NEEDED = 1;
  private static final byte IMPLIED = 2;
  private static final byte NOT_IMPLIED = 3;

  private final Trail trail;
  private final Clauses clauses;
  private final Inequalities rows;
  private final Branching branching;
  private final Terms reasons = new Terms();
  private final Ints marked = new Ints();
  private final Ints earlier = new Ints();
  private byte[] marks = new byte[0];
  private long[] needs = new long[0];
  private int[] levelStamps = new int[0];
  private int stamp;
  private int open;

  /** The latest learnt clause: the literal that it asserts, then the one that failed last. */
  final Ints learnt = new Ints();

  /** The level on which {@link #learnt} asserts its first literal. */
  int assertionLevel;

  /** The number of levels that {@link #learnt} spans. */
  int span;

  Analysis(Trail trail, Clauses clauses, Inequalities rows, Branching branching) {
    this.trail = trail;
    this.clauses = clauses;
    this.rows = rows;
    this.branching = branching;
  }

  /** Learns a clause from a conflict on the present level. */
  void learn(int conflict) {
    begin(conflict);
    int event = trail.size;
    while (true) {
      do {
        event--;
      } while (marks[event] != NEEDED);
      if (--open == 0) {
        break;
      }
      resolve(event);
    }
    minimize();
    writeClause(event);
    end();
  }

  /** Collects the assumptions behind a conflict on their level, each as weak as it can be. */
  void blame(int conflict, Terms core) {
    begin(conflict);
    for (int event = trail.size - 1; open > 0; event--) {
      if (marks[event] == NEEDED) {
        open--;
        if (trail.reason[event] == Trail.NO_REASON) {
          core.add(trail.view[event], needs[event]);
        } else {
          resolve(event);
        }
      }
    }
    end();
  }

  private void begin(int conflict) {
    if (marks.length < trail.size) {
      marks = new byte[2 * trail.size];
      needs = new long[2 * trail.size];
      levelStamps = new int[2 * trail.size + 2];
    }
    open = 0;
    earlier.size = 0;
    if (conflict > Trail.NO_REASON) {
      clauses.explain(conflict, -1, reasons);
    } else {
      rows.explainFailure(Inequalities.reason(conflict), reasons);
    }
    markReasons();
  }

  private void end() {
    for (int k = 0; k < marked.size; k++) {
      marks[marked.items[k]] = UNMARKED;
    }
    marked.size = 0;
    branching.promote();
    rows.forgetExplanations();
  }

  private void resolve(int event) {
    explain(event, needs[event]);
    markReasons();
  }

  private void explain(int event, long needed) {
    int reason = trail.reason[event];
    if (reason > Trail.NO_REASON) {
      clauses.explain(reason, trail.view[event], reasons);
    } else {
      rows.explain(Inequalities.reason(reason), event, trail.view[event], needed, reasons);
    }
  }

  private void markReasons() {
    for (int k = 0; k < reasons.size(); k++) {
      int view = reasons.view(k);
      long needed = reasons.number(k);
      if (needed <= trail.rootBound[view]) {
        continue;
      }
      int event = trail.firstEvent(view, needed);
      if (marks[event] == NEEDED) {
        needs[event] = Math.max(needs[event], needed);
        continue;
      }
      marks[event] = NEEDED;
      needs[event] = needed;
      marked.add(event);
      branching.bump(view >> 1);
      if (trail.level[event] == trail.depth()) {
        open++;
      } else {
        earlier.add(event);
      }
    }
    trail.work += 2L * reasons.size();
    reasons.clear();
  }

  /** Drops the events that the others imply (Sörensson and Biere, "Minimizing Learned Clauses"). */
  private void minimize() {
    stamp++;
    for (int k = 0; k < earlier.size; k++) {
      levelStamps[trail.level[earlier.items[k]]] = stamp;
    }
    int kept = 0;
    for (int k = 0; k < earlier.size; k++) {
      int event = earlier.items[k];
      if (!follows(event, needs[event], QipTuning.MINIMISATION_DEPTH)) {
        earlier.items[kept++] = event;
      }
    }
    earlier.size = kept;
  }

  private boolean follows(int event, long needed, int depth) {
    if (trail.reason[event] == Trail.NO_REASON || depth == 0) {
      return false;
    }
    int start = reasons.size();
    explain(event, needed);
    int next = start;
    for (int end = reasons.size(); next < end; next++) {
      if (!isCovered(reasons.view(next), reasons.number(next), depth - 1)) {
        break;
      }
    }
    boolean all = next == reasons.size();
    trail.work += reasons.size() - start;
    reasons.truncate(start);
    return all;
  }

  private boolean isCovered(int view, long needed, int depth) {
    if (needed <= trail.rootBound[view]) {
      return true;
    }
    int event = trail.firstEvent(view, needed);
    if (marks[event] == UNMARKED) {
      boolean implied = levelStamps[trail.level[event]] == stamp && follows(event, needed, depth);
      marks[event] = implied ? IMPLIED : NOT_IMPLIED;
      needs[event] = needed;
      marked.add(event);
    }
    return marks[event] != NOT_IMPLIED && needs[event] >= needed;
  }

  private void writeClause(int implicationPoint) {
    Arrays.sort(earlier.items, 0, earlier.size);
    learnt.size = 0;
    assertionLevel = 0;
    span = 0;
    int lastLevel = trail.depth();
    addNegation(implicationPoint);
    for (int k = earlier.size - 1; k >= 0; k--) {
      int event = earlier.items[k];
      if (marks[event] != UNMARKED) {
        addNegation(event);
        assertionLevel = Math.max(assertionLevel, trail.level[event]);
        span += trail.level[event] == lastLevel ? 0 : 1;
        lastLevel = trail.level[event];
      }
    }
  }

  /** Also unmarks the view's earlier events, whose bounds this one implies. */
  private void addNegation(int event) {
    learnt.add(trail.literal(trail.view[event], needs[event]) ^ 1);
    for (int e = trail.previous[event]; e >= 0; e = trail.previous[e]) {
      marks[e] = UNMARKED;
    }
  }
}
