package org.orthant.internal.generate;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.run.Run;
import org.orthant.model.Condition;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Product;
import org.orthant.model.RowsBuilder;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * The random programs and the XOR programs of Jeong, Sanner and Kumar, with their distributions.
 * Every random number in them is a uniform integer from -10 to 9.
 */
public final class RandomBilinearPrograms {
  private static final int MOST_VARIABLES = 1_000;
  private static final int MOST_DRAWS = 50_000;
  private static final int XOR_ROWS = 15;
  private static final double XOR_DENSITY = 0.3;

  /** Rows are drawn again until some point satisfies each by this much. */
  private static final Rational SLACK = Rational.of(1, 10_000);

  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final IndexedBuilder model;
  private final Random random;
  private final Run run;

  private RandomBilinearPrograms(String name, Run run) {
    this.model = new IndexedBuilder(name);
    this.random = Seeds.random(run.options().seed());
    this.run = run;
  }

  /**
   * Returns a program with each side in the box from 0 to 50.
   *
   * @param planted whether the right-hand sides are set around a random point, which is feasible at
   *     any size, and not drawn
   */
  public static Model random(int nx, int ny, int rows, double density, boolean planted, Run run) {
    requireSizes(nx, ny, rows + 1);
    if (!(density >= 0.001 && density <= 1)) {
      throw new InputException("the density must be from 0.001 to 1");
    }
    RandomBilinearPrograms family =
        new RandomBilinearPrograms("random_%d_%d".formatted(nx, ny), run);
    int[] x = family.costedColumns("x", nx, 0, 50);
    int[] y = family.costedColumns("y", ny, 0, 50);
    family.addProducts(x, y, density);
    family.addRows(x, rows, density, 0, 50, planted);
    family.addRows(y, rows, density, 0, 50, planted);
    return family.model.build();
  }

  /** Returns the program of equation 30, in which logic on three x and on z decides each r. */
  public static Model xor(int n, int ny, Run run) {
    requireSizes(n, ny, XOR_ROWS);
    RandomBilinearPrograms family = new RandomBilinearPrograms("xor_" + n, run);
    int[] y = family.costedColumns("y", ny, -10, 10);
    family.addRows(y, XOR_ROWS, XOR_DENSITY, -10, 10, false);
    int[] r = family.costedColumns("r", n, -20, 20);
    family.addProducts(r, y, XOR_DENSITY);
    int z = family.model.addColumn("z", -50, 50);
    family.model.setCost(z, family.number());
    int positive = family.binary("bz");
    family.when(positive, true, 0, INFINITY, 1, z);
    family.when(positive, false, -INFINITY, 0, 1, z);
    for (int i = 0; i < n; i++) {
      family.addLogic(i + 1, r[i], positive);
    }
    return family.model.build();
  }

  private static void requireSizes(int... sizes) {
    if (Arrays.stream(sizes).anyMatch(size -> size < 1 || size > MOST_VARIABLES)) {
      throw new InputException("a size must be from 1 to " + MOST_VARIABLES);
    }
  }

  private int number() {
    return random.nextInt(20) - 10;
  }

  private int[] costedColumns(String prefix, int count, int lower, int upper) {
    int[] columns =
        IntStream.rangeClosed(1, count)
            .map(k -> model.addColumn(prefix + k, lower, upper))
            .toArray();
    Arrays.stream(columns).forEach(column -> model.setCost(column, number()));
    return columns;
  }

  private int[] nonzeroVector(int length, double density) {
    int[] vector = new int[length];
    while (Arrays.stream(vector).allMatch(entry -> entry == 0)) {
      Arrays.setAll(vector, k -> random.nextDouble() < density ? number() : 0);
    }
    return vector;
  }

  private void addProducts(int[] first, int[] second, double density) {
    int[] cells = nonzeroVector(first.length * second.length, density);
    for (int k = 0; k < cells.length; k++) {
      if (cells[k] != 0) {
        List<Integer> factors = List.of(first[k / second.length], second[k % second.length]);
        model.addProduct(new Product(Rational.of(cells[k]), factors));
      }
    }
  }

