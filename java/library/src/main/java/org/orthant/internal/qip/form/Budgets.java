package org.orthant.internal.qip.form;

import java.util.List;

/**
 * A few rows of one player that many moves draw on. Each term uses up its excess over its least
 * value, so more of a budget is never worse. All the amounts are packed into one number, each under
 * a guard bit that a subtraction clears if the budget is overdrawn.
 */
public final class Budgets {
  /** What {@link #take} returns if a budget is overdrawn. */
  public static final long OVERDRAWN = -1;

  /** By row, the budget at the start. */
  public final long[] amounts;

  private final IntegerGame game;
  private final List<IntegerRow> rows;
  private final int[] shifts;
  private final long guards;

  public Budgets(IntegerGame game, List<IntegerRow> rows) {
    this.game = game;
    this.rows = rows;
    amounts = new long[rows.size()];
    shifts = new int[rows.size() + 1];
    long bits = 0;
    for (int r = 0; r < amounts.length; r++) {
      IntegerRow row = rows.get(r);
      amounts[r] = row.limit();
      for (int k = 0; k < row.size(); k++) {
        amounts[r] -= game.least(row.columns()[k], row.coefficients()[k]);
      }
      shifts[r + 1] = shifts[r] + Long.SIZE + 1 - Long.numberOfLeadingZeros(amounts[r]);
      bits |= 1L << (shifts[r + 1] - 1);
    }
    guards = bits;
  }

  /** Returns whether the amounts fit into one number, which a negative one never does. */
  public boolean fit() {
    return shifts[amounts.length] < Long.SIZE;
  }

  public long full() {
    long packed = 0;
    for (int r = 0; r < amounts.length; r++) {
      packed |= amounts[r] << shifts[r];
    }
    return packed;
  }

  /** Returns what some columns of a play use, or {@link #OVERDRAWN}. */
  public long useOf(int[] columns, long[] play) {
    long packed = 0;
    for (int r = 0; r < amounts.length; r++) {
      IntegerRow row = rows.get(r);
      long use = 0;
      for (int column : columns) {
        int k = row.entryFrom(column);
        if (k < row.size() && row.columns()[k] == column) {
          use += row.coefficients()[k] * play[column] - game.least(column, row.coefficients()[k]);
        }
      }
      if (use > amounts[r]) {
        return OVERDRAWN;
      }
      packed |= use << shifts[r];
    }
    return packed;
  }

  /** Returns what is left after a use, or {@link #OVERDRAWN}. */
  public long take(long left, long use) {
    long difference = (left | guards) - use;
    return (difference & guards) == guards ? difference ^ guards : OVERDRAWN;
  }

  /** Returns one row's amount in a packed number. */
  public long amount(long packed, int row) {
    return (packed >>> shifts[row]) & ((1L << (shifts[row + 1] - shifts[row])) - 1);
  }
}
