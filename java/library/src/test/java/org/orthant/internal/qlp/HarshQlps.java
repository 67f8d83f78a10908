package org.orthant.internal.qlp;

import java.util.List;
import java.util.Random;
import org.orthant.model.Columns;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.Sense;

/** Seeded games with the numbers that planners write. Each existential column starts at zero. */
final class HarshQlps {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  enum Kind {
    /** Rows may be missed at a price of up to 1e9. */
    PENALTY,
    /** Some sides and bounds are up to 1e12, in place of infinity. */
    LOOSE,
    /** Costs go down to 1e-9, on columns that range up to 1e9. */
    TINY_COST,
    /** A capacity of up to 1e11 just meets the worst demand, or misses it by one unit. */
    CAPACITY
  }

  private final Random random;
  private final IndexedBuilder builder;
  private final int sign;

  private HarshQlps(String name, long seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    builder = new IndexedBuilder(name + seed);
    builder.setQuantified();
    sign = random.nextBoolean() ? 1 : -1;
    builder.setSense(sign > 0 ? Sense.MINIMIZE : Sense.MAXIMIZE);
  }

  static Model tiny(Kind kind, long seed) {
    HarshQlps draw = new HarshQlps(kind.name(), 4 * seed + kind.ordinal());
    return kind == Kind.CAPACITY ? draw.capacity() : draw.general(kind);
  }

  /** Orders meet uncertain demands, period after period. A shortage costs the penalty. */
  static Model inventory(long seed, int periods, double penalty) {
    return new HarshQlps("inventory", seed).inventory(periods, penalty);
  }

  /** Plays games one after another, and minimises the sum of their costs. */
  static Model chain(String name, List<Model> games) {
    IndexedBuilder builder = new IndexedBuilder(name);
    builder.setQuantified();
    int first = 0;
    for (Model game : games) {
      Columns columns = game.columns();
      for (int j = 0; j < columns.count(); j++) {
        builder.addColumn("v" + (first + j), columns.lower().get(j), columns.upper().get(j));
        builder.setCost(first + j, game.sense().sign() * columns.cost().get(j));
        if (columns.isUniversal(j)) {
          builder.setUniversal(first + j);
        }
      }
      Rows rows = game.rows();
      for (int i = 0; i < rows.count(); i++) {
        int row =
            builder
                .rows()
                .add(rows.name(i) + "_" + first, rows.lower().get(i), rows.upper().get(i));
        for (int k = rows.start(i); k < rows.end(i); k++) {
          builder.rows().addEntry(row, first + rows.column(k), rows.coefficients().get(k));
        }
      }
      first += columns.count();
    }
    return builder.build();
  }

  /** One row holds all items, and half of them are not worth taking. */
  static Model knapsack(int items) {
    HarshQlps draw = new HarshQlps("knapsack", items);
    int row = draw.builder.rows().add("budget", -INFINITY, items);
    for (int k = 0; k < items; k++) {
      int item = draw.column("x" + k, 1, draw.signed(draw.decimal(1, 99, 0)));
      draw.builder.rows().addEntry(row, item, draw.decimal(1, 9, 0));
    }
    draw.builder.rows().addEntry(row, draw.universal("loss", 0, 1), 100.0);
    return draw.builder.build();
  }

  private Model inventory(int periods, double penalty) {
    int capacity = 45 + random.nextInt(30);
    for (int t = 0, stock = -1; t < periods; t++) {
      int row = builder.rows().add("balance" + t, 0, 0);
      if (t > 0) {
        builder.rows().addEntry(row, stock, 1.0);
      }
      builder.rows().addEntry(row, column("order" + t, capacity, decimal(30, 70, -1)), 1.0);
      builder.rows().addEntry(row, universal("demand" + t, 20, 40 + random.nextInt(30)), -1.0);
      stock = column("stock" + t, 80, decimal(1, 20, -1));
      builder.rows().addEntry(row, stock, -1.0);
      builder.rows().addEntry(row, column("short" + t, INFINITY, penalty), 1.0);
    }
    return builder.build();
  }

