package org.orthant.internal.qlp.robust;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.orthant.model.Expression;
import org.orthant.model.Model;
import org.orthant.model.ModelBuilder;
import org.orthant.model.Variable;
import org.orthant.number.Rational;

/** Draws small robust games, among them lost and unbounded ones. */
public final class RandomRobustGames {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final SplittableRandom random;
  private final ModelBuilder game;
  private final boolean harsh;
  private final List<Variable> ours = new ArrayList<>();
  private final List<Variable> theirs = new ArrayList<>();
  private final List<Expression> shares = new ArrayList<>();
  private final List<Expression> products = new ArrayList<>();
  private Expression cost = Expression.of(0);
  private int names;

  private RandomRobustGames(long seed, boolean harsh) {
    random = new SplittableRandom(seed);
    game = new ModelBuilder("seed" + seed);
    this.harsh = harsh;
  }

  /** Draws a game of at most two stages. A harsh one has penalties up to 1e9 and loose bounds. */
  public static Model twoStages(long seed, boolean harsh, int width) {
    RandomRobustGames draw = new RandomRobustGames(seed, harsh);
    draw.move(draw.random.nextInt(4), true);
    draw.reply(draw.random.nextInt(2, width + 1), true);
    draw.restrict(draw.shares);
    boolean recourse = draw.random.nextInt(5) > 0;
    draw.move(recourse ? draw.random.nextInt(1, width + 1) : 0, false);
    draw.rows(draw.random.nextInt(1, width + 2), recourse);
    return draw.build();
  }

  /** Draws a game with two universal blocks, which are tied by a budget or have a set each. */
  static Model threeStages(long seed, boolean tied) {
    RandomRobustGames draw = new RandomRobustGames(seed, false);
    draw.move(draw.random.nextInt(3), true);
    for (int stage = 0; stage < 2; stage++) {
      int known = draw.shares.size();
      draw.reply(tied ? 1 : 2, !tied);
      if (!tied) {
        draw.restrict(draw.shares.subList(known, draw.shares.size()));
      }
      draw.move(draw.random.nextInt(1, 3), false);
      draw.rows(2, true);
    }
    if (tied) {
      Expression used =
          draw.shares.get(0).times(draw.random.nextInt(1, 3)).plus(draw.shares.get(1));
      draw.game
          .adversary()
          .require("budget", used.atMost(Rational.of(draw.random.nextInt(2, 8), 4)));
    }
    return draw.build();
  }

  private String name(String prefix) {
    return prefix + names++;
  }

  private void move(int size, boolean first) {
    for (int v = 0; v < size; v++) {
      int shape = random.nextInt(8);
      Variable variable =
          first && shape < 4
              ? game.integer(name("z"), 0, shape == 0 ? 3 : 1)
              : game.variable(
                  name("x"),
                  shape == 7 ? -4 : 0,
                  shape % 2 == 0 ? INFINITY : harsh && shape == 5 ? 1e11 : 9);
      ours.add(variable);
      cost = cost.plus(variable.times(Rational.of(random.nextInt(-3, 20), 3)));
    }
  }

  private void reply(int size, boolean mayBeInteger) {
    boolean integers = mayBeInteger && random.nextInt(4) == 0;
    for (int v = 0; v < size; v++) {
      int lower = random.nextInt(3) == 0 ? random.nextInt(-2, 3) : 0;
      int width = random.nextInt(4) == 0 ? 2 : 1;
      Variable variable =
          integers && random.nextInt(4) > 0
              ? game.adversary().integer(name("w"), lower, lower + width)
              : game.adversary().variable(name("u"), lower, lower + width);
      theirs.add(variable);
      shares.add(variable.minus(lower).times(Rational.of(1, width)));
      cost = random.nextInt(4) == 0 ? cost.plus(variable.times(random.nextInt(-5, 6))) : cost;
      if (!ours.isEmpty() && random.nextInt(4) == 0) {
        products.add(variable.times(pick(ours)));
        cost = cost.plus(pick(products).times(random.nextInt(-1, 3)));
      }
    }
  }

  private void restrict(List<Expression> among) {
    int shape = random.nextInt(7);
    Rational budget = Rational.of(random.nextInt(1, 2 * among.size()), shape == 0 ? 3 : 2);
    switch (shape) {
      case 0, 1 -> game.adversary().require(name("b"), Expression.sum(among).atMost(budget));
      case 2 ->
          game.adversary()
              .require(
                  name("b"),
                  Expression.sum(among)
                      .between(budget.subtract(Rational.of(random.nextInt(3), 2)), budget));
      case 3 -> {
        game.adversary().require(name("b"), Expression.sum(among).atMost(budget.ceiling()));
        game.adversary().require(name("b"), Expression.sum(among.subList(0, 2)).atMost(1));
      }
      default -> {
        for (int r = shape - 3; r > 0; r--) {
          Expression sum =
              Expression.sum(
                  among.stream().map(share -> share.times(random.nextInt(-2, 6))).toList());
          game.adversary().require(name("f"), sum.atMost(Rational.of(random.nextInt(-1, 16), 3)));
        }
      }
    }
  }

  private void rows(int count, boolean maySoften) {
    for (int r = 0; r < count; r++) {
      Expression sum = Expression.of(0);
      for (Variable variable : ours) {
        sum = random.nextBoolean() ? sum.plus(variable.times(random.nextInt(-2, 5))) : sum;
      }
      for (Variable variable : theirs) {
        sum =
            random.nextBoolean()
                ? sum.plus(variable.times(Rational.of(random.nextInt(-9, 5), 2)))
                : sum;
      }
      if (!products.isEmpty() && random.nextBoolean()) {
        sum = sum.plus(pick(products).times(Rational.of(random.nextInt(-3, 3), 2)));
      }
      int shape = random.nextInt(8);
      for (int sign = 1;
          maySoften && sign >= (shape < 2 ? -1 : 1) && random.nextInt(5) > 0;
          sign -= 2) {
        Variable slack = game.variable(name("s"), 0, INFINITY);
        sum = sum.plus(slack.times(sign));
        cost =
            cost.plus(
                slack.times(harsh ? Math.pow(10, random.nextInt(6, 10)) : random.nextInt(5, 40)));
      }
      int side = random.nextInt(maySoften ? -3 : -12, 4);
      game.require(
          name("r"), sum.between(side, shape == 0 ? side : shape == 1 ? side + 9 : INFINITY));
    }
  }

  private <T> T pick(List<T> some) {
    return some.get(random.nextInt(some.size()));
  }

  private Model build() {
    Expression total = cost.plus(random.nextInt(3));
    return (random.nextInt(3) == 0 ? game.maximize(total.times(-1)) : game.minimize(total)).build();
  }
}
