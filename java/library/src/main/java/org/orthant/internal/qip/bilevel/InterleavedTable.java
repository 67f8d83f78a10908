package org.orthant.internal.qip.bilevel;

import java.util.Arrays;
import java.util.List;
import org.orthant.internal.qip.bilevel.Items.Choice;
import org.orthant.internal.qip.form.Budgets;

/**
 * Lower bounds on the follower's profit from the later {@link Items}. They are the values of an
 * easier game, in which the players take turns item by item, so that the follower must reply to
 * each choice without seeing the later ones. That game is solved backwards by dynamic programming
 * over the budgets that are left (Weninger and Fukasawa, "A fast combinatorial algorithm for the
 * bilevel knapsack problem with interdiction constraints").
 *
 * <p>The budgets are counted in coarse units, so that the table has a given size. The leader's uses
 * are rounded down and the follower's up, which can only lower the bounds.
 */
final class InterleavedTable {
  /** Far beyond any profit, on the side of the player who is not stuck. */
  static final long INFINITE = 1L << 61;

  private final Items items;
  private final CoarseBudgets leader;
  private final CoarseBudgets follower;

  /** By item and cell of the leader's, the bound for each cell of the follower's. */
  private final long[][][] bounds;

  /** The item and the leader's cell that are filled next. */
  private int item;

  private int cell;

  /** For the item being filled, by choice and reply, the cell that each cell leads to, or -1. */
  private int[][] leaderSteps = {};

  private int[][][] followerSteps = {};

  /** One player's budgets in coarse units. */
  private static final class CoarseBudgets {
    final Budgets budgets;
    final long[] units;
    final int[] sides;
    final int cells;

    CoarseBudgets(Budgets budgets, long side) {
      this.budgets = budgets;
      units = Arrays.stream(budgets.amounts).map(amount -> amount / side + 1).toArray();
      sides = new int[units.length];
      Arrays.setAll(sides, r -> (int) (budgets.amounts[r] / units[r] + 1));
      cells = Arrays.stream(sides).reduce(1, Math::multiplyExact);
    }

    int cellOf(long left) {
      long cell = 0;
      for (int r = sides.length - 1; r >= 0; r--) {
        cell = cell * sides[r] + budgets.amount(left, r) / units[r];
      }
      return (int) cell;
    }

    int[] steps(long use, boolean roundsUp) {
      int[] steps = new int[cells];
      Arrays.setAll(steps, from -> from);
      for (int r = 0, stride = 1; r < sides.length; stride *= sides[r++]) {
        long taken = (budgets.amount(use, r) + (roundsUp ? units[r] - 1 : 0)) / units[r];
        for (int from = 0; from < cells; from++) {
          boolean fits = steps[from] >= 0 && from / stride % sides[r] >= taken;
          steps[from] = fits ? steps[from] - (int) taken * stride : -1;
        }
      }
      return steps;
    }
  }

  /** Prepares a table with at most this many cells for each item, and as many as that allows. */
  InterleavedTable(Items items, int cellsPerItem) {
    this.items = items;
    long side = 1;
    for (long step = Integer.highestOneBit(cellsPerItem); step > 0; step /= 2) {
      double cells =
          cells(items.leaderBudgets, side + step) * cells(items.followerBudgets, side + step);
      side += cells <= cellsPerItem ? step : 0;
    }
    leader = new CoarseBudgets(items.leaderBudgets, side);
    follower = new CoarseBudgets(items.followerBudgets, side);
    item = items.list.size() - 1;
    bounds = new long[item + 2][leader.cells][];
    Arrays.fill(bounds[item + 1], new long[follower.cells]);
  }

  private static double cells(Budgets budgets, long side) {
    double cells = 1;
    for (long amount : budgets.amounts) {
      cells *= (double) Math.min(side, amount + 1);
    }
    return cells;
  }

  /** Returns whether nothing is rounded, so that a larger table would be no better. */
  boolean isExact() {
    return Arrays.stream(leader.units).allMatch(unit -> unit == 1)
        && Arrays.stream(follower.units).allMatch(unit -> unit == 1);
  }

  boolean isFull() {
    return item < 0;
  }

  /** Fills one more line, and returns the steps that it took. */
  long fill() {
    List<Choice> choices = items.list.get(item).choices();
    if (cell == 0) {
      leaderSteps = choices.stream().map(c -> leader.steps(c.use(), false)).toArray(int[][]::new);
      followerSteps = choices.stream().map(this::replySteps).toArray(int[][][]::new);
    }
    long[] line = new long[follower.cells];
    long[] best = new long[follower.cells];
    Arrays.fill(line, INFINITE);
    long work = 10;
    for (int c = 0; c < leaderSteps.length; c++) {
      if (leaderSteps[c][cell] < 0) {
        continue;
      }
      long[] next = bounds[item + 1][leaderSteps[c][cell]];
      Arrays.fill(best, -INFINITE);
      for (int r = 0; r < followerSteps[c].length; r++) {
        raise(best, next, followerSteps[c][r], choices.get(c).replies().get(r).profit());
        work += best.length;
      }
      for (int k = 0; k < line.length; k++) {
        line[k] = Math.min(line[k], best[k]);
      }
    }
    bounds[item][cell] = line;
    if (++cell == leader.cells) {
      cell = 0;
      item--;
    }
    return work;
  }

  private int[][] replySteps(Choice choice) {
    return choice.replies().stream()
        .map(reply -> follower.steps(reply.use(), true))
        .toArray(int[][]::new);
  }

  private static void raise(long[] best, long[] next, int[] steps, long profit) {
    for (int k = 0; k < best.length; k++) {
      if (steps[k] >= 0) {
        best[k] = Math.max(best[k], next[steps[k]] + profit);
      }
    }
  }

  /** Returns the bounds from an item on, by {@link #followerCell}, for the leader's budgets. */
  long[] line(int from, long leaderLeft) {
    return bounds[from][leader.cellOf(leaderLeft)];
  }

  int followerCell(long left) {
    return follower.cellOf(left);
  }
}
