package org.orthant.internal.qip;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.RowsBuilder;
import org.orthant.model.Sense;

/**
 * Seeded games with a cost, small enough for {@link Enumeration}, in the shapes that the engines
 * for such games exploit. About half of them get a flaw: one more term or row that makes the
 * shortcut for that shape wrong.
 */
final class CostGames {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final long seed;
  private final SplittableRandom random;
  private final IndexedBuilder builder;
  private int rowCount;

  private CostGames(long seed) {
    this.seed = seed;
    random = new SplittableRandom(seed);
    builder = new IndexedBuilder("seed" + seed);
    builder.setQuantified();
  }

  /**
   * Returns a game in which items are bought over some rounds, at prices that a one-hot block of
   * the adversary's picks. Each round's bill is a variable of the last block, behind big-M rows,
   * and the first item has a set-up cost.
   */
  static Model rounds(long seed) {
    return new CostGames(seed).rounds();
  }

  /** Returns a game in which a leader blocks items and a follower packs the rest. */
  static Model interdiction(long seed, int items) {
    return new CostGames(seed).interdiction(items);
  }

  /** Returns a game in which guards are placed before and after an attack that spreads. */
  static Model cascade(long seed, int nodes) {
    return new CostGames(seed).cascade(nodes);
  }

  /**
   * Returns a game in which goods are bought over three rounds from limited stocks, at prices and
   * supplies that the adversary picks. The bounds of a bill often bind, which is a flaw.
   */
  static Model stocks(long seed, int goods) {
    return new CostGames(seed).stocks(goods);
  }

  private Model stocks(int goods) {
    int sign = random.nextBoolean() ? 1 : -1;
    builder.setSense(sign > 0 ? Sense.MINIMIZE : Sense.MAXIMIZE);
    RowsBuilder rows = builder.rows();
    int demand = row(rows, random.nextInt(goods + 1), random.nextBoolean() ? goods + 1 : INFINITY);
    int[] stock = new int[goods];
    Arrays.setAll(stock, i -> row(rows, random.nextInt(4) == 0 ? 1 : -INFINITY, 1 + i % 2));
    int[][] picks = new int[3][];
    int[][] bought = new int[3][goods];
    for (int t = 0; t < 3; t++) {
      picks[t] = binaries(t == 0 ? 0 : 2, true);
      for (int i = 0; i < goods; i++) {
        bought[t][i] = column(0, goods > 2 && random.nextInt(4) == 0 ? 2 : 1, false);
        builder.setCost(bought[t][i], sign * random.nextInt(-1, t == 0 ? 5 : 2));
        rows.addEntry(stock[i], bought[t][i], random.nextInt(40) == 0 ? -1 : 1);
        rows.addEntry(demand, bought[t][i], random.nextInt(4) == 0 ? 2 : 1);
      }
    }
    for (int t = 1; t < 3; t++) {
      addBill(picks[t], bought[t], sign);
    }
    return OddRows.addTo(builder.build(), seed);
  }

  /** Adds a bill for goods at the prices of a one-hot pick, which may also ban the first good. */
  private void addBill(int[] picks, int[] goods, int sign) {
    RowsBuilder rows = builder.rows();
    int direction = random.nextBoolean() ? 1 : -1;
    int most = (random.nextInt(8) == 0 ? 1 : 2) * goods.length * (goods.length > 2 ? 2 : 1);
    int bill = column(Math.min(0, direction * most), Math.max(0, direction * most), false);
    builder.setCost(bill, sign * direction * (random.nextInt(4) == 0 ? 1_000_000_000 : 2));
    int oneHot = row(builder.universalRows(), random.nextInt(2), 1);
    for (int pick : picks) {
      builder.universalRows().addEntry(oneHot, pick, 1);
      builder.setCost(pick, random.nextInt(-1, 2));
      int price = row(rows, -INFINITY, 1e9);
      rows.addEntry(price, pick, 1e9);
      rows.addEntry(price, bill, -direction);
      for (int good : goods) {
        rows.addEntry(price, good, random.nextInt(30) == 0 ? -1 : random.nextInt(3));
      }
    }
    if (random.nextInt(3) == 0) {
      addPair(rows, -INFINITY, 1, picks[0], goods[0], 1);
    }
  }

