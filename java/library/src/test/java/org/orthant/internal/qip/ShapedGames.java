package org.orthant.internal.qip;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.orthant.internal.format.ModelFiles;
import org.orthant.internal.format.text.TextSource;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.RowsBuilder;
import org.orthant.number.Rational;
import org.orthant.run.Listener;

/** Games with the structure that particular techniques feed on, and games given as text. */
public final class ShapedGames {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private ShapedGames() {}

  /** Reads a QLP file whose lines are separated by semicolons. */
  public static Model parse(String text) {
    return ModelFiles.read(TextSource.of("game.qlp", text.replace(';', '\n')), Listener.SILENT);
  }

  /** Returns a quantified circuit of AND gates in clauses, sometimes with a cost. */
  static Model circuit(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int size = random.nextInt(4, 9);
    IndexedBuilder builder = binaries(size);
    for (int j = 0; j < size; j++) {
      builder.setCost(j, seed % 4 == 0 ? random.nextInt(-1, 3) : 0);
      if (random.nextInt(3) == 0) {
        builder.setUniversal(j);
      } else if (j >= 2 && random.nextInt(4) > 0) {
        int first = random.nextInt(random.nextInt(6) == 0 ? size : j);
        int second = (first + 1 + random.nextInt(j - 1)) % j;
        int a = random.nextBoolean() ? first + 1 : -first - 1;
        int b = random.nextBoolean() ? second + 1 : -second - 1;
        addClause(builder.rows(), -j - 1, a);
        addClause(builder.rows(), -j - 1, b);
        addClause(builder.rows(), j + 1, -a, -b);
      }
    }
    for (int k = random.nextInt(1, 3); k > 0; k--) {
      addClause(builder.rows(), randomLiteral(random, size), randomLiteral(random, size));
    }
    if (random.nextInt(3) == 0) {
      addClause(builder.universalRows(), randomLiteral(random, size), randomLiteral(random, size));
    }
    return OddRows.addTo(builder.build(), seed);
  }

  /**
   * Returns a game of several rounds in which both sides spend budgets that span the rounds, and
   * the existential player must cover what the adversary takes away. It is too large to enumerate.
   */
  static Model covering(long seed, int width, int rounds) {
    SplittableRandom random = new SplittableRandom(seed);
    int size = width * (2 * rounds + 1);
    IndexedBuilder builder = binaries(size);
    RowsBuilder rows = builder.rows();
    RowsBuilder universalRows = builder.universalRows();
    int budget = rows.add("budget", -INFINITY, size / 4);
    int attacks = universalRows.add("attacks", random.nextInt(2), random.nextInt(2, 2 + size / 5));
    for (int j = 0; j < size; j++) {
      boolean universal = j / width % 2 == 1;
      builder.setCost(j, random.nextInt(universal ? -3 : -1, 20));
      (universal ? universalRows : rows).addEntry(universal ? attacks : budget, j, 1);
      if (universal) {
        builder.setUniversal(j);
      }
      if (universal && seed % 2 == 1) {
        addClause(universalRows, -j - 1, random.nextInt(5) == 0 ? j - width + 1 : width - j - 1);
      }
    }
    for (int i = 0; i < width; i++) {
      int row = rows.add("cover" + i, random.nextInt(size / 4), INFINITY);
      for (int j = 0; j < size; j++) {
        rows.addEntry(row, j, j / width % 2 == 1 ? random.nextInt(-2, 2) : random.nextInt(-1, 6));
      }
    }
    return builder.build();
  }

  /** Returns a game of five integers with up to 40 values each, which start at a given number. */
  static Model shifted(long seed, long start) {
    SplittableRandom random = new SplittableRandom(seed);
    IndexedBuilder builder = new IndexedBuilder("seed" + seed);
    builder.setQuantified();
    long costs = 0;
    for (int j = 0; j < 5; j++) {
      builder.setInteger(builder.addColumn("x" + j, start, start + random.nextInt(10, 40)));
      int cost = random.nextInt(-4, 5);
      builder.setCost(j, cost);
      costs += cost;
      if ((j + seed) % 2 == 0) {
        builder.setUniversal(j);
      }
    }
    builder.setConstant(Rational.of(-costs * start));
    for (int i = 0; i < 4; i++) {
      RowsBuilder rows = i == 0 && seed % 3 > 0 ? builder.universalRows() : builder.rows();
      int row = rows.add("r" + i, -INFINITY, INFINITY);
      long limit = random.nextInt(10, 90);
      for (int j = 0; j < 5; j++) {
        int coefficient = random.nextInt(-3, 4);
        rows.addEntry(row, j, coefficient);
        limit += coefficient * (start + 10);
      }
      rows.setUpper(row, limit);
    }
    return builder.build();
  }

  /**
   * Returns a formula whose clauses each have two universal and three later existential literals.
   */
  static Model formula(long seed, int width, int clauses) {
    SplittableRandom random = new SplittableRandom(seed);
    IndexedBuilder builder = binaries(2 * width);
    for (int j = 0; j < width; j++) {
      builder.setUniversal(j);
    }
    for (int i = 0; i < clauses; i++) {
      int[] literals = new int[5];
      for (int k = 0; k < literals.length; k++) {
        int literal = randomLiteral(random, width);
        literals[k] = k < 2 ? literal : literal + Integer.signum(literal) * width;
      }
      addClause(builder.rows(), literals);
    }
    return builder.build();
  }

