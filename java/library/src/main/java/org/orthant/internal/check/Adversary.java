package org.orthant.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.run.Run;
import org.orthant.model.Block;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;

/**
 * Lists the universal player's moves by plain search. A move is left out only where the range of
 * some universal row shows, for every choice of the later integer columns, that it is not legal. A
 * continuous column takes its two bounds.
 */
public final class Adversary {
  private record Entry(int row, Rational coefficient) {}

  /** One end of a row's range, in which infinite terms are counted apart. */
  private static final class End {
    Rational sum = Rational.ZERO;
    int infinite;

    void add(Rational coefficient, @Nullable Rational value, int times) {
      if (value == null) {
        infinite += times;
      } else {
        sum = sum.add(coefficient.multiply(value).multiply(Rational.of(times)));
      }
    }

    boolean isBeyond(Numbers bounds, int row, int side) {
      return infinite == 0 && bounds.isFinite(row) && sum.compareTo(bounds.exact(row)) * side > 0;
    }
  }

  private final Columns columns;
  private final Rows rows;
  private final Run run;
  private final List<List<Entry>> entries = new ArrayList<>();
  private final End[] least;
  private final End[] most;

  /** Null where a column is still open. */
  private final @Nullable Rational[] values;

  public Adversary(Model model, Run run) {
    this.run = run;
    columns = model.columns();
    rows = model.universalRows();
    values = new Rational[columns.count()];
    least = new End[rows.count()];
    most = new End[rows.count()];
    IntStream.range(0, columns.count()).forEach(j -> entries.add(new ArrayList<>()));
    for (int i = 0; i < rows.count(); i++) {
      least[i] = new End();
      most[i] = new End();
      for (int k = rows.start(i); k < rows.end(i); k++) {
        entries.get(rows.column(k)).add(new Entry(i, rows.coefficients().exact(k)));
      }
    }
    IntStream.range(0, columns.count()).forEach(j -> count(j, 1));
  }

  /** Returns whether a column's bounds and type allow a value. */
  static boolean allows(Columns columns, int column, Rational value) {
    return (value.isInteger() || !columns.isInteger(column))
        && (!columns.lower().isFinite(column)
            || value.compareTo(columns.lower().exact(column)) >= 0)
        && (!columns.upper().isFinite(column)
            || value.compareTo(columns.upper().exact(column)) <= 0);
  }

  /**
   * Returns whether answers to the listed moves imply answers to all. Between the bounds of a
   * continuous column they are mixed, so all that follows must be continuous and free of universal
   * rows.
   */
  public boolean listsEnough(List<Block> blocks) {
    boolean mixing = false;
    for (Block block : blocks) {
      boolean mixed = mixing;
      for (int j = block.start(); j < block.end(); j++) {
        if (block.universal() && !isBounded(j)) {
          return false;
        }
        boolean between = block.universal() && !columns.isInteger(j) && !first(j).equals(last(j));
        if ((mixed && columns.isInteger(j)) || ((mixed || between) && !entries.get(j).isEmpty())) {
          return false;
        }
        mixing |= between;
      }
    }
    return true;
  }

  /** Passes on the moves of a block, given the values of the columns before it. */
  public void forEachMove(Block block, Rational[] play, Consumer<List<Rational>> action) {
    for (int j = 0; j < columns.count(); j++) {
      set(j, j < block.start() ? play[j] : null);
    }
    if (!IntStream.range(0, rows.count()).allMatch(this::isAlive)) {
      return;
    }
    int[] order =
        IntStream.range(block.start(), columns.count())
            .filter(
                j ->
                    j < block.end()
                        || (columns.isInteger(j) && isBounded(j) && !entries.get(j).isEmpty()))
            .toArray();
    for (int depth = 0; depth >= 0; ) {
      run.throwIfStopped();
      if (depth == order.length) {
        action.accept(List.of(Arrays.copyOfRange(values, block.start(), block.end())));
        while (--depth >= block.size()) {
          set(order[depth], null);
        }
      } else if (!advance(order[depth])) {
        depth--;
      } else if (entries.get(order[depth]).stream().allMatch(entry -> isAlive(entry.row))) {
        depth++;
      }
    }
  }

  /** Returns whether a finished play breaks a universal row, which makes it a forfeit. */
  boolean isBrokenBy(Rational[] play) {
    for (int i = 0; i < rows.count(); i++) {
      End sum = new End();
      for (int k = rows.start(i); k < rows.end(i); k++) {
        sum.add(rows.coefficients().exact(k), play[rows.column(k)], 1);
      }
      if (sum.isBeyond(rows.upper(), i, 1) || sum.isBeyond(rows.lower(), i, -1)) {
        return true;
      }
    }
    return false;
  }

  /** Gives a column its next value, or opens it again and returns false. */
  private boolean advance(int column) {
    Rational value = values[column];
    Rational next = first(column);
    if (value != null) {
      boolean step = columns.isInteger(column) || value.equals(last(column));
      next = step ? value.add(Rational.ONE) : last(column);
    }
    set(column, next.compareTo(last(column)) <= 0 ? next : null);
    return values[column] != null;
  }

  private boolean isBounded(int column) {
    return columns.lower().isFinite(column) && columns.upper().isFinite(column);
  }

  private Rational first(int column) {
    Rational lower = columns.lower().exact(column);
    return columns.isInteger(column) ? lower.ceiling() : lower;
  }

  private Rational last(int column) {
    Rational upper = columns.upper().exact(column);
    return columns.isInteger(column) ? upper.floor() : upper;
  }

  private boolean isAlive(int row) {
    return !least[row].isBeyond(rows.upper(), row, 1) && !most[row].isBeyond(rows.lower(), row, -1);
  }

  private void set(int column, @Nullable Rational value) {
    count(column, -1);
    values[column] = value;
    count(column, 1);
  }

  /** Adds a column's share to the ranges of its rows, or takes it out. */
  private void count(int column, int times) {
    for (Entry entry : entries.get(column)) {
      Rational value = values[column];
      Rational low = value == null && columns.lower().isFinite(column) ? first(column) : value;
      Rational high = value == null && columns.upper().isFinite(column) ? last(column) : value;
      boolean rising = entry.coefficient.signum() > 0;
      least[entry.row].add(entry.coefficient, rising ? low : high, times);
      most[entry.row].add(entry.coefficient, rising ? high : low, times);
    }
  }
}
