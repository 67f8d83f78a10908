package org.orthant.internal.generate;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.orthant.model.Expression;
import org.orthant.model.Model;
import org.orthant.model.ModelBuilder;
import org.orthant.model.Variable;
import org.orthant.run.InputException;

/**
 * Makes the two games that planners write most: an inventory over many stages, and a choice of
 * sites before demand is known. In both, a demand is its least value plus a <em>surge</em> between
 * 0 and 1 times its range, and a budget limits the sum of the surges. Both can always be won.
 */
final class PlanningGames {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final long MOST_COLUMNS = 2_000_000;

  /** Demand rises and falls over this many stages. */
  private static final int SEASON = 12;

  private final ModelBuilder builder;
  private final Random random;
  private final @Nullable Double budget;
  private final List<Expression> costs = new ArrayList<>();

  /** A product's data, and what the stages so far have left of it. */
  private final class Product {
    final int usual = between(40, 100);
    final int price = between(3, 8);
    final int holding = between(1, 2);
    final int delay = between(8, 15);
    final int phase = random.nextInt(SEASON);
    final List<Variable> surges = new ArrayList<>();
    Expression onHand = Expression.of(0);

    int leastDemand(int stage) {
      int fromPeak = Math.abs((stage + phase) % SEASON - SEASON / 2);
      return usual * (SEASON - fromPeak) / SEASON + random.nextInt(usual / 10);
    }
  }

  private PlanningGames(String name, @Nullable Double budget, long seed) {
    if (budget != null && !(budget >= 0 && budget < Model.INFINITY)) {
      throw new InputException("the budget must be a finite number, and zero or more");
    }
    this.budget = budget;
    builder = new ModelBuilder(name);
    random = Seeds.random(seed);
  }

  /**
   * In each stage we order, demand comes, and what is left is stock or waiting customers.
   *
   * @param shared whether the products compete for one capacity, which makes them one game
   * @param budget what each product's surges may add up to, or null for no limit
   */
  static Model inventory(
      int stages, int products, boolean shared, @Nullable Double budget, long seed) {
    requireSize(stages, products, "stages and products");
    PlanningGames game = new PlanningGames("inventory-" + products + "x" + stages, budget, seed);
    List<Product> all = Stream.generate(() -> game.new Product()).limit(products).toList();
    for (int stage = 1; stage <= stages; stage++) {
      game.addOrders(all, stage, shared);
      game.addDemands(all, stage);
    }
    for (int p = 0; p < products; p++) {
      game.addBudget("budget_" + (p + 1), all.get(p).surges);
    }
    return game.build();
  }

  private void addOrders(List<Product> products, int stage, boolean shared) {
    List<Variable> orders = new ArrayList<>();
    for (Product product : products) {
      Variable order =
          builder.variable(name("order", orders.size(), stage - 1), 0, product.usual * 13 / 10);
      costs.add(order.times(product.price + random.nextInt(2)));
      product.onHand = product.onHand.plus(order);
      orders.add(order);
    }
    if (shared) {
      long capacity = products.stream().mapToLong(product -> product.usual).sum() * 12 / 10;
      builder.require("capacity_" + stage, Expression.sum(orders).atMost(capacity));
    }
  }

  private void addDemands(List<Product> products, int stage) {
    for (int p = 0; p < products.size(); p++) {
      products.get(p).surges.add(builder.adversary().variable(name("surge", p, stage - 1), 0, 1));
    }
    for (int p = 0; p < products.size(); p++) {
      Product product = products.get(p);
      Variable stock = builder.variable(name("stock", p, stage - 1), 0, INFINITY);
      Variable waiting = builder.variable(name("waiting", p, stage - 1), 0, INFINITY);
      Expression surge = product.surges.get(stage - 1).times(product.usual * 2 / 5);
      builder.require(
          name("balance", p, stage - 1),
          product
              .onHand
              .minus(surge)
              .minus(stock)
              .plus(waiting)
              .equalTo(product.leastDemand(stage)));
      product.onHand = stock.minus(waiting);
      costs.add(stock.times(product.holding));
      costs.add(waiting.times(product.delay));
    }
  }

  /**
   * We open sites and size them, demand comes, and we ship. The model is the one in Zeng and Zhao,
   * "Solving two-stage robust optimization problems using a column-and-constraint generation
   * method", with random places in the unit square.
   *
   * @param budget what all surges may add up to, or null for no limit
   */
  static Model location(int sites, int customers, @Nullable Double budget, long seed) {
    requireSize(sites, customers, "sites and customers");
    PlanningGames game = new PlanningGames("location-" + sites + "x" + customers, budget, seed);
    int[] demands = IntStream.range(0, customers).map(j -> game.between(50, 300)).toArray();
    long total = IntStream.of(demands).asLongStream().sum();
    game.addShipments(game.addSites(sites, 4 * total / sites + 1), demands);
    return game.build();
  }

  private List<Variable> addSites(int sites, long largest) {
    List<Variable> capacities = new ArrayList<>();
    for (int i = 1; i <= sites; i++) {
      Variable open = builder.binary("open_" + i);
      Variable capacity = builder.variable("capacity_" + i, 0, largest);
      builder.require("size_" + i, capacity.atMost(open.times(largest)));
      costs.add(open.times(largest * between(3, 8)));
      costs.add(capacity.times(between(10, 20)));
      capacities.add(capacity);
    }
    return capacities;
  }

  private void addShipments(List<Variable> capacities, int[] demands) {
    List<Variable> surges = new ArrayList<>();
    List<List<Variable>> received = new ArrayList<>();
    List<double[]> places = new ArrayList<>();
    for (int j = 0; j < demands.length; j++) {
      surges.add(builder.adversary().variable("surge_" + (j + 1), 0, 1));
      received.add(new ArrayList<>());
      places.add(place());
    }
    for (int i = 0; i < capacities.size(); i++) {
      double[] site = place();
      List<Variable> sent = new ArrayList<>();
      for (int j = 0; j < demands.length; j++) {
        Variable ship = builder.variable(name("ship", i, j), 0, INFINITY);
        double distance = StrictMath.hypot(site[0] - places.get(j)[0], site[1] - places.get(j)[1]);
        costs.add(ship.times(1 + Math.round(50 * distance)));
        sent.add(ship);
        received.get(j).add(ship);
      }
      builder.require("supply_" + (i + 1), Expression.sum(sent).atMost(capacities.get(i)));
    }
    for (int j = 0; j < demands.length; j++) {
      Expression surge = surges.get(j).times(demands[j] * between(10, 50) / 100);
      builder.require(
          "demand_" + (j + 1), Expression.sum(received.get(j)).minus(surge).atLeast(demands[j]));
    }
    addBudget("budget", surges);
  }

  /** Unlike its draw from a range, this draw of {@link Random} is the same in every Java. */
  private int between(int least, int most) {
    return least + random.nextInt(most - least + 1);
  }

  private double[] place() {
    return new double[] {random.nextDouble(), random.nextDouble()};
  }

  private void addBudget(String name, List<Variable> surges) {
    if (budget != null) {
      builder.adversary().require(name, Expression.sum(surges).atMost(budget));
    }
  }

  private Model build() {
    return builder.minimize(Expression.sum(costs)).build();
  }

  /** Names count from 1. */
  private static String name(String quantity, int first, int second) {
    return quantity + "_" + (first + 1) + "_" + (second + 1);
  }

  private static void requireSize(int first, int second, String what) {
    if (first < 1 || second < 1 || 4L * first * second > MOST_COLUMNS) {
      throw new InputException(
          "the numbers of " + what + " must be at least 1, and their product at most 500,000");
    }
  }
}
