package org.orthant.internal.milp;

import java.util.List;
import java.util.Random;
import org.orthant.model.Columns;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.RowsBuilder;
import org.orthant.model.Sense;
import org.orthant.number.Rational;

/**
 * Tiny seeded models with the numbers that planners write: big-M rows up to 1e10, penalties up to
 * 1e9, loose sides up to 1e12, costs down to 1e-9, and capacities that a choice misses by one unit.
 * The integers come first, as the {@link RationalTwin} wants them.
 */
final class PlannersModels {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Random random;
  private final IndexedBuilder builder;
  private final RowsBuilder rows;
  private final int sign;

  /** The share, in tenths, of the chances for an extreme number that are taken. */
  private final int harshness;

  private int integers;

  private PlannersModels(long seed) {
    random = new Random(seed * 104_729 + 17);
    builder = new IndexedBuilder("seed " + seed);
    rows = builder.rows();
    builder.setSense(random.nextBoolean() ? Sense.MINIMIZE : Sense.MAXIMIZE);
    sign = builder.build().sense().sign();
    harshness = random.nextInt(6);
  }

  static Model lp(long seed) {
    PlannersModels maker = new PlannersModels(seed);
    return maker.finish(1 + maker.random.nextInt(4));
  }

  static Model milp(long seed) {
    PlannersModels maker = new PlannersModels(seed);
    maker.addIntegers(1 + maker.random.nextInt(6), false);
    return maker.finish(maker.random.nextInt(4));
  }

  /** A game whose last block has the continuous columns. */
  static Model mixedGame(long seed) {
    PlannersModels maker = new PlannersModels(seed);
    maker.addIntegers(maker.random.nextInt(3), false);
    for (int turn = maker.random.nextInt(4) / 3; turn >= 0; turn--) {
      maker.addIntegers(1 + maker.random.nextInt(2), true);
      maker.addIntegers(maker.random.nextInt(2), false);
    }
    return maker.finish(1 + maker.random.nextInt(3));
  }

  /**
   * Returns a MILP with the same optimum, in which column 0 is {@code a p - b q} for coprime a and
   * b and unbounded integers p and q. Its bounds become a row.
   */
  static Model withUnboundedIntegers(Model model, long seed) {
    Random random = new Random(seed);
    int a = 1 + random.nextInt(30);
    Rational[] factors = {Rational.of(a), Rational.of(-1L - (long) a * random.nextInt(4))};
    Columns columns = model.columns();
    IndexedBuilder copy = new IndexedBuilder(model.name() + " with unbounded integers");
    copy.setSense(model.sense());
    for (int j = 0; j < columns.count(); j++) {
      copy.addColumn(columns, j);
    }
    int[] pair = {0, copy.addColumn("q", 0, 0)};
    int range = copy.rows().add("range", columns.lower().get(0), columns.upper().get(0));
    for (int k = 0; k < pair.length; k++) {
      copy.setInteger(pair[k]);
      copy.setLower(pair[k], random.nextBoolean() ? 0 : -INFINITY);
      copy.setUpper(pair[k], INFINITY);
      copy.setCost(pair[k], columns.cost().exact(0).multiply(factors[k]));
      copy.rows().addEntry(range, pair[k], factors[k]);
    }
    Rows rows = model.rows();
    for (int i = 0; i < rows.count(); i++) {
      int row = copy.rows().add(rows, i);
      if (rows.start(i) < rows.end(i) && rows.column(rows.start(i)) == 0) {
        Rational entry = rows.coefficients().exact(rows.start(i));
        copy.rows().addEntry(row, pair[0], entry.multiply(factors[0]).subtract(entry));
        copy.rows().addEntry(row, pair[1], entry.multiply(factors[1]));
      }
    }
    return copy.build();
  }

  /**
   * Returns the minimisation of the sum of some models' minimised objectives. They share nothing.
   */
  static Model sideBySide(List<Model> parts) {
    IndexedBuilder all = new IndexedBuilder(parts.get(0).name() + " and others");
    for (Model part : parts) {
      int first = all.columnCount();
      Columns columns = part.columns();
      for (int j = 0; j < columns.count(); j++) {
        int column =
            all.addColumn(
                "c" + all.columnCount(), columns.lower().number(j), columns.upper().number(j));
        all.setCost(column, columns.cost().exact(j).multiply(Rational.of(part.sense().sign())));
        if (columns.isInteger(j)) {
          all.setInteger(column);
        }
      }
      Rows rows = part.rows();
      for (int i = 0; i < rows.count(); i++) {
        int row =
            all.rows()
                .add("r" + all.rows().count(), rows.lower().number(i), rows.upper().number(i));
        for (int k = rows.start(i); k < rows.end(i); k++) {
          all.rows().addEntry(row, first + rows.column(k), rows.coefficients().number(k));
        }
      }
    }
    return all.build();
  }

