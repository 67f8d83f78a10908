package org.orthant.internal.qip;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.orthant.model.Columns;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.RowsBuilder;

/**
 * Adds rows to a random game that nobody would write on purpose, but that generators and earlier
 * simplifications leave behind: rows that always or never hold, empty rows, copies, rows that are
 * one step from a clause, and equations that fix a column.
 */
final class OddRows {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Columns columns;
  private final SplittableRandom random;

  private OddRows(Model model, long seed) {
    columns = model.columns();
    random = new SplittableRandom(~seed);
  }

  /** Returns the game with up to three more rows; for about half of the seeds, with none. */
  static Model addTo(Model model, long seed) {
    OddRows odd = new OddRows(model, seed);
    if (odd.random.nextBoolean()) {
      return model;
    }
    IndexedBuilder builder = new IndexedBuilder(model.name());
    builder.setQuantified();
    builder.setSense(model.sense());
    builder.setConstant(model.constant());
    for (int j = 0; j < odd.columns.count(); j++) {
      builder.addColumn(odd.columns, j);
    }
    copy(model.rows(), builder.rows());
    copy(model.universalRows(), builder.universalRows());
    for (int count = odd.random.nextInt(1, 4); count > 0; count--) {
      if (odd.random.nextInt(5) == 0 && model.universalRows().count() > 0) {
        odd.add(model.universalRows(), builder.universalRows(), true);
      } else {
        odd.add(model.rows(), builder.rows(), false);
      }
    }
    return builder.build();
  }

  private static void copy(Rows rows, RowsBuilder out) {
    for (int i = 0; i < rows.count(); i++) {
      out.add(rows, i);
    }
  }

  private void add(Rows old, RowsBuilder out, boolean universal) {
    String name = (universal ? "oddU" : "odd") + out.count();
    if (random.nextInt(5) == 0 && old.count() > 0) {
      int i = random.nextInt(old.count());
      int copy = out.add(name, old.lower().number(i), old.upper().number(i));
      for (int k = old.start(i); k < old.end(i); k++) {
        out.addEntry(copy, old.column(k), old.coefficients().number(k));
      }
      return;
    }
    int[] integers =
        IntStream.range(0, columns.count())
            .filter(j -> columns.isInteger(j) && (!universal || columns.isUniversal(j)))
            .toArray();
    int size = Math.min(integers.length, random.nextInt(4));
    int row = out.add(name, -INFINITY, INFINITY);
    double least = 0;
    double most = 0;
    for (int j : choose(integers, size)) {
      int coefficient = (random.nextBoolean() ? 1 : -1) * (random.nextInt(3) == 0 ? 2 : 1);
      out.addEntry(row, j, coefficient);
      least += coefficient * (coefficient > 0 ? columns.lower() : columns.upper()).get(j);
      most += coefficient * (coefficient > 0 ? columns.upper() : columns.lower()).get(j);
    }
    switch (random.nextInt(size == 0 ? 12 : 24)) {
      case 0 -> out.setUpper(row, least - 1);
      case 1, 2, 3, 4, 5, 6, 7, 8 -> out.setUpper(row, most);
      case 9, 10, 11 -> out.setLower(row, least - 0.5);
      case 12, 13, 14, 15 -> out.setUpper(row, most - 1);
      case 16 -> out.setUpper(row, most - 0.5);
      case 17, 18 -> out.setUpper(row, most - 2);
      default -> {
        double side = random.nextBoolean() ? least : least + 1;
        out.setLower(row, side);
        out.setUpper(row, side);
      }
    }
  }

  private int[] choose(int[] from, int count) {
    if (count == 0) {
      return new int[0];
    }
    int[] ranks = random.ints(0, from.length).distinct().limit(count).toArray();
    return Arrays.stream(ranks).map(rank -> from[rank]).toArray();
  }
}
