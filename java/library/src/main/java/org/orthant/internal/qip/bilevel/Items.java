package org.orthant.internal.qip.bilevel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.orthant.internal.polyhedra.Partition;
import org.orthant.internal.qip.form.Budgets;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;
import org.orthant.internal.qip.tuning.QipTuning;

/**
 * A {@link Duel} that falls into small items, which compete only for a few {@link Budgets}. An item
 * is a group of columns that the leader's influence on the follower's rows ties together. On each
 * item the leader has a few choices, and each of them leaves the follower a few replies.
 */
public final class Items {
  final Duel duel;
  final Budgets leaderBudgets;
  final Budgets followerBudgets;

  /** The items, with those first that earn the follower the most for what they use. */
  final List<Item> list = new ArrayList<>();

  record Item(int[] leaderColumns, int[] followerColumns, List<Choice> choices, double yield) {}

  /** The values of the leader's columns of an item, and their packed use of the budgets. */
  record Choice(long[] values, long use, List<Reply> replies) {}

  /** The same for the follower, with the profit of the whole item. */
  record Reply(long[] values, long use, long profit) {}

  private Items(Duel duel, Budgets leaderBudgets, Budgets followerBudgets) {
    this.duel = duel;
    this.leaderBudgets = leaderBudgets;
    this.followerBudgets = followerBudgets;
  }

  /** The columns of an item, and the rows that lie within it. */
  private static final class Group {
    final List<Integer> columns = new ArrayList<>();
    final List<IntegerRow> leaderRows = new ArrayList<>();
    final List<IntegerRow> followerRows = new ArrayList<>();
    double settings = 1;
  }

  /** Returns the items of a duel, unless one is too large or there are too many budgets. */
  public static Optional<Items> of(Duel duel) {
    IntegerGame game = duel.game;
    Partition linked = Partition.ofFirst(game.size());
    for (IntegerRow row : duel.followerRows) {
      for (int k = 1; k < row.size() && row.columns()[0] < duel.split; k++) {
        linked.join(row.columns()[0], row.columns()[k]);
      }
    }
    Map<Integer, Group> byRoot = new TreeMap<>();
    Group[] groups = new Group[game.size()];
    for (int j = 0; j < groups.length; j++) {
      groups[j] = byRoot.computeIfAbsent(linked.leaderOf(j), root -> new Group());
      groups[j].columns.add(j);
      groups[j].settings *= (double) (game.upper(j) - game.lower(j) + 1);
      if (groups[j].settings > QipTuning.ITEM_SETTINGS) {
        return Optional.empty();
      }
    }
    List<IntegerRow> leaderRows = new ArrayList<>();
    List<IntegerRow> followerRows = new ArrayList<>();
    for (IntegerRow row : duel.leaderRows) {
      (isLocal(row, linked) ? groups[row.columns()[0]].leaderRows : leaderRows).add(row);
    }
    for (IntegerRow row : duel.followerRows) {
      (isLocal(row, linked) ? groups[row.columns()[0]].followerRows : followerRows).add(row);
    }
    if (leaderRows.size() + followerRows.size() > QipTuning.MOST_BUDGETS) {
      return Optional.empty();
    }
    Items items = new Items(duel, new Budgets(game, leaderRows), new Budgets(game, followerRows));
    if (!items.leaderBudgets.fit() || !items.followerBudgets.fit()) {
      return Optional.empty();
    }
    long[] play = new long[game.size()];
    byRoot.values().forEach(group -> items.list.add(items.itemOf(group, play)));
    items.list.sort(Comparator.comparingDouble(item -> -item.yield));
    return Optional.of(items);
  }

  private static boolean isLocal(IntegerRow row, Partition linked) {
    return Arrays.stream(row.columns()).map(linked::leaderOf).distinct().count() == 1;
  }

  private Item itemOf(Group group, long[] play) {
    int[] leader = group.columns.stream().filter(j -> j < duel.split).mapToInt(j -> j).toArray();
    int[] follower = group.columns.stream().filter(j -> j >= duel.split).mapToInt(j -> j).toArray();
    List<Choice> choices = new ArrayList<>();
    for (long[] values : settings(leader)) {
      long use = useIfLegal(leader, values, group.leaderRows, leaderBudgets, play);
      if (use == Budgets.OVERDRAWN) {
        continue;
      }
      List<Reply> replies = new ArrayList<>();
      for (long[] reply : settings(follower)) {
        long replyUse = useIfLegal(follower, reply, group.followerRows, followerBudgets, play);
        if (replyUse != Budgets.OVERDRAWN) {
          long profit = group.columns.stream().mapToLong(j -> duel.profit[j] * play[j]).sum();
          replies.add(new Reply(reply, replyUse, profit));
        }
      }
      choices.add(new Choice(values, use, replies));
    }
    return new Item(leader, follower, choices, yieldOf(choices));
  }

  private static long useIfLegal(
      int[] columns, long[] values, List<IntegerRow> rows, Budgets budgets, long[] play) {
    write(columns, values, play);
    return rows.stream().allMatch(row -> row.holdsAt(play))
        ? budgets.useOf(columns, play)
        : Budgets.OVERDRAWN;
  }

  static void write(int[] columns, long[] values, long[] play) {
    for (int k = 0; k < columns.length; k++) {
      play[columns[k]] = values[k];
    }
  }

  private List<long[]> settings(int[] columns) {
    List<long[]> settings = List.of(new long[columns.length]);
    for (int k = 0; k < columns.length; k++) {
      List<long[]> longer = new ArrayList<>();
      for (long[] setting : settings) {
        for (long value = duel.game.lower(columns[k]);
            value <= duel.game.upper(columns[k]);
            value++) {
          setting[k] = value;
          longer.add(setting.clone());
        }
      }
      settings = longer;
    }
    return settings;
  }

  /** Returns the best ratio of a reply's gain over the poorest one to its share of the budgets. */
  private double yieldOf(List<Choice> choices) {
    double best = 0;
    for (Choice choice : choices) {
      long poorest = choice.replies.stream().mapToLong(Reply::profit).min().orElse(0);
      for (Reply reply : choice.replies) {
        double share = Double.MIN_NORMAL;
        for (int r = 0; r < followerBudgets.amounts.length; r++) {
          share += followerBudgets.amount(reply.use, r) / (followerBudgets.amounts[r] + 1.0);
        }
        best = Math.max(best, (reply.profit - poorest) / share);
      }
    }
    return best;
  }
}