  /** Returns the same model with empty rows added, up to a number of rows. */
  static Model padded(Model model, int rowCount) {
    IndexedBuilder copy = new IndexedBuilder(model.name() + " padded");
    copy.setSense(model.sense());
    for (int j = 0; j < model.columns().count(); j++) {
      copy.addColumn(model.columns(), j);
    }
    for (int i = 0; i < rowCount; i++) {
      if (i < model.rows().count()) {
        copy.rows().add(model.rows(), i);
      } else {
        copy.rows().add("empty" + i, -1, 1);
      }
    }
    return copy.build();
  }

  private void addIntegers(int count, boolean universal) {
    for (int k = 0; k < count; k++) {
      int lower = random.nextInt(4) == 0 ? random.nextInt(4) - 2 : 0;
      int column = builder.addColumn("n" + integers++, lower, lower + 1 + random.nextInt(4) / 3);
      builder.setInteger(column);
      builder.setCost(
          column, small().multiply(random.nextInt(30) < harshness ? power(3, 8) : Rational.ONE));
      if (universal) {
        builder.setUniversal(column);
      }
    }
  }

  private Model finish(int continuous) {
    for (int k = 0; k < continuous; k++) {
      int lower = random.nextInt(3) == 0 ? -random.nextInt(6) : 0;
      Number upper = isHarsh() ? power(6, 12) : Rational.of(lower + 1L + random.nextInt(30));
      int column =
          builder.addColumn(
              "x" + k,
              random.nextInt(9) == 0 ? -INFINITY : lower,
              random.nextInt(4) == 0 ? Double.valueOf(INFINITY) : upper);
      Rational penalty = power(5, 9).multiply(Rational.of(sign));
      builder.setCost(
          column, isHarsh() ? penalty : isHarsh() ? small().multiply(power(-9, -6)) : small());
    }
    for (int i = random.nextInt(3); i >= 0; i--) {
      addRow();
    }
    if (integers > 1 && isHarsh()) {
      addCapacity();
    }
    return builder.build();
  }

  private void addRow() {
    Rational side = small().multiply(Rational.of(2));
    int kind = random.nextInt(10);
    int row = rows.add("r" + rows.count(), -INFINITY, INFINITY);
    for (int j = 0; j < builder.columnCount(); j++) {
      if (random.nextInt(3) > 0) {
        rows.addEntry(row, j, small());
      }
    }
    if (kind > 1 && integers > 0 && isHarsh()) {
      Rational bigM = power(4, 10);
      boolean onAtOne = random.nextBoolean();
      rows.addEntry(row, random.nextInt(integers), onAtOne ? bigM : bigM.negate());
      side = onAtOne ? side.add(bigM) : side;
    } else if (kind > 1 && isHarsh()) {
      side = power(6, 12);
    }
    rows.setUpper(row, side);
    if (kind <= 1) {
      rows.setLower(row, side.subtract(Rational.of(kind * 7L)));
    } else if (isHarsh()) {
      rows.setLower(row, power(9, 12).negate());
    }
  }

  private void addCapacity() {
    int row = rows.add("capacity", -INFINITY, INFINITY);
    long size = power(4, 9).longValue();
    long chosen = 0;
    for (int j = 0; j < integers; j++) {
      long weight = size / 10 + random.nextLong(size);
      rows.addEntry(row, j, Rational.of(weight));
      chosen += random.nextInt(3) > 0 ? weight : 0;
    }
    rows.setUpper(row, Rational.of(chosen - 1));
  }

  private boolean isHarsh() {
    return random.nextInt(10) < harshness;
  }

  private Rational small() {
    return random.nextInt(4) == 0
        ? Rational.of(random.nextInt(199) - 99, 10)
        : Rational.of(random.nextInt(19) - 9);
  }

  private Rational power(int least, int most) {
    return Rational.parse("1e" + (least + random.nextInt(most - least + 1)));
  }
}
