package org.orthant.internal.qip.block;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.orthant.internal.qip.form.IntegerRow;

/**
 * The costs of later columns that the play so far has made certain. A set-up cost is the usual
 * case: its row {@code pieces <= M * used} stays open to the end, but the first piece decides it.
 */
final class CertainCosts {
  /** The entries at which a later column's cheap bound uses an open row, column by column. */
  private final List<Entry> entries = new ArrayList<>();

  private record Entry(int column, int row, long weight, long range, long cost) {}

  /** Watches the existential columns after the level that answers a universal one. */
  CertainCosts(Schedule schedule, int universalLevel) {
    for (int i : schedule.openRows(universalLevel, 0)) {
      IntegerRow row = schedule.rows.get(i);
      for (int k = 0; k < row.size() && i < schedule.firstUniversalRow; k++) {
        int j = row.columns()[k];
        long coefficient = row.coefficients()[k];
        if (schedule.levelOf[j] > universalLevel + 1
            && schedule.charged.get(j)
            && Long.signum(coefficient) == -Long.signum(schedule.cost[j])) {
          entries.add(
              new Entry(
                  j, i, Math.abs(coefficient), schedule.range[j], Math.abs(schedule.cost[j])));
        }
      }
    }
    entries.sort(Comparator.comparingInt(Entry::column));
  }

  int size() {
    return entries.size();
  }

  /** Returns the certain cost in a position that has broken no row. */
  long at(long[] slack) {
    long sum = 0;
    long ofColumn = 0;
    int column = -1;
    for (Entry entry : entries) {
      if (entry.column != column) {
        column = entry.column;
        sum += ofColumn;
        ofColumn = 0;
      }
      if (slack[entry.row] < entry.weight * entry.range) {
        ofColumn = Math.max(ofColumn, entry.cost * (entry.range - slack[entry.row] / entry.weight));
      }
    }
    return sum + ofColumn;
  }
}
