package org.orthant.internal.qip.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads binarised integers as integers again, whose bounds propagate where their bits do not. Some
 * existential columns of one level are the digits of one integer if they are multiples of each
 * other in every row and in the cost, and their weighted sum has no gaps. The lowest digit then
 * stands for that sum, and the others are held at zero. Achterberg and others, "Presolve reductions
 * in mixed integer programming", call this merging parallel columns.
 */
public final class BinarisedIntegers {
  private final IntegerGame game;

  /** The digits above the lowest. Within one integer, their weights ascend. */
  private final List<Digit> digits = new ArrayList<>();

  private record Digit(int column, int lowest, long weight) {}

  /** A column's entries by row, divided by their greatest common divisor. */
  private record Direction(int level, int[] rows, long[] entries) {
    @Override
    public boolean equals(@Nullable Object object) {
      return object instanceof Direction other
          && level == other.level
          && Arrays.equals(rows, other.rows)
          && Arrays.equals(entries, other.entries);
    }

    @Override
    public int hashCode() {
      return 8191 * Arrays.hashCode(rows) + Arrays.hashCode(entries);
    }
  }

  public BinarisedIntegers(IntegerGame game) {
    this.game = game;
    Direction[] directions = transpose();
    long[] scales = new long[game.size()];
    Map<Direction, List<Integer>> parallel = new LinkedHashMap<>();
    for (int j = 0; j < scales.length; j++) {
      long[] entries = directions[j].entries;
      if (entries.length > 0 && mayBeDigit(j)) {
        scales[j] = IntegerRow.divisor(0, entries, 0, entries.length);
        for (int k = 0; k < entries.length; k++) {
          entries[k] /= scales[j];
        }
        parallel.computeIfAbsent(directions[j], key -> new ArrayList<>()).add(j);
      }
    }
    for (List<Integer> columns : parallel.values()) {
      if (columns.size() > 1) {
        chain(columns, scales);
      }
    }
  }

  private boolean mayBeDigit(int column) {
    return !game.isUniversal(game.levelOf(column))
        && game.model().columns().isInteger(column)
        && game.lower(column) == 0
        && game.upper(column) > 0;
  }

  private Direction[] transpose() {
    List<IntegerRow> rows = new ArrayList<>(game.rows());
    rows.addAll(game.universalRows());
    rows.add(game.cost());
    int[] counts = new int[game.size()];
    for (IntegerRow row : rows) {
      for (int column : row.columns()) {
        counts[column]++;
      }
    }
    Direction[] directions = new Direction[counts.length];
    for (int j = 0; j < counts.length; j++) {
      directions[j] = new Direction(game.levelOf(j), new int[counts[j]], new long[counts[j]]);
    }
    for (int i = 0; i < rows.size(); i++) {
      IntegerRow row = rows.get(i);
      for (int k = 0; k < row.size(); k++) {
        int j = row.columns()[k];
        directions[j].rows[--counts[j]] = i;
        directions[j].entries[counts[j]] = row.coefficients()[k];
      }
    }
    return directions;
  }

  /** Columns of one weight stay apart: they are choices to count, and make better clauses. */
  private void chain(List<Integer> columns, long[] scales) {
    columns.sort(Comparator.comparingLong(j -> scales[j]));
    int lowest = columns.get(0);
    long reach = game.upper(lowest);
    for (int j : columns.subList(1, columns.size())) {
      long weight = scales[j] / scales[lowest];
      if (scales[j] % scales[lowest] == 0 && weight > 1 && weight <= reach + 1) {
        digits.add(new Digit(j, lowest, weight));
        reach += weight * game.upper(j);
      } else {
        lowest = j;
        reach = game.upper(j);
      }
    }
  }

  /**
   * Returns the game in which each binarised integer is one column. It has no LP and no model's
   * values.
   */
  public IntegerGame merged() {
    if (digits.isEmpty()) {
      return game;
    }
    long[] upper = new long[game.size()];
    Arrays.setAll(upper, game::upper);
    join(upper);
    BitSet dropped = new BitSet();
    digits.forEach(digit -> dropped.set(digit.column));
    return new IntegerGame(game, upper, dropped);
  }

  /** Turns a position of the game into one of the merged game. */
  public void join(long[] position) {
    for (Digit digit : digits) {
      position[digit.lowest] += digit.weight * position[digit.column];
      position[digit.column] = 0;
    }
  }

  /** Turns a position of the merged game into one of the game. */
  public void split(long[] position) {
    for (int k = digits.size() - 1; k >= 0; k--) {
      Digit digit = digits.get(k);
      long value = Math.min(game.upper(digit.column), position[digit.lowest] / digit.weight);
      position[digit.column] = value;
      position[digit.lowest] -= digit.weight * value;
    }
  }
}
