package org.orthant.internal.qip.cdcl;

import java.util.Arrays;
import org.orthant.internal.qip.tuning.QipTuning;

/**
 * Disjunctions of literals in one arena, propagated by two watches each (Moskewicz and others,
 * "Chaff: Engineering an Efficient SAT Solver").
 */
final class Clauses {
  /** The rank of a clause that defines the problem. */
  static final int PERMANENT = -2;

  /** The rank of a lemma from outside, which is costly to find again. */
  static final int LEMMA = -1;

  private static final int RANK = 1;
  private static final int LAST_USE = 2;

  /**
   * Where the last search for a watch ended (Gent, "Optimal implementation of watched literals").
   */
  private static final int RESUME = 3;

  private static final int HEADER = 4;

  private final Trail trail;
  private final Ints arena = new Ints();

  /**
   * By literal, the clauses to visit when it fails, each with a literal that may satisfy it. A
   * binary clause is listed as its complement, and needs no look at the arena.
   */
  private Ints[] watches = new Ints[0];

  private int head;
  private int clock;

  Clauses(Trail trail) {
    this.trail = trail;
  }

  /** Returns roughly the bytes held. */
  long bytes() {
    return 12L * arena.size + 64L * trail.literalCount;
  }

  /** Adds a clause of two literals or more, watching the first two, and returns it as a reason. */
  int add(Ints literals, int rank) {
    int clause = arena.size;
    arena.add(literals.size, rank);
    arena.add(++clock, 2);
    for (int k = 0; k < literals.size; k++) {
      arena.add(literals.items[k]);
    }
    if (watches.length < trail.literalCount) {
      watches = Ints.extend(watches, 2 * trail.literalCount);
    }
    watch(clause);
    return clause;
  }

  private void watch(int clause) {
    int first = arena.items[clause + HEADER];
    int second = arena.items[clause + HEADER + 1];
    int entry = arena.items[clause] == 2 ? ~clause : clause;
    watches[first].add(entry, second);
    watches[second].add(entry, first);
  }

  /** Forgets having seen the events from {@code first} on. */
  void undo(int first) {
    head = Math.min(head, first);
  }

  /** Propagates to a fixed point. Returns a failed clause or {@link Trail#NO_REASON}. */
  int propagate() {
    while (head < trail.size) {
      int event = head++;
      int only = trail.onlyLiteral[trail.view[event]];
      int conflict = Trail.NO_REASON;
      if (only == Trail.MANY_LITERALS) {
        conflict = climb(event);
      } else if (trail.isPassed(only, trail.before[event], trail.after[event])) {
        conflict = visit(only ^ 1);
      }
      if (conflict != Trail.NO_REASON) {
        return conflict;
      }
    }
    return Trail.NO_REASON;
  }

  /** Visits each literal that an event has made false. */
  private int climb(int event) {
    Ints ladder = trail.ladders[trail.view[event]];
    long reached = trail.after[event];
    for (int k = trail.rungAbove(ladder, trail.before[event]); k < ladder.size; k++) {
      int literal = ladder.items[k];
      if (trail.threshold[literal] > reached) {
        break;
      }
      int conflict = visit(literal ^ 1);
      if (conflict != Trail.NO_REASON) {
        return conflict;
      }
    }
    return Trail.NO_REASON;
  }

  private int visit(int failed) {
    if (failed >= watches.length) {
      return Trail.NO_REASON;
    }
    Ints list = watches[failed];
    int[] entries = list.items;
    int[] memory = arena.items;
    boolean[] holds = trail.holds;
    int count = list.size;
    int kept = 0;
    int next = 0;
    int conflict = Trail.NO_REASON;
    while (next < count) {
      int entry = entries[next++];
      int other = entries[next++];
      if (entry >= 0 && !holds[other]) {
        other = memory[entry + HEADER] ^ memory[entry + HEADER + 1] ^ failed;
        if (!holds[other] && rewatch(entry, other, failed)) {
          continue;
        }
      }
      entries[kept++] = entry;
      entries[kept++] = other;
      if (!holds[other]) {
        int clause = entry < 0 ? ~entry : entry;
        if (holds[other ^ 1]) {
          conflict = clause;
          break;
        }
        trail.raise(trail.literalView[other], trail.threshold[other], clause);
      }
    }
    if (kept < next) {
      System.arraycopy(entries, next, entries, kept, count - next);
      list.size -= next - kept;
    }
    trail.work += next >> 1;
    return conflict;
  }

  private boolean rewatch(int clause, int other, int failed) {
    int[] memory = arena.items;
    boolean[] holds = trail.holds;
    int start = clause + HEADER;
    int end = start + memory[clause];
    int resume = start + memory[clause + RESUME];
    int k = resume;
    while (k < end && holds[memory[k] ^ 1]) {
      k++;
    }
    trail.work += 1 + ((k - resume) >> 2);
    if (k == end) {
      k = start + 2;
      while (k < resume && holds[memory[k] ^ 1]) {
        k++;
      }
      trail.work += (k - start) >> 2;
      if (k == resume) {
        return false;
      }
    }
    memory[clause + RESUME] = k - start;
    memory[start] = other;
    memory[start + 1] = memory[k];
    memory[k] = failed;
    watches[memory[start + 1]].add(clause, other);
    return true;
  }

  /** Appends the conditions under which a clause raised a view, or failed if that is negative. */
  void explain(int clause, int raised, Terms out) {
    int[] memory = arena.items;
    memory[clause + LAST_USE] = clock;
    int end = clause + HEADER + memory[clause];
    for (int k = clause + HEADER; k < end; k++) {
      int opposite = memory[k] ^ 1;
      if (trail.literalView[opposite] != (raised ^ 1)) {
        out.add(trail.literalView[opposite], trail.threshold[opposite]);
      }
    }
  }

  /**
   * Drops the half of the learnt clauses that has gone unused longest. It must be called at the
   * root after propagation.
   *
   * @param shortOfMemory whether lemmas and glue clauses may go too
   */
  void reduce(boolean shortOfMemory) {
    int lowestRank = shortOfMemory ? LEMMA : QipTuning.GLUE + 1;
    int[] memory = arena.items;
    int cutoff = medianUse(lowestRank);
    for (Ints list : watches) {
      list.size = 0;
    }
    int end = arena.size;
    arena.size = 0;
    for (int clause = 0, next; clause < end; clause = next) {
      next = clause + HEADER + memory[clause];
      if (memory[clause + RANK] < lowestRank || memory[clause + LAST_USE] > cutoff) {
        keepUnlessSatisfied(clause, next);
      }
    }
    trail.work += end;
  }

  private int medianUse(int lowestRank) {
    Ints uses = new Ints();
    for (int clause = 0; clause < arena.size; clause += HEADER + arena.items[clause]) {
      if (arena.items[clause + RANK] >= lowestRank) {
        uses.add(arena.items[clause + LAST_USE]);
      }
    }
    Arrays.sort(uses.items, 0, uses.size);
    return uses.size == 0 ? 0 : uses.items[uses.size / 2];
  }

  private void keepUnlessSatisfied(int clause, int end) {
    int[] memory = arena.items;
    int moved = arena.size;
    System.arraycopy(memory, clause, memory, moved, HEADER);
    int size = 0;
    for (int k = clause + HEADER; k < end; k++) {
      if (trail.holds[memory[k]]) {
        return;
      }
      if (!trail.holds[memory[k] ^ 1]) {
        memory[moved + HEADER + size++] = memory[k];
      }
    }
    memory[moved] = size;
    memory[moved + RESUME] = 2;
    arena.size += HEADER + size;
    watch(moved);
  }
}
