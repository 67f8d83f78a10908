package org.orthant.internal.qlp.robust;

import java.util.ArrayList;
import java.util.List;
import org.orthant.model.Expression;
import org.orthant.model.Model;
import org.orthant.model.ModelBuilder;
import org.orthant.model.Variable;

/** Games whose values are in print, or can be found by hand. */
final class PublishedGames {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private PublishedGames() {}

  /**
   * The example of Zeng and Zhao, "Solving two-stage robust optimization problems using a
   * column-and-constraint generation method".
   */
  static Model location(boolean binarySurges) {
    int[] opening = {400, 414, 326};
    int[] building = {18, 25, 20};
    int[][] shipping = {{22, 33, 24}, {33, 23, 30}, {20, 25, 27}};
    int[] demands = {206, 274, 220};
    ModelBuilder plan = new ModelBuilder("location");
    List<Expression> costs = new ArrayList<>();
    List<Expression> spare = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      Variable open = plan.binary("open" + i);
      Variable size = plan.variable("size" + i, 0, INFINITY);
      plan.require("site" + i, size.atMost(open.times(800)));
      costs.add(open.times(opening[i]).plus(size.times(building[i])));
      spare.add(size);
    }
    List<Variable> surges = new ArrayList<>();
    for (int j = 0; j < 3; j++) {
      surges.add(
          binarySurges
              ? plan.adversary().binary("surge" + j)
              : plan.adversary().variable("surge" + j, 0, 1));
    }
    plan.adversary().require("budget", Expression.sum(surges).atMost(1.8));
    plan.adversary().require("region", surges.get(0).plus(surges.get(1)).atMost(1.2));
    for (int j = 0; j < 3; j++) {
      List<Variable> received = new ArrayList<>();
      for (int i = 0; i < 3; i++) {
        received.add(plan.variable("ship" + i + j, 0, INFINITY));
        spare.set(i, spare.get(i).minus(received.get(i)));
        costs.add(received.get(i).times(shipping[i][j]));
      }
      plan.require(
          "serve" + j, Expression.sum(received).atLeast(surges.get(j).times(40).plus(demands[j])));
    }
    for (int i = 0; i < 3; i++) {
      plan.require("supply" + i, spare.get(i).atLeast(0));
    }
    return plan.minimize(Expression.sum(costs)).build();
  }

  /** The 150 stocks of Bertsimas and Sim, "The price of robustness", with a budget of 5. */
  static Model portfolio() {
    int count = 150;
    ModelBuilder plan = new ModelBuilder("portfolio");
    List<Variable> shares = new ArrayList<>();
    for (int i = 1; i <= count; i++) {
      shares.add(plan.variable("share" + i, 0, INFINITY));
    }
    plan.require("wealth", Expression.sum(shares).equalTo(1));
    List<Variable> falls = new ArrayList<>();
    List<Expression> returns = new ArrayList<>();
    for (int i = 1; i <= count; i++) {
      Variable fall = plan.adversary().variable("fall" + i, 0, 1);
      double deviation = 0.05 / 450 * Math.sqrt(2.0 * i * count * (count + 1));
      falls.add(fall);
      returns.add(fall.times(-deviation).plus(1.15 + i * 0.05 / count).times(shares.get(i - 1)));
    }
    plan.adversary().require("budget", Expression.sum(falls).atMost(5));
    return plan.maximize(Expression.sum(returns)).build();
  }

  /**
   * We pay for the first share, and four times for the error in guessing the second. A first share
   * of one half keeps the second's whole range open, and that is no vertex's history alone.
   */
  static Model halfBudget() {
    ModelBuilder plan = new ModelBuilder("half");
    Variable first = plan.adversary().variable("first", 0, 1);
    Variable supply = plan.variable("supply", 0, INFINITY);
    Variable guess = plan.variable("guess", 0, 1);
    Variable second = plan.adversary().variable("second", 0, 1);
    Variable error = plan.variable("error", 0, INFINITY);
    plan.adversary().require("budget", first.plus(second).atMost(1.5));
    plan.require("serve", supply.atLeast(first));
    plan.require("above", error.atLeast(second.minus(guess)));
    plan.require("below", error.atLeast(guess.minus(second)));
    return plan.minimize(supply.plus(error.times(4))).build();
  }
}