  private Model cascade(int nodes) {
    builder.setSense(Sense.MAXIMIZE);
    int[] early = binaries(nodes, false);
    int[] attacked = binaries(nodes, true);
    int[] late = binaries(nodes, false);
    int[] saved = binaries(nodes, false);
    RowsBuilder rows = builder.rows();
    int earlyBudget = row(rows, -INFINITY, 1);
    int attackBudget = row(builder.universalRows(), -INFINITY, random.nextInt(1, 3));
    int lateBudget = row(rows, -INFINITY, random.nextInt(1, nodes));
    boolean barsAttacks = random.nextBoolean();
    for (int v = 0; v < nodes; v++) {
      builder.setCost(saved[v], random.nextInt(9) == 0 ? 1_000_000_000 : random.nextInt(4));
      rows.addEntry(earlyBudget, early[v], 1);
      builder.universalRows().addEntry(attackBudget, attacked[v], 1);
      rows.addEntry(lateBudget, late[v], random.nextInt(4) == 0 ? 2 : 1);
      int hit = row(rows, -INFINITY, 1);
      rows.addEntry(hit, saved[v], 1);
      rows.addEntry(hit, attacked[v], 1);
      if (barsAttacks) {
        addPair(builder.universalRows(), -INFINITY, 1, early[v], attacked[v], 1);
      } else {
        rows.addEntry(hit, early[v], -1);
      }
      for (int arcs = random.nextInt(1, 4); arcs > 0; arcs--) {
        int spread = row(rows, -INFINITY, 0);
        int from = (v + random.nextInt(1, nodes)) % nodes;
        rows.addEntry(spread, saved[v], random.nextInt(9) == 0 ? 2 : 1);
        rows.addEntry(spread, saved[from], -1);
        rows.addEntry(spread, early[v], -1);
        rows.addEntry(spread, late[v], -1);
        if (random.nextInt(6) == 0) {
          rows.addEntry(spread, late[from], random.nextBoolean() ? 1 : -1);
        }
      }
    }
    switch (random.nextInt(8)) {
      case 0 -> addPair(rows, 1, INFINITY, saved[0], saved[1], 1);
      case 1 -> addPair(rows, -INFINITY, 1, saved[0], saved[1], 1);
      case 2 -> addPair(rows, 1, INFINITY, late[0], late[1], 1);
      case 3 -> addPair(rows, -INFINITY, 1, late[0], saved[1], 1);
      default -> {}
    }
    return OddRows.addTo(builder.build(), seed);
  }

  private Model rounds() {
    int items = 2;
    int rounds = 2;
    int sign = random.nextBoolean() ? 1 : -1;
    long bigM = random.nextBoolean() ? 4 : 1_000_000_000;
    long weight = random.nextInt(4) == 0 ? 1_000_000_000 : 2;
    builder.setSense(sign > 0 ? Sense.MINIMIZE : Sense.MAXIMIZE);
    int[][] bought = new int[rounds + 1][];
    int[][] picks = new int[rounds + 1][];
    for (int t = 0; t <= rounds; t++) {
      picks[t] = binaries(t == 0 ? 0 : 2, true);
      bought[t] = binaries(t == 0 ? 1 : items, false);
    }
    int setUp = column(0, 1, false);
    builder.setCost(setUp, sign * weight);
    builder.setCost(bought[0][0], sign * weight * random.nextInt(3));
    RowsBuilder rows = builder.rows();
    int demand = row(rows, random.nextInt(1, 3), INFINITY);
    int[] once = {row(rows, -INFINITY, 1), row(rows, -INFINITY, 1)};
    int used = row(rows, -INFINITY, 0);
    rows.addEntry(used, setUp, -3);
    for (int t = 0; t <= rounds; t++) {
      for (int i = 0; i < bought[t].length; i++) {
        rows.addEntry(demand, bought[t][i], 1);
        rows.addEntry(once[i], bought[t][i], 1);
      }
      rows.addEntry(used, bought[t][0], t < rounds || random.nextBoolean() ? 1 : -1);
    }
    int budget = random.nextBoolean() ? row(builder.universalRows(), -INFINITY, 1) : -1;
    for (int t = 1; t <= rounds; t++) {
      int bill = column(random.nextInt(-1, 1), 3, false);
      builder.setCost(bill, sign * weight * (random.nextInt(8) == 0 ? -1 : 1));
      int oneHot = row(builder.universalRows(), 1, 1);
      for (int pick : picks[t]) {
        builder.universalRows().addEntry(oneHot, pick, 1);
        int price = row(rows, -INFINITY, (double) bigM);
        rows.addEntry(price, pick, (double) bigM);
        rows.addEntry(price, bill, random.nextInt(5) == 0 ? -2 : -1);
        for (int item : bought[t]) {
          rows.addEntry(price, item, random.nextInt(-1, 4));
        }
        if (t == 1 && random.nextInt(6) == 0) {
          rows.addEntry(price, random.nextBoolean() ? picks[2][0] : bought[2][0], 1);
        }
      }
      if (budget >= 0) {
        builder.universalRows().addEntry(budget, picks[t][0], 1);
      }
    }
    if (budget >= 0 && random.nextBoolean()) {
      builder.universalRows().addEntry(budget, bought[random.nextInt(2)][0], 1);
    }
    return OddRows.addTo(builder.build(), seed);
  }

