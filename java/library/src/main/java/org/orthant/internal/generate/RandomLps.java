package org.orthant.internal.generate;

import java.math.BigInteger;
import java.util.Random;
import java.util.function.LongSupplier;
import org.orthant.internal.number.Decimal;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.RowsBuilder;
import org.orthant.model.Sense;
import org.orthant.run.InputException;

/**
 * Families of LPs for pivot paths. Each of those made here maximises {@code cx} subject to {@code
 * Ax <= b} and {@code x >= 0}, is bounded, and has a feasible slack basis. Numbers have six
 * decimals, so files are short. The others are the {@link CombinatorialLps}.
 */
public final class RandomLps {
  private static final int SCALE = 6;
  private static final int UNIT = 1_000_000;
  private static final long MOST_ENTRIES = 100_000_000;
  private static final double PACKING_DENSITY = 0.1;

  /** The last side, 5 to this power, is still below {@link Model#INFINITY}. */
  private static final int LARGEST_CUBE = 28;

  private final IndexedBuilder builder;
  private final RowsBuilder rows;

  /** Starts an LP with no entries. The suppliers give millionths. */
  private RandomLps(String name, int m, int n, LongSupplier side, LongSupplier cost) {
    requireSize(m, n);
    builder = new IndexedBuilder(name);
    builder.setSense(Sense.MAXIMIZE);
    rows = builder.rows();
    for (int j = 0; j < n; j++) {
      builder.addColumn("x" + (j + 1), 0, Double.POSITIVE_INFINITY);
      builder.setCost(j, Decimal.nearest(cost.getAsLong(), SCALE));
    }
    for (int i = 0; i < m; i++) {
      rows.add("r" + (i + 1), Double.NEGATIVE_INFINITY, Decimal.nearest(side.getAsLong(), SCALE));
    }
  }

  /** Returns an LP of the family with this command-line name. */
  public static Model of(String kind, int m, int n, long seed) {
    return switch (kind) {
      case "uniform" -> uniform(m, n, seed);
      case "gaussian" -> gaussian(m, n, seed);
      case "packing" -> packing(m, n, seed);
      case "klee-minty" -> kleeMinty(n);
      case "set-cover" -> combinatorial(kind, m, n, seed).setCover(m, n);
      case "auction" -> combinatorial(kind, m, n, seed).auction(m, n);
      case "facility-location" -> combinatorial(kind, m, n, seed).facilityLocation(m, n);
      case "independent-set" -> combinatorial(kind, m, n, seed).independentSet(n);
      case "transport" -> combinatorial(kind, m, n, seed).transport(m, n);
      case "assignment" -> combinatorial(kind, m, n, seed).assignment(m, n);
      default ->
          throw new InputException("there is no kind '" + kind + "'; use " + Families.LP_KINDS);
    };
  }

  private static CombinatorialLps combinatorial(String kind, int m, int n, long seed) {
    requireSize(m, n);
    return new CombinatorialLps(name(kind, m, n, seed), seed);
  }

  private static void requireSize(int m, int n) {
    if (m < 1 || n < 1 || (long) m * n > MOST_ENTRIES) {
      throw new InputException(
          "an LP needs 1 row and 1 column or more, and rows times columns up to " + MOST_ENTRIES);
    }
  }

  /**
   * All numbers are uniform in (0, 1000), as in "On the optimal pivot path of simplex method for
   * linear programming based on reinforcement learning".
   */
  public static Model uniform(int m, int n, long seed) {
    Random random = Seeds.random(seed);
    LongSupplier draw = () -> 1L + random.nextInt(1000 * UNIT - 1);
    RandomLps lp = new RandomLps(name("uniform", m, n, seed), m, n, draw, draw);
    for (int i = 0; i < m; i++) {
      lp.fill(i, draw);
    }
    return lp.builder.build();
  }

  /** A and c are standard normal and b is 1. The last row, a mean of all columns, bounds the LP. */
  public static Model gaussian(int m, int n, long seed) {
    Random random = Seeds.random(seed);
    LongSupplier draw = () -> Math.round(random.nextGaussian() * UNIT);
    RandomLps lp = new RandomLps(name("gaussian", m, n, seed), m, n, () -> UNIT, draw);
    for (int i = 0; i < m - 1; i++) {
      lp.fill(i, draw);
    }
    lp.fill(m - 1, () -> UNIT);
    lp.rows.setUpper(m - 1, n);
    return lp.builder.build();
  }

  /** A tenth of A is 1, with a 1 in every column; b is 1 and c is uniform in 1 to 100. */
  public static Model packing(int m, int n, long seed) {
    Random random = Seeds.random(seed);
    LongSupplier cost = () -> (1L + random.nextInt(100)) * UNIT;
    RandomLps lp = new RandomLps(name("packing", m, n, seed), m, n, () -> UNIT, cost);
    for (int j = 0; j < n; j++) {
      int certain = random.nextInt(m);
      for (int i = 0; i < m; i++) {
        if (random.nextDouble() < PACKING_DENSITY || i == certain) {
          lp.rows.addEntry(i, j, 1.0);
        }
      }
    }
    return lp.builder.build();
  }

  /**
   * The cube whose every corner Dantzig's rule visits, although one pivot reaches the optimum of
   * {@code 5^n} (Klee and Minty, "How Good Is the Simplex Algorithm?").
   */
  public static Model kleeMinty(int n) {
    if (n < 1 || n > LARGEST_CUBE) {
      throw new InputException("a Klee-Minty cube has from 1 to " + LARGEST_CUBE + " dimensions");
    }
    RandomLps lp = new RandomLps("klee-minty-" + n, n, n, () -> 0, () -> 0);
    for (int i = 0; i < n; i++) {
      lp.builder.setCost(i, 1L << (n - 1 - i));
      lp.rows.setUpper(i, BigInteger.valueOf(5).pow(i + 1));
      for (int j = 0; j <= i; j++) {
        lp.rows.addEntry(i, j, j == i ? 1.0 : Math.scalb(2.0, i - j));
      }
    }
    return lp.builder.build();
  }

  private void fill(int row, LongSupplier entry) {
    for (int j = 0; j < builder.columnCount(); j++) {
      rows.addEntry(row, j, Decimal.nearest(entry.getAsLong(), SCALE));
    }
  }

  private static String name(String family, int m, int n, long seed) {
    return family + "-" + m + "x" + n + "-" + seed;
  }
}
