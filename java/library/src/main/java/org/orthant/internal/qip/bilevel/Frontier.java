package org.orthant.internal.qip.bilevel;

import java.util.Arrays;
import java.util.List;
import org.orthant.internal.qip.bilevel.Items.Reply;
import org.orthant.internal.qip.form.Budgets;

/**
 * The follower's ways to reply to the leader's choices on the first few items, as the budgets that
 * each leaves and the profit that it makes. They are kept in falling order of the packed budgets,
 * without those that the one before beats on all counts (Nemhauser and Ullmann, "Discrete dynamic
 * programming and capital allocation"). With one budget, that leaves just the efficient ones.
 */
final class Frontier {
  /** What one way takes, with the spare room of its arrays. */
  static final long BYTES = 48;

  int size;
  long[] left = new long[4];
  long[] profit = new long[4];

  /** The way in the frontier before, and the reply, that each way comes from. */
  int[] parent = new int[4];

  int[] reply = new int[4];

  /** Becomes the frontier before any item. */
  void start(Budgets budgets) {
    size = 1;
    left[0] = budgets.full();
  }

  /** Becomes the frontier after one more item, by merging a shifted copy for each reply. */
  void extend(Frontier before, List<Reply> replies, Budgets budgets) {
    size = 0;
    int[] next = new int[replies.size()];
    while (true) {
      int chosen = -1;
      long chosenLeft = Budgets.OVERDRAWN;
      long chosenProfit = 0;
      for (int r = 0; r < next.length; r++) {
        long use = replies.get(r).use();
        while (next[r] < before.size && budgets.take(before.left[next[r]], use) < 0) {
          next[r]++;
        }
        if (next[r] < before.size) {
          long after = before.left[next[r]] - use;
          long earned = before.profit[next[r]] + replies.get(r).profit();
          if (after > chosenLeft || (after == chosenLeft && earned > chosenProfit)) {
            chosen = r;
            chosenLeft = after;
            chosenProfit = earned;
          }
        }
      }
      if (chosen < 0) {
        return;
      }
      if (size == 0
          || chosenProfit > profit[size - 1]
          || budgets.take(left[size - 1], chosenLeft) < 0) {
        add(chosenLeft, chosenProfit, next[chosen], chosen);
      }
      next[chosen]++;
    }
  }

  private void add(long newLeft, long newProfit, int from, int by) {
    if (size == left.length) {
      left = Arrays.copyOf(left, 2 * size);
      profit = Arrays.copyOf(profit, 2 * size);
      parent = Arrays.copyOf(parent, 2 * size);
      reply = Arrays.copyOf(reply, 2 * size);
    }
    left[size] = newLeft;
    profit[size] = newProfit;
    parent[size] = from;
    reply[size++] = by;
  }
}
