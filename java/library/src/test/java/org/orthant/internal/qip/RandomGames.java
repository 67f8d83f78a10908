package org.orthant.internal.qip;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.RowsBuilder;
import org.orthant.model.Sense;
import org.orthant.number.Rational;

/**
 * Seeded games small enough for {@link Enumeration}. They have either sense, constants, halves as
 * coefficients, negative bounds, either player first or last, and no uncertainty set, a polyhedral
 * one or a decision-dependent one. Universal rows name integers only. All three outcomes are
 * common. Half of the games have some {@link OddRows}.
 */
public final class RandomGames {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final long seed;
  private final SplittableRandom random;
  private final IndexedBuilder builder;
  private final List<Column> columns = new ArrayList<>();

  private int integers;

  private record Column(int lower, int upper, boolean universal) {}

  private RandomGames(long seed) {
    this.seed = seed;
    random = new SplittableRandom(seed);
    builder = new IndexedBuilder("seed" + seed);
  }

  /** Returns a game of 2 to 8 binary columns. */
  public static Model binary(long seed) {
    return binary(seed, 8);
  }

  /** Returns a game of 2 to {@code mostColumns} binary columns. */
  public static Model binary(long seed, int mostColumns) {
    return new RandomGames(seed).addIntegers(mostColumns, false).finish();
  }

  /** Returns a game of 2 to 6 integer columns, each with up to five values. */
  public static Model integer(long seed) {
    return new RandomGames(seed).addIntegers(6, true).finish();
  }

  /** Returns a game of 2 to 5 integer columns and then one or two bounded continuous ones. */
  public static Model mixed(long seed) {
    return new RandomGames(seed).addIntegers(5, true).addContinuous().finish();
  }

  /** Returns a game of 2 to 6 binary columns and then one or two bounded continuous ones. */
  public static Model mixedBinary(long seed) {
    return new RandomGames(seed).addIntegers(6, false).addContinuous().finish();
  }

  /** Returns a game of each of the kinds above in turn. */
  public static Model any(long seed) {
    return switch (Math.floorMod(seed, 5)) {
      case 0 -> binary(seed);
      case 1 -> mixed(seed);
      case 2 -> mixedBinary(seed);
      default -> integer(seed);
    };
  }

  private RandomGames addIntegers(int most, boolean general) {
    int count = Math.max(random.nextInt(2, most + 1), random.nextInt(2, most + 1));
    integers = count;
    boolean universal = random.nextInt(3) == 0;
    for (int j = 0; j < count; j++) {
      boolean wide = general && random.nextBoolean();
      int lower = wide ? random.nextInt(-3, 3) : 0;
      builder.setInteger(addColumn(lower, lower + (wide ? random.nextInt(5) : 1), universal));
      universal ^= random.nextInt(5) < 3;
    }
    return this;
  }

  private RandomGames addContinuous() {
    for (int k = random.nextInt(1, 3); k > 0; k--) {
      int lower = random.nextInt(-3, 2);
      addColumn(lower, lower + random.nextInt(1, 7), false);
    }
    return this;
  }

  private int addColumn(int lower, int upper, boolean universal) {
    int column = builder.addColumn((universal ? "u" : "x") + columns.size(), lower, upper);
    if (universal) {
      builder.setUniversal(column);
    }
    columns.add(new Column(lower, upper, universal));
    return column;
  }

  private Model finish() {
    builder.setQuantified();
    builder.setSense(random.nextBoolean() ? Sense.MINIMIZE : Sense.MAXIMIZE);
    if (random.nextInt(8) > 0) {
      builder.setConstant(Rational.of(random.nextBoolean() ? 0 : random.nextInt(-9, 10)));
      for (int j = 0; j < columns.size(); j++) {
        builder.setCost(j, random.nextInt(5) == 0 ? 0 : coefficient());
      }
    }
    for (int i = random.nextInt(1, 2 + columns.size() / 2); i > 0; i--) {
      addRow(builder.rows(), "e", j -> true, 3);
    }
    int uncertainty = random.nextInt(4);
    for (int i = uncertainty == 0 ? 0 : random.nextInt(1, 4); i > 0; i--) {
      addRow(
          builder.universalRows(),
          "a",
          j -> j < integers && (uncertainty > 1 || columns.get(j).universal()),
          2);
    }
    return OddRows.addTo(builder.build(), seed);
  }

  /** Adds a row that is tight at the loosest of some random points, so that it seldom kills. */
  private void addRow(RowsBuilder rows, String prefix, IntPredicate allowed, int points) {
    int row = rows.add(prefix + rows.count(), -INFINITY, INFINITY);
    double[] activities = new double[points];
    for (int j = 0; j < columns.size(); j++) {
      if (allowed.test(j) && random.nextInt(columns.size() + 1) < 3) {
        double coefficient = coefficient();
        rows.addEntry(row, j, coefficient);
        Column column = columns.get(j);
        for (int p = 0; p < points; p++) {
          activities[p] += coefficient * random.nextInt(column.lower(), column.upper() + 1);
        }
      }
    }
    double low = activities[0];
    double high = activities[0];
    for (double activity : activities) {
      low = Math.min(low, activity);
      high = Math.max(high, activity);
    }
    double tighter = random.nextInt(12) == 0 ? 1 : 0;
    int shape = random.nextInt(12);
    if (shape < 5) {
      rows.setUpper(row, high - tighter);
    } else if (shape < 10) {
      rows.setLower(row, low + tighter);
    } else {
      rows.setLower(row, shape == 10 ? low : high);
      rows.setUpper(row, high);
    }
  }

  private double coefficient() {
    double size = random.nextBoolean() ? 1 : random.nextInt(1, 6);
    return (random.nextBoolean() ? size : -size) / (random.nextInt(8) == 0 ? 2 : 1);
  }
}