  private Model general(Kind kind) {
    int rows = 1 + random.nextInt(3);
    for (int i = 0; i < rows; i++) {
      int type = random.nextInt(kind == Kind.PENALTY ? 3 : 7);
      double side = signed(decimal(0, 9, random.nextInt(3) - 1));
      builder
          .rows()
          .add(
              "r" + i,
              type % 2 == 1 ? -INFINITY : type == 0 ? side : -Math.abs(side),
              type == 0 ? side : type % 2 == 1 ? Math.abs(side) : INFINITY);
    }
    int count = 3 + random.nextInt(4);
    for (int k = 0, universals = 0; k < count; k++) {
      int j =
          random.nextInt(3) == 0 && universals++ < 2
              ? universal("u" + k, 0, random.nextInt(9))
              : existential(kind, "x" + k);
      for (int i = 0; i < rows; i++) {
        if (random.nextInt(3) > 0) {
          builder.rows().addEntry(i, j, signed(decimal(1, 9, random.nextInt(4) - 2)));
        }
      }
      for (int i = 0; i < rows && kind == Kind.PENALTY; i++) {
        for (int side = -1; side <= 1; side += 2) {
          if (random.nextInt(k == count - 1 ? 3 : 12) < (k == count - 1 ? 2 : 1)) {
            double penalty = decimal(1, 1, 5 + random.nextInt(5));
            builder
                .rows()
                .addEntry(i, column("p" + k + "_" + i + (side + 1), INFINITY, penalty), side);
          }
        }
      }
      while (kind == Kind.LOOSE && random.nextInt(5) < 2) {
        int row = builder.rows().add("loose" + random.nextLong(1L << 50), -INFINITY, far());
        builder.rows().addEntry(row, j, decimal(1, 9, random.nextInt(3) - 1));
        if (j > 0 && random.nextBoolean()) {
          builder.rows().addEntry(row, j - 1, 1.0);
        }
      }
    }
    return builder.build();
  }

  private int existential(Kind kind, String name) {
    double upper = random.nextInt(4) == 0 ? INFINITY : decimal(1, 9, random.nextInt(3));
    double cost = signed(decimal(0, 9, random.nextInt(4) - 2));
    if (kind == Kind.LOOSE && random.nextInt(4) == 0) {
      upper = far();
    } else if (kind == Kind.TINY_COST && random.nextInt(3) > 0) {
      cost = signed(decimal(1, 9, -5 - random.nextInt(5)));
      upper = random.nextBoolean() ? upper : decimal(1, 9, 4 + random.nextInt(5));
    }
    return column(name, upper, cost);
  }

  private Model capacity() {
    double unit = decimal(1, 1, 3 + random.nextInt(7));
    double[] demands = {unit * (2 + random.nextInt(40)), unit * (2 + random.nextInt(40))};
    double early = unit * (1 + random.nextInt(3)) + random.nextInt(100);
    double late = demands[0] + demands[1] - early + random.nextInt(3) - 1;
    int row = builder.rows().add("demand", 0, random.nextBoolean() ? INFINITY : early + late);
    builder.rows().addEntry(row, column("early", early, decimal(0, 9, -1)), 1.0);
    builder.rows().addEntry(row, universal("first", unit, demands[0]), -1.0);
    if (random.nextBoolean()) {
      builder.rows().addEntry(row, column("between", unit, decimal(0, 9, 0)), 1.0);
      late -= unit;
    }
    builder.rows().addEntry(row, universal("second", 0, demands[1]), -1.0);
    builder.rows().addEntry(row, column("late", Math.max(0, late), decimal(0, 9, 0)), 1.0);
    if (random.nextBoolean()) {
      builder
          .rows()
          .addEntry(row, column("short", INFINITY, decimal(1, 1, 3 + random.nextInt(7))), 1.0);
    }
    return builder.build();
  }

  private int column(String name, double upper, double cost) {
    int j = builder.addColumn(name, 0, upper);
    builder.setCost(j, sign * cost);
    return j;
  }

  private int universal(String name, double lower, double upper) {
    int j = builder.addColumn(name, lower, upper);
    builder.setUniversal(j);
    return j;
  }

  private double far() {
    return decimal(1, 1, 7 + random.nextInt(6));
  }

  private double signed(double size) {
    return random.nextBoolean() ? size : -size;
  }

  /** Returns a whole number from a range, times a power of ten. */
  private double decimal(int least, int most, int exponent) {
    return Double.parseDouble((least + random.nextInt(most - least + 1)) + "e" + exponent);
  }
}
