package org.orthant.internal.qip.bilevel;

import static org.orthant.internal.qip.bilevel.InterleavedTable.INFINITE;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.bilevel.Items.Choice;
import org.orthant.internal.qip.bilevel.Items.Item;
import org.orthant.internal.qip.bilevel.Items.Reply;
import org.orthant.internal.qip.form.Budgets;
import org.orthant.internal.qip.form.Engine;
import org.orthant.internal.qip.tuning.QipTuning;
import org.orthant.internal.run.Run;

/**
 * Branch and bound over the leader's choices on {@link Items}, in exact arithmetic. A node's bound
 * joins the follower's {@link Frontier} on the items that are decided with the {@link
 * InterleavedTable} on the rest. After the last item that is the follower's true optimum.
 *
 * <p>The first table is small. Whenever the search has taken as long as filling a larger one would,
 * it stops to do that.
 */
public final class InterleavedSearch implements Engine {
  /** Marks a choice that has been searched, or that the leader cannot make. */
  private static final long CLOSED = Long.MAX_VALUE;

  private final Items items;
  private final Duel duel;
  private final int count;
  private final long memory;
  private final long[] position;
  private InterleavedTable table;
  private int cellsPerItem;
  private long nextTable;

  // The stack, by item: the frontier and the leader's budgets before it, and the choices' bounds.
  private final Frontier[] frontiers;
  private final long[] leaderLeft;
  private final long[][] bounds;
  private final int[] chosen;
  private int depth;
  private boolean entering;

  private int level;
  private long target;

  /** The least bound of a choice that has been passed over. */
  private long passedOver;

  private long work;
  private long frontierBytes;

  public InterleavedSearch(Items items, long memory) {
    this.items = items;
    this.memory = memory;
    duel = items.duel;
    count = items.list.size();
    position = new long[duel.game.size()];
    cellsPerItem = Math.min(QipTuning.FIRST_CELLS, Math.max(1, mostCells()));
    table = new InterleavedTable(items, cellsPerItem);
    frontiers = new Frontier[count + 1];
    Arrays.setAll(frontiers, item -> new Frontier());
    frontiers[0].start(items.followerBudgets);
    leaderLeft = new long[count + 1];
    leaderLeft[0] = items.leaderBudgets.full();
    bounds = new long[count][];
    Arrays.setAll(bounds, item -> new long[items.list.get(item).choices().size()]);
    chosen = new int[count];
  }

  private int mostCells() {
    return (int) Math.min(1 << 26, memory * 3 / 4 / Long.BYTES / (count + 1));
  }

  @Override
  public void pose(int from, long[] given, long threshold) {
    level = from;
    target = duel.target(threshold);
    System.arraycopy(given, 0, position, 0, duel.game.start(from));
    depth = 0;
    entering = true;
    passedOver = INFINITE;
  }

  @Override
  public @Nullable Verdict advance(long steps, Run run) {
    for (long limit = work + steps; work < limit && !hasGivenUp(); ) {
      if (depth == count) {
        return verdict();
      } else if (level > 0) {
        descend(givenChoice());
      } else if (depth < 0) {
        return duel.verdict(passedOver, target, new long[0]);
      } else if (!table.isFull()) {
        work += table.fill();
        nextTable = work + (long) QipTuning.TABLE_GROWTH * cellsPerItem * count;
      } else if (work > nextTable && !table.isExact() && cellsPerItem < mostCells()) {
        cellsPerItem = Math.min(mostCells(), QipTuning.TABLE_GROWTH * cellsPerItem);
        table = new InterleavedTable(items, cellsPerItem);
      } else if (entering) {
        run.countNodes(1);
        boundChoices();
      } else {
        branch();
      }
    }
    return null;
  }

  /** Returns the choice that the leader has made in the question's position, which is legal. */
  private int givenChoice() {
    Item item = items.list.get(depth);
    long[] values = Arrays.stream(item.leaderColumns()).mapToLong(j -> position[j]).toArray();
    int index = 0;
    while (!Arrays.equals(item.choices().get(index).values(), values)) {
      index++;
    }
    return index;
  }

  private void boundChoices() {
    List<Choice> choices = items.list.get(depth).choices();
    Frontier frontier = frontiers[depth];
    for (int c = 0; c < choices.size(); c++) {
      long left = items.leaderBudgets.take(leaderLeft[depth], choices.get(c).use());
      bounds[depth][c] = CLOSED;
      if (left == Budgets.OVERDRAWN) {
        continue;
      }
      long[] line = table.line(depth + 1, left);
      long bound = -INFINITE;
      for (Reply reply : choices.get(c).replies()) {
        for (int way = 0; way < frontier.size; way++) {
          long after = items.followerBudgets.take(frontier.left[way], reply.use());
          if (after != Budgets.OVERDRAWN) {
            long profit = frontier.profit[way] + reply.profit();
            bound = Math.max(bound, profit + line[table.followerCell(after)]);
          }
        }
        work += 10 + 2L * frontier.size;
      }
      bounds[depth][c] = bound;
    }
    entering = false;
  }

  private void branch() {
    long[] open = bounds[depth];
    int best = -1;
    for (int c = 0; c < open.length; c++) {
      best = open[c] != CLOSED && (best < 0 || open[c] < open[best]) ? c : best;
    }
    work += 10 + open.length;
    if (best >= 0 && open[best] <= target) {
      open[best] = CLOSED;
      descend(best);
    } else {
      passedOver = best < 0 ? passedOver : Math.min(passedOver, open[best]);
      depth--;
    }
  }

  private void descend(int index) {
    Choice choice = items.list.get(depth).choices().get(index);
    chosen[depth] = index;
    leaderLeft[depth + 1] = items.leaderBudgets.take(leaderLeft[depth], choice.use());
    Frontier next = frontiers[depth + 1];
    int held = next.left.length;
    next.extend(frontiers[depth], choice.replies(), items.followerBudgets);
    frontierBytes += Frontier.BYTES * (next.left.length - held);
    work += 20 + 3L * frontiers[depth].size * choice.replies().size();
    depth++;
    entering = true;
  }

  /** Reads the leader's choices and the follower's best replies off the stack. */
  private Verdict verdict() {
    Frontier last = frontiers[count];
    int way = -1;
    for (int k = 0; k < last.size; k++) {
      way = way < 0 || last.profit[k] > last.profit[way] ? k : way;
    }
    long profit = way < 0 ? duel.followerStuck : last.profit[way];
    for (int index = count - 1; index >= 0; index--) {
      Item item = items.list.get(index);
      Choice choice = item.choices().get(chosen[index]);
      Items.write(item.leaderColumns(), choice.values(), position);
      if (way >= 0) {
        Reply reply = choice.replies().get(frontiers[index + 1].reply[way]);
        Items.write(item.followerColumns(), reply.values(), position);
        way = frontiers[index + 1].parent[way];
      }
    }
    long[] move = Arrays.copyOfRange(position, duel.game.start(level), duel.game.start(level + 1));
    return duel.verdict(profit, target, move);
  }

  @Override
  public boolean hasGivenUp() {
    return frontierBytes > memory / 4;
  }
}
