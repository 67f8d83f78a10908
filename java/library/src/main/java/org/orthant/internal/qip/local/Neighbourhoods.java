package org.orthant.internal.qip.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.orthant.internal.polyhedra.Partition;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;
import org.orthant.internal.qip.tuning.QipTuning;

/**
 * Splits the columns after the opening move into <i>neighbourhoods</i>, each with so few universal
 * columns that all their <i>settings</i> can be listed. At first a row joins its columns if it
 * names the adversary and they have few settings, or if that makes no more settings than there
 * were.
 *
 * <p>A setting is numbered in mixed radix, with the earliest column as the lowest digit. So what a
 * column can see of a setting is the remainder of that number by {@link #settingsUpTo}.
 */
final class Neighbourhoods {
  private final ReducedRows reduced;
  private final IntegerGame game;
  private final Partition partition;

  /** By the column that stands for a neighbourhood, the number of its settings. */
  private final double[] settings;

  /** By column, the settings of the universal columns before it in its neighbourhood. */
  private final int[] before;

  Neighbourhoods(ReducedRows reduced) {
    this.reduced = reduced;
    game = reduced.game;
    partition = Partition.ofFirst(game.size());
    settings = new double[game.size()];
    Arrays.setAll(settings, this::choices);
    before = new int[game.size()];
    List<IntegerRow> rows = new ArrayList<>(reduced.rows);
    rows.sort(Comparator.comparing(this::ignoresAdversary).thenComparing(IntegerRow::size));
    for (IntegerRow row : rows) {
      int[] touched = touchedBy(row).toArray();
      double most = Arrays.stream(touched).mapToDouble(n -> settings[n]).max().orElse(1);
      double product =
          Arrays.stream(touched).mapToDouble(n -> settings[n]).reduce(1, (a, b) -> a * b);
      if (product <= (ignoresAdversary(row) ? most : QipTuning.LOCAL_SETTINGS)) {
        Arrays.stream(touched).forEach(other -> join(touched[0], other));
      }
    }
    number();
  }

  private double choices(int column) {
    return reduced.remains(column) ? reduced.choices(column) : 1;
  }

  private boolean ignoresAdversary(IntegerRow row) {
    return Arrays.stream(row.columns()).noneMatch(reduced::isUniversal);
  }

  private IntStream touchedBy(IntegerRow row) {
    int first = row.entryFrom(game.isUniversal(0) ? 0 : game.start(1));
    return Arrays.stream(row.columns(), first, row.size()).map(this::of).distinct();
  }

  private void join(int kept, int other) {
    if (kept != other) {
      partition.join(kept, other);
      settings[kept] *= settings[other];
    }
  }

  private void number() {
    int[] product = new int[game.size()];
    Arrays.fill(product, 1);
    for (int j = 0; j < before.length; j++) {
      before[j] = product[of(j)];
      product[of(j)] *= (int) choices(j);
    }
  }

  /**
   * Joins the neighbourhoods in each of some rows, up to a number of settings, and returns whether
   * any were joined. Those that are in most of the rows go first.
   */
  boolean widen(List<IntegerRow> rows, double mostSettings) {
    boolean joined = false;
    for (IntegerRow row : rows) {
      int[] counts = new int[game.size()];
      rows.stream().flatMapToInt(this::touchedBy).forEach(n -> counts[n]++);
      List<Integer> touched =
          touchedBy(row).boxed().sorted(Comparator.comparing(n -> -counts[n])).toList();
      for (int k = 1; k < touched.size(); k++) {
        if (settings[touched.get(0)] * settings[touched.get(k)] <= mostSettings) {
          join(touched.get(0), touched.get(k));
          joined = true;
        }
      }
    }
    number();
    return joined;
  }

  /** Returns the column that stands for a column's neighbourhood. */
  int of(int column) {
    return partition.leaderOf(column);
  }

  /** Returns the number of settings that a column can tell apart, its own value included. */
  int settingsUpTo(int column) {
    return before[column] * (int) choices(column);
  }

  /** Returns the value of a universal column in a setting of its neighbourhood. */
  long valueIn(int setting, int column) {
    return game.lower(column) + setting / before[column] % (int) choices(column);
  }

  /** Returns what a universal column's value adds to the number of its neighbourhood's setting. */
  int digit(int column, long value) {
    return reduced.remains(column) ? before[column] * (int) (value - game.lower(column)) : 0;
  }
}
