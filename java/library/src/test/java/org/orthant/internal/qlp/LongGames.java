package org.orthant.internal.qlp;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.orthant.model.Expression;
import org.orthant.model.Model;
import org.orthant.model.ModelBuilder;
import org.orthant.model.Variable;

/** Seeded planning games of several stages, with the numbers that planners write. */
final class LongGames {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** What ties the adversary's shares together. */
  enum Adversary {
    BOX,
    WHOLE_BUDGET,
    HALF_BUDGET,
    /** A budget that no lattice of a usable size makes whole. */
    ODD_BUDGET,
    /** A whole budget whose shares only rows bound. One is fixed, and one row can never bind. */
    UNTIDY_BUDGET,
    BINARY_KNAPSACK,
    /** Two shares in each stage, under one row that is not a budget. */
    POLYTOPES
  }

  private final Random random;
  private final ModelBuilder builder;
  private final Adversary adversary;
  private final List<Variable> shares = new ArrayList<>();
  private Expression cost = Expression.of(7);

  private LongGames(long seed, Adversary adversary) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    builder = new ModelBuilder(adversary + " " + seed);
    this.adversary = adversary;
  }

  /**
   * Returns an inventory. Its stock is a variable, or in some games a sum over all earlier periods.
   * A shortage is dear or forbidden, and some games cap the total of all orders.
   *
   * @param yesOrNo whether a binary first move buys extra capacity
   */
  static Model inventory(long seed, int stages, Adversary adversary, boolean yesOrNo) {
    return new LongGames(seed, adversary).inventory(stages, yesOrNo);
  }

  /** Returns independent, well-scaled inventories whose stages interleave. */
  static Model warehouses(int count, int stages) {
    ModelBuilder builder = new ModelBuilder("warehouses");
    Random random = new Random(1);
    Expression[] stocks = new Expression[count];
    List<Expression> costs = new ArrayList<>(List.of(Expression.of(5)));
    for (int t = 0; t < stages; t++) {
      for (int w = 0; w < count; w++) {
        Variable order = builder.variable("order" + w + "_" + t, 0, 60);
        stocks[w] = t == 0 ? order : stocks[w].plus(order);
        costs.add(order.times(3 + random.nextInt(5)));
      }
      for (int w = 0; w < count; w++) {
        int most = 40 + random.nextInt(30);
        stocks[w] = stocks[w].minus(builder.adversary().variable("demand" + w + "_" + t, 20, most));
      }
      for (int w = 0; w < count; w++) {
        Variable held = builder.variable("held" + w + "_" + t, 0, 80);
        Variable lost = builder.variable("lost" + w + "_" + t, 0, INFINITY);
        builder.require("flow" + w + "_" + t, stocks[w].plus(lost).equalTo(held));
        costs.add(held.plus(lost.times(9)));
        stocks[w] = held;
      }
    }
    return builder.minimize(Expression.sum(costs)).build();
  }

  private Model inventory(int stages, boolean yesOrNo) {
    double penalty = pick(12, 40, 1e4, 1e7, 1e9);
    double unit = pick(1, 1, 1e-3, 1e4);
    double loose = pick(INFINITY, 1e9, 1e12);
    boolean sums = random.nextInt(3) == 0;
    boolean strict = random.nextInt(4) == 0;
    Expression extra = Expression.of(0);
    if (yesOrNo) {
      Variable open = builder.binary("open");
      cost = cost.plus(open.times(unit * (5 + random.nextInt(60))));
      extra = open.times(6 * unit);
    }
    Expression stock = Expression.of(unit * random.nextInt(8));
    Expression orders = Expression.of(0);
    for (int t = 0; t < stages; t++) {
      Variable order = builder.variable("order" + t, 0, loose);
      builder.require("plant" + t, order.atMost(extra.plus(unit * (11 + random.nextInt(9)))));
      orders = orders.plus(order);
      cost = cost.plus(order.times(1 + random.nextInt(50) / 10.0));
      stock = stock.plus(order).minus(demand(t).times(unit));
      if (!strict) {
        Variable rushed = builder.variable("rushed" + t, 0, loose);
        cost = cost.plus(rushed.times(penalty));
        stock = stock.plus(rushed);
      }
      double room = random.nextInt(3) == 0 ? unit * (10 + random.nextInt(15)) : loose;
      if (sums) {
        builder.require("stock" + t, stock.between(0, room));
      } else {
        Variable held = builder.variable("held" + t, 0, room);
        builder.require("flow" + t, held.equalTo(stock));
        cost = cost.plus(held.times(pick(0.3, 1, 2, 1e-9)));
        stock = held.times(pick(1, 1, 0.9));
      }
    }
    if (random.nextInt(3) == 0) {
      builder.require("total", orders.atMost(unit * stages * (11 + random.nextInt(6))));
    }
    addBudget();
    return (random.nextBoolean() ? builder.minimize(cost) : builder.maximize(cost.times(-1)))
        .build();
  }

  private Expression demand(int t) {
    Variable share =
        adversary == Adversary.BINARY_KNAPSACK
            ? builder.adversary().binary("share" + t)
            : builder
                .adversary()
                .variable("share" + t, 0, adversary == Adversary.UNTIDY_BUDGET ? INFINITY : 1);
    shares.add(share);
    Expression demand = share.times(2 + random.nextInt(7)).plus(6 + random.nextInt(5));
    if (adversary == Adversary.POLYTOPES) {
      Variable other = builder.adversary().variable("other" + t, 0, 1);
      builder.adversary().require("tie" + t, share.plus(other.times(2)).atMost(2));
      demand = demand.plus(other.times(random.nextInt(9) - 4));
    }
    cost = cost.plus(share.times(random.nextInt(4) == 0 ? -9 : 0));
    return demand;
  }

  private void addBudget() {
    Expression spent = Expression.of(0);
    for (Variable share : shares) {
      spent = spent.plus(share.times(adversary == Adversary.BINARY_KNAPSACK ? pick(2, 3, 5) : 1));
    }
    int whole = 1 + random.nextInt(Math.max(1, shares.size() - 1));
    switch (adversary) {
      case WHOLE_BUDGET ->
          builder
              .adversary()
              .require(
                  "budget", random.nextInt(3) == 0 ? spent.equalTo(whole) : spent.atMost(whole));
      case HALF_BUDGET -> builder.adversary().require("budget", spent.atMost(whole - 0.5));
      case ODD_BUDGET -> builder.adversary().require("budget", spent.atMost(whole - 0.292893));
      case UNTIDY_BUDGET -> {
        ModelBuilder.Adversary rows = builder.adversary();
        shares.forEach(share -> rows.require("cap_" + share.name(), share.atMost(1)));
        rows.require("known", shares.get(random.nextInt(shares.size())).equalTo(0.5));
        rows.require("idle", shares.get(0).plus(shares.get(shares.size() - 1).times(3)).atMost(4));
        rows.require("budget", spent.atMost(whole + 0.5));
      }
      case BINARY_KNAPSACK -> builder.adversary().require("budget", spent.atMost(3 * whole));
      case BOX, POLYTOPES -> {}
    }
  }

  private double pick(double... values) {
    return values[random.nextInt(values.length)];
  }
}
