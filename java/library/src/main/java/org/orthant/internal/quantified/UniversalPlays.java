package org.orthant.internal.quantified;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.orthant.internal.quantified.Inequality.Term;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.number.Rational;

/**
 * Walks through the points of a polyhedral uncertainty set in lexicographic order, exactly. The
 * legal moves are the prefixes of these points. A continuous column takes only its two bounds.
 */
final class UniversalPlays {
  private final Box box;
  private final Run run;
  private final double[] prefix;
  private final int[] columns;
  private final List<List<Entry>> entries = new ArrayList<>();

  /** For each row, what is left of its limit with the open columns at their most lenient. */
  private final Rational[] slack;

  private final Rational[] value;
  private final Rational[] last;
  private int depth;
  private boolean started;

  private record Entry(int row, Rational coefficient, Rational least) {}

  /** Prepares the plays that begin as {@code prefix}, which has a value for each first column. */
  UniversalPlays(Model model, Box box, double[] prefix, Run run) {
    this.box = box;
    this.run = run;
    this.prefix = prefix;
    Columns all = model.columns();
    columns = IntStream.range(0, all.count()).filter(all::isUniversal).toArray();
    value = new Rational[all.count()];
    last = new Rational[all.count()];
    IntStream.range(0, all.count()).forEach(j -> entries.add(new ArrayList<>()));
    List<Inequality> rows = Inequality.of(model.universalRows());
    slack = new Rational[rows.size()];
    for (int i = 0; i < slack.length; i++) {
      slack[i] = rows.get(i).limit().subtract(rows.get(i).least(box));
      for (Term term : rows.get(i).terms()) {
        box.requireInteger(term.column());
        Rational least = box.least(term.column(), term.coefficient());
        entries.get(term.column()).add(new Entry(i, term.coefficient(), least));
      }
    }
  }

  /** Moves to the next play, or returns false if there is none. */
  boolean next() {
    boolean descending = !started && IntStream.range(0, slack.length).allMatch(this::holds);

    started = true;
    while (descending ? depth < columns.length : depth > 0) {
      run.throwIfStopped();
      int column = descending ? columns[depth] : columns[--depth];
      descending = descending ? open(column) : advance(column);

      depth += descending ? 1 : 0;
    }
    return descending;
  }

  /** Returns the values of the universal columns in the present play. */
  List<Rational> moves() {
    Rational[] moves = new Rational[columns.length];
    Arrays.setAll(moves, k -> value[columns[k]]);
    return Arrays.asList(moves);
  }

  private boolean holds(int row) {
    return slack[row].signum() >= 0;
  }

  private boolean open(int column) {
    boolean given = column < prefix.length;
    Rational low = given ? Rational.ofBinary(prefix[column]) : box.lowest(column);
    Rational high = given ? low : box.highest(column);
    for (Entry entry : entries.get(column)) {
      Rational bound = slack[entry.row].add(entry.least).divide(entry.coefficient);
      if (entry.coefficient.signum() > 0) {
        high = high.min(bound.floor());
      } else {
        low = low.max(bound.ceiling());
      }
    }
    last[column] = high;
    return tryValue(column, low);
  }

  private boolean advance(int column) {
    for (Entry entry : entries.get(column)) {
      slack[entry.row] = slack[entry.row].add(use(entry, column));
    }
    boolean jump = !box.columns().isInteger(column) && !value[column].equals(last[column]);
    return tryValue(column, jump ? last[column] : value[column].add(Rational.ONE));
  }

  private boolean tryValue(int column, Rational candidate) {
    if (candidate.compareTo(last[column]) > 0) {
      return false;
    }
    value[column] = candidate;
    for (Entry entry : entries.get(column)) {
      slack[entry.row] = slack[entry.row].subtract(use(entry, column));
    }
    return true;
  }

  private Rational use(Entry entry, int column) {
    return entry.coefficient.multiply(value[column]).subtract(entry.least);
  }
}