  private Model interdiction(int items) {
    boolean leaderIsUniversal = random.nextBoolean();
    boolean maximises = random.nextBoolean();
    builder.setSense(maximises ? Sense.MAXIMIZE : Sense.MINIMIZE);
    int sign = maximises == leaderIsUniversal ? 1 : -1;
    RowsBuilder leaderRows = leaderIsUniversal ? builder.universalRows() : builder.rows();
    RowsBuilder followerRows = leaderIsUniversal ? builder.rows() : builder.universalRows();
    int[] blocked = binaries(items, leaderIsUniversal);
    int[] packed = new int[items];
    int scale = random.nextBoolean() ? 10 : 100_000;
    for (int i = 0; i < items; i++) {
      packed[i] = column(0, random.nextInt(6) == 0 ? 2 : 1, !leaderIsUniversal);
      builder.setCost(packed[i], sign * random.nextInt(-1, 20));
      builder.setCost(blocked[i], random.nextInt(6) == 0 ? random.nextInt(-5, 6) : 0);
    }
    addBudget(leaderRows, blocked, scale);
    addBudget(followerRows, packed, scale);
    List<Integer> links = new ArrayList<>();
    for (int i = 0; i < items; i++) {
      int link = row(followerRows, -INFINITY, random.nextInt(8) == 0 ? 2 : 1);
      followerRows.addEntry(link, blocked[i], random.nextInt(8) == 0 ? 2 : 1);
      followerRows.addEntry(link, packed[i], 1);
      links.add(link);
    }
    for (int flaws = random.nextInt(3); flaws > 0; flaws--) {
      int i = random.nextInt(items);
      int other = (i + 1) % items;
      switch (random.nextInt(6)) {
        case 0 -> addBudget(followerRows, packed, scale);
        case 1 -> addBudget(leaderRows, blocked, scale);
        case 2 -> addPair(followerRows, 1, INFINITY, packed[i], packed[other], 1);
        case 3 -> addPair(followerRows, -INFINITY, 0, packed[i], packed[other], -1);
        case 4 -> addPair(leaderRows, 1, INFINITY, blocked[i], blocked[other], 1);
        default -> followerRows.addEntry((int) links.get(i), blocked[other], flaws == 1 ? 1 : -2);
      }
    }
    return OddRows.addTo(builder.build(), seed);
  }

  private void addBudget(RowsBuilder rows, int[] columns, int scale) {
    int budget = row(rows, -INFINITY, random.nextInt(scale * columns.length / 3));
    for (int column : columns) {
      rows.addEntry(budget, column, random.nextInt(-scale / 10, scale));
    }
  }

  private void addPair(
      RowsBuilder rows, double lower, double upper, int first, int second, int factor) {
    int pair = row(rows, lower, upper);
    rows.addEntry(pair, first, 1);
    rows.addEntry(pair, second, factor);
  }

  private int row(RowsBuilder rows, double lower, double upper) {
    return rows.add("r" + rowCount++, lower, upper);
  }

  private int[] binaries(int count, boolean universal) {
    int[] columns = new int[count];
    for (int k = 0; k < count; k++) {
      columns[k] = column(0, 1, universal);
    }
    return columns;
  }

  private int column(int lower, int upper, boolean universal) {
    int column = builder.addColumn("x" + builder.columnCount(), lower, upper);
    builder.setInteger(column);
    if (universal) {
      builder.setUniversal(column);
    }
    return column;
  }
}
