package org.orthant.internal.qip.alphabeta;

import java.util.ArrayList;
import java.util.List;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;

/**
 * The slack of each row during a search: its limit, less the terms of the columns that are set,
 * less the least value of each other term. A row with negative slack is broken whatever is played
 * later. Columns are set and unset in the game's order, and the existential rows are numbered
 * first.
 */
final class Slacks {
  final List<IntegerRow> rows = new ArrayList<>();
  final long[] slack;

  /** The values that {@link #narrow} has left. */
  long from;

  long to;

  private final IntegerGame game;
  private final int firstUniversal;

  /** By column, its first entry. */
  private final int[] starts;

  private final int[] rowOf;
  private final long[] coefficient;
  private final long[] leastTerm;

  /** By entry, the most slack that the row's later columns can take. */
  private final long[] laterReach;

  /** The broken rows of the existential player and of the adversary. */
  private final int[] broken = new int[2];

  Slacks(IntegerGame game) {
    this.game = game;
    rows.addAll(game.rows());
    firstUniversal = rows.size();
    rows.addAll(game.universalRows());
    slack = new long[rows.size()];
    starts = new int[game.size() + 1];
    for (IntegerRow row : rows) {
      for (int column : row.columns()) {
        starts[column]++;
      }
    }
    for (int j = 0; j < game.size(); j++) {
      starts[j + 1] += starts[j];
    }
    int entries = starts[game.size()];
    rowOf = new int[entries];
    coefficient = new long[entries];
    leastTerm = new long[entries];
    laterReach = new long[entries];
    for (int i = rows.size() - 1; i >= 0; i--) {
      index(i);
    }
  }

  private void index(int i) {
    IntegerRow row = rows.get(i);
    long reach = 0;
    slack[i] = row.limit();
    for (int k = row.size() - 1; k >= 0; k--) {
      int column = row.columns()[k];
      int entry = --starts[column];
      rowOf[entry] = i;
      coefficient[entry] = row.coefficients()[k];
      leastTerm[entry] = game.least(column, coefficient[entry]);
      laterReach[entry] = reach;
      reach += game.most(column, coefficient[entry]) - leastTerm[entry];
      slack[i] -= leastTerm[entry];
    }
    broken[i < firstUniversal ? 0 : 1] += slack[i] < 0 ? 1 : 0;
  }

  int entries(int column) {
    return starts[column + 1] - starts[column];
  }

  /** Returns whether a row of the player can no longer be satisfied. */
  boolean isBroken(boolean universal) {
    return broken[universal ? 1 : 0] > 0;
  }

  /**
   * Returns whether unbroken rows prove that a player's system can be satisfied. They do if each of
   * the columns from {@code first} on helps all its rows at the same bound.
   */
  boolean singleRowsDecide(boolean universal, int first) {
    for (int column = first; column < game.size(); column++) {
      int signs = 0;
      for (int entry = starts[column]; entry < starts[column + 1]; entry++) {
        if ((rowOf[entry] >= firstUniversal) == universal) {
          signs |= coefficient[entry] > 0 ? 1 : 2;
        }
      }
      if (signs == 3 && game.lower(column) < game.upper(column)) {
        return false;
      }
    }
    return true;
  }

  void set(int column, long value) {
    for (int entry = starts[column], end = starts[column + 1]; entry < end; entry++) {
      int row = rowOf[entry];
      long before = slack[row];
      slack[row] -= coefficient[entry] * value - leastTerm[entry];
      if ((before ^ slack[row]) < 0) {
        broken[row < firstUniversal ? 0 : 1]++;
      }
    }
  }

  void unset(int column, long value) {
    for (int entry = starts[column], end = starts[column + 1]; entry < end; entry++) {
      int row = rowOf[entry];
      long before = slack[row];
      slack[row] += coefficient[entry] * value - leastTerm[entry];
      if ((before ^ slack[row]) < 0) {
        broken[row < firstUniversal ? 0 : 1]--;
      }
    }
  }

  /**
   * Finds the values of the next column that break none of its owner's rows, which are all
   * unbroken. If the column is monotone in the rows that can still break, only its owner's best
   * value is left.
   */
  void narrow(int column, boolean universal, long cost) {
    long lower = game.lower(column);
    long upper = game.upper(column);
    from = lower;
    to = upper;
    for (int entry = starts[column], end = starts[column + 1]; entry < end; entry++) {
      long room = slack[rowOf[entry]];
      long weight = Math.abs(coefficient[entry]);
      if (room < weight * (upper - lower) && (rowOf[entry] >= firstUniversal) == universal) {
        long steps = room < weight ? 0 : room / weight;
        if (coefficient[entry] > 0) {
          to = Math.min(to, lower + steps);
        } else {
          from = Math.max(from, upper - steps);
        }
      }
    }
    if (from < to && !game.isEntangled(column)) {
      keepBestIfMonotone(column, universal, cost);
    }
  }

  private void keepBestIfMonotone(int column, boolean universal, long cost) {
    boolean raisingHurts = cost > 0;
    boolean loweringHurts = cost < 0;
    for (int entry = starts[column], end = starts[column + 1]; entry < end; entry++) {
      boolean rising = coefficient[entry] > 0;
      long taken = coefficient[entry] * (rising ? to : from) - leastTerm[entry];
      if (slack[rowOf[entry]] - taken < laterReach[entry]) {
        // The existential player is hurt by less slack in her rows, and by more in the adversary's.
        if (rising == (rowOf[entry] < firstUniversal)) {
          raisingHurts = true;
        } else {
          loweringHurts = true;
        }
      }
    }
    if (!(universal ? raisingHurts : loweringHurts)) {
      to = from;
    } else if (!(universal ? loweringHurts : raisingHurts)) {
      from = to;
    }
  }
}
