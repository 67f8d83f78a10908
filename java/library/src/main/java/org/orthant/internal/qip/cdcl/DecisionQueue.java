package org.orthant.internal.qip.cdcl;

import java.util.Arrays;

/**
 * Variables in the order of their latest conflict, as a linked list (Biere and Fröhlich,
 * "Evaluating CDCL variable scoring schemes"). A cursor passes over those that are fixed, so
 * finding a whole solution takes one walk along the list.
 */
final class DecisionQueue {
  static final int END = -1;

  private int[] earlier = new int[8];
  private int[] later = new int[8];

  /** By variable, a number that falls along the list. */
  private int[] stamps = new int[8];

  private final Ints marked = new Ints();
  private long[] keys = new long[8];

  private int first = END;
  private int last = END;

  /** All variables before this one are fixed. */
  int cursor = END;

  /** Puts a new variable at the end. */
  void add(int variable) {
    if (variable >= stamps.length) {
      earlier = Arrays.copyOf(earlier, 2 * variable);
      later = Arrays.copyOf(later, 2 * variable);
      stamps = Arrays.copyOf(stamps, 2 * variable);
    }
    earlier[variable] = last;
    later[variable] = END;
    if (last == END) {
      first = variable;
    } else {
      stamps[variable] = stamps[last] - 1;
      later[last] = variable;
    }
    last = variable;
    release(variable);
  }

  void remove(int variable) {
    if (cursor == variable) {
      cursor = later[variable];
    }
    if (variable == first) {
      first = later[variable];
    } else {
      later[earlier[variable]] = later[variable];
    }
    if (variable == last) {
      last = earlier[variable];
    } else {
      earlier[later[variable]] = earlier[variable];
    }
  }

  /** Has a variable moved to the front by the next {@link #promote}. */
  void mark(int variable) {
    marked.add(variable);
  }

  /** Moves the marked variables to the front, and keeps their order among themselves. */
  void promote() {
    if (keys.length < marked.size) {
      keys = new long[2 * marked.size];
    }
    for (int k = 0; k < marked.size; k++) {
      keys[k] = (long) stamps[marked.items[k]] << Integer.SIZE | marked.items[k];
    }
    Arrays.sort(keys, 0, marked.size);
    for (int k = 0; k < marked.size; k++) {
      moveToFront((int) keys[k]);
    }
    marked.size = 0;
    if (first != END && stamps[first] > Integer.MAX_VALUE / 2) {
      for (int variable = first, stamp = 0; variable != END; variable = later[variable]) {
        stamps[variable] = stamp--;
      }
    }
  }

  private void moveToFront(int variable) {
    if (variable != first) {
      remove(variable);
      earlier[variable] = END;
      later[variable] = first;
      earlier[first] = variable;
      stamps[variable] = stamps[first] + 1;
      first = variable;
    }
    cursor = variable;
  }

  /** Takes note that a variable may be open again. */
  void release(int variable) {
    if (cursor == END || stamps[variable] > stamps[cursor]) {
      cursor = variable;
    }
  }

  void advance() {
    cursor = later[cursor];
  }
}