  private void addRows(
      int[] columns, int count, double density, int lower, int upper, boolean planted) {
    int[][] rows = new int[count][];
    int[] sides = new int[count];
    int draws = 0;
    do {
      if (++draws > MOST_DRAWS) {
        throw new InputException(
            "no feasible rows came up in " + MOST_DRAWS + " draws; ask for more variables");
      }
      Arrays.setAll(rows, i -> nonzeroVector(columns.length, density));
      Arrays.setAll(sides, i -> number());
    } while (!planted && !hasSlack(rows, sides, columns.length, lower, upper));
    int[] point = planted ? random.ints(columns.length, lower, upper + 1).toArray() : new int[0];
    for (int i = 0; i < count; i++) {
      int side = planted ? 11 + sides[i] : sides[i];
      for (int k = 0; k < point.length; k++) {
        side += rows[i][k] * point[k];
      }
      int row = model.rows().add("c" + (model.rows().count() + 1), -INFINITY, side);
      for (int k = 0; k < columns.length; k++) {
        model.rows().addEntry(row, columns[k], rows[i][k]);
      }
    }
  }

  private boolean hasSlack(int[][] rows, int[] sides, int length, int lower, int upper) {
    ExactLp lp = new ExactLp();
    for (int k = 0; k < length; k++) {
      lp.addColumn(Rational.of(lower), Rational.of(upper), Rational.ZERO);
    }
    for (int i = 0; i < rows.length; i++) {
      for (int k = 0; k < length; k++) {
        lp.addEntry(k, Rational.of(rows[i][k]));
      }
      lp.endRow(null, Rational.of(sides[i]).subtract(SLACK));
    }
    return lp.solve(run).status() == Status.OPTIMAL;
  }

  /** With t = [u >= v] xor [v >= w], s is |v - w| if t holds and else -|u - v|; r has z's sign. */
  private void addLogic(int i, int r, int positive) {
    int u = model.addColumn("x" + (3 * i - 2), -10, 10);
    int v = model.addColumn("x" + (3 * i - 1), -10, 10);
    int w = model.addColumn("x" + 3 * i, -10, 10);
    int p = binary("p" + i);
    int q = binary("q" + i);
    int t = binary("t" + i);
    int g = distance("g" + i, p, u, v);
    int h = distance("h" + i, q, v, w);
    for (int odd : new int[] {t, p, q}) {
      row(model.rows(), -INFINITY, 0, 2, odd, -1, t, -1, p, -1, q);
    }
    row(model.rows(), -INFINITY, 2, 1, t, 1, p, 1, q);
    int s = model.addColumn("s" + i, -20, 20);
    when(t, true, 0, 0, 1, s, -1, h);
    when(t, false, 0, 0, 1, s, 1, g);
    when(positive, true, 0, 0, 1, r, -1, s);
    when(positive, false, 0, 0, 1, r, 1, s);
  }

  private int distance(String name, int descending, int first, int second) {
    int distance = model.addColumn(name, 0, 20);
    when(descending, true, 0, 0, 1, distance, -1, first, 1, second);
    when(descending, false, 0, 0, 1, distance, 1, first, -1, second);
    return distance;
  }

  private int binary(String name) {
    int column = model.addColumn(name, 0, 1);
    model.setInteger(column);
    return column;
  }

  private void when(int flag, boolean value, double lower, double upper, int... terms) {
    row(model.indicatorRows(), lower, upper, terms);
    model.addCondition(new Condition(flag, value));
  }

  /** Adds a row from alternating coefficients and columns. */
  private void row(RowsBuilder rows, double lower, double upper, int... terms) {
    int number = model.rows().count() + model.indicatorRows().count() + 1;
    int row = rows.add("c" + number, lower, upper);
    for (int k = 0; k < terms.length; k += 2) {
      rows.addEntry(row, terms[k + 1], terms[k]);
    }
  }
}