  /** Returns a formula with so few clauses that many of its columns can be resolved away. */
  static Model sparseFormula(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int size = random.nextInt(5, 10);
    IndexedBuilder builder = binaries(size);
    for (int j = 0; j < size; j++) {
      if (random.nextInt(size) > j + 2 || random.nextInt(8) == 0) {
        builder.setUniversal(j);
      }
    }
    for (int i = random.nextInt(size, 2 * size); i >= 0; i--) {
      int[] literals = new int[random.nextInt(2, 5)];
      for (int k = 0; k < literals.length; k++) {
        literals[k] = randomLiteral(random, size);
      }
      addClause(i < 2 && seed % 3 == 0 ? builder.universalRows() : builder.rows(), literals);
    }
    return OddRows.addTo(builder.build(), seed);
  }

  /** Returns a game of equations, most of them with a carry that makes them exclusive ors. */
  static Model parities(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int bits = random.nextInt(3, 7);
    int carries = random.nextInt(1, 4);
    IndexedBuilder builder = binaries(bits);
    for (int j = 0; j < bits; j++) {
      builder.setCost(j, seed % 2 == 0 ? random.nextInt(-2, 3) : 0);
      if (random.nextInt(4) == 0) {
        builder.setUniversal(j);
      }
    }
    for (int i = 0; i < carries; i++) {
      int side = random.nextInt(2);
      int row = builder.rows().add("sum" + i, side, side);
      for (int j = 0; j < bits; j++) {
        builder.rows().addEntry(row, j, random.nextInt(-1, 2));
      }
      int carry = builder.addColumn("carry" + i, -1, 1);
      builder.setInteger(carry);
      builder.rows().addEntry(row, carry, random.nextInt(4) == 0 ? 1 : -2);
    }
    for (int k = random.nextInt(3); k > 0; k--) {
      addClause(builder.universalRows(), randomLiteral(random, bits));
    }
    return OddRows.addTo(builder.build(), seed);
  }

  /**
   * Returns a lost game: the parity of the first move is worked out in two orders, and the
   * adversary asks for the one to be 0 or for the other to be 1.
   */
  static Model twoParities(int bits) {
    IndexedBuilder builder = binaries(5 * bits + 1);
    RowsBuilder rows = builder.rows();
    builder.setUniversal(bits);
    List<Integer> order = new ArrayList<>();
    for (int j = 0; j < bits; j++) {
      order.add(j);
    }
    for (int sum = bits + 1, chain = 0; chain < 2; chain++) {
      Collections.shuffle(order, new Random(chain));
      for (int k = 0; k < bits; k++, sum += 2) {
        int row = rows.add("xor" + sum, 0, 0);
        rows.addEntry(row, order.get(k).intValue(), 1);
        rows.addEntry(row, sum - 2, k == 0 ? 0 : 1);
        rows.addEntry(row, sum, 1);
        rows.addEntry(row, sum + 1, -2);
      }
      int sign = 2 * chain - 1;
      addClause(rows, sign * (bits + 1), sign * (sum - 1));
    }
    return builder.build();
  }

  /** Returns a game in which the existential player copies each move, and pays for each change. */
  static Model copying(int rounds) {
    IndexedBuilder builder = binaries(2 * rounds);
    for (int j = 0; j < 2 * rounds; j += 2) {
      builder.setUniversal(j);
      builder.setCost(j, -1);
      builder.setCost(j + 1, 2);
      addClause(builder.rows(), -j - 1, j + 2);
      addClause(builder.rows(), j + 1, -j - 2);
    }
    return builder.build();
  }

  /**
   * Returns a lost game that no engine can finish: one pigeon too many, whatever the adversary
   * does.
   */
  static Model pigeons(int holes) {
    IndexedBuilder builder = binaries(1 + holes * (holes + 1));
    builder.setUniversal(0);
    RowsBuilder rows = builder.rows();
    for (int pigeon = 0; pigeon <= holes; pigeon++) {
      int row = rows.add("pigeon" + pigeon, 1, INFINITY);
      for (int hole = 0; hole < holes; hole++) {
        rows.addEntry(row, 1 + pigeon * holes + hole, 1);
        for (int other = 0; other < pigeon; other++) {
          addClause(rows, -2 - pigeon * holes - hole, -2 - other * holes - hole);
        }
      }
    }
    return builder.build();
  }

  private static IndexedBuilder binaries(int count) {
    IndexedBuilder builder = new IndexedBuilder("game");
    builder.setQuantified();
    for (int j = 0; j < count; j++) {
      builder.setInteger(builder.addColumn("x" + j, 0, 1));
    }
    return builder;
  }

  private static int randomLiteral(SplittableRandom random, int size) {
    return random.nextInt(1, size + 1) * (random.nextBoolean() ? 1 : -1);
  }

  /** Literals count the columns from 1, and are negative where the column is negated. */
  private static void addClause(RowsBuilder rows, int... literals) {
    int row = rows.add("c" + rows.count(), -INFINITY, INFINITY);
    int least = 1;
    for (int literal : literals) {
      rows.addEntry(row, Math.abs(literal) - 1, Integer.signum(literal));
      least -= literal < 0 ? 1 : 0;
    }
    rows.setLower(row, least);
  }
}
