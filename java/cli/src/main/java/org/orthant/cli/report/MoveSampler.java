package org.orthant.cli.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;

/**
 * Draws plays of the adversary by a hit-and-run walk from a legal one. Each step picks a line
 * through the current play and jumps to a random place on the part of it that keeps all bounds and
 * universal rows, so every play is legal. A line either changes one variable, or trades two of the
 * same row, which also moves along an equality.
 */
final class MoveSampler {
  private static final int SWEEPS_BETWEEN_PLAYS = 10;

  /** A column's coefficient in a universal row. */
  private record Entry(int row, double coefficient) {}

  /** A column's change for each unit along a line. */
  private record Change(int column, double rate) {}

  private final Columns columns;
  private final Rows rows;
  private final int[] universal;
  private final List<List<Entry>> entries = new ArrayList<>();
  private final double[] play;
  private final double[] activities;
  private final Random random = new Random(0);

  /** Starts from the values of all columns in a legal play. */
  MoveSampler(Model model, double[] start) {
    columns = model.columns();
    rows = model.universalRows();
    universal = IntStream.range(0, columns.count()).filter(columns::isUniversal).toArray();
    play = start.clone();
    activities = new double[rows.count()];
    IntStream.range(0, columns.count()).forEach(j -> entries.add(new ArrayList<>()));
    for (int i = 0; i < rows.count(); i++) {
      for (int k = rows.start(i); k < rows.end(i); k++) {
        entries.get(rows.column(k)).add(new Entry(i, rows.coefficients().get(k)));
        activities[i] += rows.coefficients().get(k) * play[rows.column(k)];
      }
    }
  }

  /** Returns the values of the universal columns in the next play. */
  double[] next() {
    for (int sweep = rows.count() == 0 ? 1 : SWEEPS_BETWEEN_PLAYS; sweep > 0; sweep--) {
      for (int column : universal) {
        jump(List.of(new Change(column, 1)));
        trade(column);
      }
    }
    return IntStream.of(universal).mapToDouble(j -> play[j]).toArray();
  }

  private void trade(int column) {
    List<Entry> own = entries.get(column);
    if (own.isEmpty()) {
      return;
    }
    Entry entry = own.get(random.nextInt(own.size()));
    int other = random.nextInt(rows.start(entry.row()), rows.end(entry.row()));
    int partner = rows.column(other);
    double rate = -entry.coefficient() / rows.coefficients().get(other);
    boolean keepsWhole = !columns.isInteger(partner) || rate == Math.rint(rate);
    if (partner != column && columns.isUniversal(partner) && keepsWhole) {
      jump(List.of(new Change(column, 1), new Change(partner, rate)));
    }
  }

  private void jump(List<Change> line) {
    Chord chord = new Chord();
    Map<Integer, Double> rowRates = new HashMap<>();
    for (Change change : line) {
      int j = change.column();
      chord.keep(play[j], change.rate(), columns.lower().get(j), columns.upper().get(j));
      for (Entry entry : entries.get(j)) {
        rowRates.merge(entry.row(), entry.coefficient() * change.rate(), Double::sum);
      }
    }
    rowRates.forEach(
        (i, rate) -> chord.keep(activities[i], rate, rows.lower().get(i), rows.upper().get(i)));
    boolean whole = line.stream().anyMatch(change -> columns.isInteger(change.column()));
    double step = chord.place(random.nextDouble(), whole);
    for (Change change : line) {
      int j = change.column();
      double moved = play[j] + step * change.rate();
      play[j] = Math.max(columns.lower().get(j), Math.min(columns.upper().get(j), moved));
    }
    rowRates.forEach((i, rate) -> activities[i] += step * rate);
  }

  /** The steps along a line that are legal. It always holds the step of zero. */
  private static final class Chord {
    /** A smaller rate is what rounding has left of a trade. */
    private static final double NOISE = 1e-13;

    private double least = Double.NEGATIVE_INFINITY;
    private double most = Double.POSITIVE_INFINITY;

    void keep(double value, double rate, double lower, double upper) {
      if (Math.abs(rate) > NOISE) {
        least = Math.max(least, Math.min(0, ((rate > 0 ? lower : upper) - value) / rate));
        most = Math.min(most, Math.max(0, ((rate > 0 ? upper : lower) - value) / rate));
      }
    }

    double place(double share, boolean whole) {
      if (!Double.isFinite(most - least)) {
        return 0;
      }
      double first = Math.ceil(least);
      return whole
          ? first + Math.floor(share * (Math.floor(most) - first + 1))
          : least + share * (most - least);
    }
  }
}
