package org.orthant.internal.qip.alphabeta;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;
import org.orthant.internal.qip.tuning.QipTuning;

/**
 * A {@link TranspositionTable} for each level at which few enough rows are open, all within one
 * memory limit.
 */
final class TranspositionTables {

  private final @Nullable TranspositionTable[] tables;
  private final Slacks slacks;
  private long spare;

  TranspositionTables(IntegerGame game, Slacks slacks, long memory) {
    this.slacks = slacks;
    spare = memory;
    tables = new TranspositionTable[game.levels()];
    List<List<Integer>> touched = new ArrayList<>();
    for (int level = 0; level < game.levels(); level++) {
      touched.add(new ArrayList<>());
    }
    long[] reach = new long[slacks.rows.size()];
    for (int i = 0; i < reach.length; i++) {
      IntegerRow row = slacks.rows.get(i);
      reach[i] = reach(game, row, 0, row.size());
      for (int k = 0; k < row.size(); ) {
        int level = game.levelOf(row.columns()[k]);
        touched.get(level).add(i);
        k = row.entryFrom(game.start(level + 1));
      }
    }
    Set<Integer> open = new LinkedHashSet<>();
    // The rows that reach into a tail have no slack that could go into a key.
    for (int level = 1; level < game.levels() && !game.hasTail(); level++) {
      for (int i : touched.get(level - 1)) {
        IntegerRow row = slacks.rows.get(i);
        int from = row.entryFrom(game.start(level - 1));
        reach[i] -= reach(game, row, from, row.entryFrom(game.start(level)));
        if (reach[i] > 0) {
          open.add(i);
        } else {
          open.remove(i);
        }
      }
      if (open.size() <= QipTuning.WIDEST_TABLE_KEY && spare > memory / 2) {
        tables[level] = table(open, reach);
      }
    }
  }

  private static long reach(IntegerGame game, IntegerRow row, int from, int to) {
    long reach = 0;
    for (int k = from; k < to; k++) {
      int column = row.columns()[k];
      reach += Math.abs(row.coefficients()[k]) * (game.upper(column) - game.lower(column));
    }
    return reach;
  }

  private TranspositionTable table(Set<Integer> open, long[] reach) {
    int[] rows = new int[open.size()];
    long[] reaches = new long[rows.length];
    int count = 0;
    for (int i : open) {
      rows[count] = i;
      reaches[count++] = reach[i];
    }
    spare -= 256 + 32L * count;
    return new TranspositionTable(rows, reaches);
  }

  @Nullable TranspositionTable at(int level) {
    return tables[level];
  }

  /** Notes a bound for the present position, at the start of a level. */
  void store(int level, long bound, boolean isUpper) {
    TranspositionTable table = tables[level];
    if (table != null) {
      spare -= table.store(slacks.slack, bound, isUpper, spare);
    }
  }
}
