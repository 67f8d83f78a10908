package org.orthant.internal.check;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;
import org.orthant.run.LimitException;

/**
 * The adversary's plays in a fixed uncertainty set: whether one is legal, and a list of which every
 * legal play is a mixture.
 *
 * <p>At a vertex of m rows, at most m continuous columns are strictly between their bounds. So each
 * such column is put at either bound or left open, m times at most, and each integer column takes
 * every value. The {@link Corners} of the polytope in the open columns are then listed.
 */
public final class PolytopePlays {
  /** The most columns that may be open together. */
  private static final int MOST_OPEN = 10;

  private final Columns columns;
  private final Rows rows;
  private final int[] universal;
  private final int most;
  private final Run run;
  private final Rational[] low;
  private final Rational[] high;
  private final Set<List<Rational>> found = new LinkedHashSet<>();

  private PolytopePlays(Model model, int most, Run run) {
    this.most = most;
    this.run = run;
    columns = model.columns();
    rows = model.universalRows();
    universal = IntStream.range(0, columns.count()).filter(columns::isUniversal).toArray();
    low = new Rational[columns.count()];
    high = new Rational[columns.count()];
  }

  /** Returns whether the universal rows name universal columns only. */
  public static boolean isFixed(Model model) {
    Rows rows = model.universalRows();
    return IntStream.range(0, rows.coefficients().size())
        .allMatch(k -> model.columns().isUniversal(rows.column(k)));
  }

  /** Returns whether values by column keep every universal row, with no tolerance. */
  static boolean keepsRows(Rows rows, Rational[] play) {
    return mayHold(rows, play, play);
  }

  private static boolean mayHold(Rows rows, Rational[] low, Rational[] high) {
    for (int i = 0; i < rows.count(); i++) {
      Rational least = Rational.ZERO;
      Rational greatest = Rational.ZERO;
      for (int k = rows.start(i); k < rows.end(i); k++) {
        Rational a = rows.coefficients().exact(k);
        least = least.add(a.multiply((a.signum() > 0 ? low : high)[rows.column(k)]));
        greatest = greatest.add(a.multiply((a.signum() > 0 ? high : low)[rows.column(k)]));
      }
      if ((rows.upper().isFinite(i) && least.compareTo(rows.upper().exact(i)) > 0)
          || (rows.lower().isFinite(i) && greatest.compareTo(rows.lower().exact(i)) < 0)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Lists the plays, as values of the universal columns.
   *
   * @throws LimitException if there are more than so many, or they cannot be listed
   */
  public static Set<List<Rational>> list(Model model, int most, Run run) {
    PolytopePlays plays = new PolytopePlays(model, most, run);
    for (int j : plays.universal) {
      if (!plays.columns.lower().isFinite(j) || !plays.columns.upper().isFinite(j)) {
        throw new LimitException(plays.columns.name(j) + " lacks a bound of its own");
      }
      plays.open(j);
    }
    if (plays.universal.length > 1000) {
      throw new LimitException("the adversary has over 1,000 variables");
    }
    plays.visit(0, 0);
    return plays.found;
  }

  private void open(int column) {
    low[column] = columns.lower().exact(column);
    high[column] = columns.upper().exact(column);
  }

  private void visit(int depth, int open) {
    run.throwIfStopped();
    if (!mayHold(rows, low, high)) {
      return;
    }
    if (depth == universal.length) {
      addCorners();
      return;
    }
    int j = universal[depth];
    Rational last = high[j];
    Rational step =
        columns.isInteger(j) || low[j].equals(last) ? Rational.ONE : last.subtract(low[j]).abs();
    if (!columns.isInteger(j) && open < rows.count() && low[j].compareTo(last) < 0) {
      visit(depth + 1, open + 1);
    }
    Rational first = columns.isInteger(j) ? low[j].ceiling() : low[j];
    for (Rational value = first; value.compareTo(last) <= 0; value = value.add(step)) {
      low[j] = value;
      high[j] = value;
      visit(depth + 1, open);
    }
    open(j);
  }

  private void addCorners() {
    int[] open = Arrays.stream(universal).filter(j -> !low[j].equals(high[j])).toArray();
    if (open.length > MOST_OPEN) {
      throw new LimitException("the uncertainty set has too many rows to list its vertices");
    }
    Corners corners = new Corners(run);
    Arrays.stream(open).forEach(j -> corners.extend(low[j], high[j]));
    for (int i = 0; i < rows.count() && open.length > 0; i++) {
      cut(corners, open, i, rows.upper(), Rational.ONE);
      cut(corners, open, i, rows.lower(), Rational.ONE.negate());
    }
    for (List<Rational> corner : corners.vertices()) {
      Rational[] play = low.clone();
      IntStream.range(0, open.length).forEach(m -> play[open[m]] = corner.get(m));
      found.add(Arrays.stream(universal).mapToObj(j -> play[j]).toList());
    }
    if (found.size() > most) {
      throw new LimitException("the uncertainty set has over " + most + " vertices");
    }
  }

  private void cut(Corners corners, int[] open, int row, Numbers sides, Rational sign) {
    if (sides.isFinite(row)) {
      Rational[] form = new Rational[open.length];
      Arrays.fill(form, Rational.ZERO);
      Rational limit = sides.exact(row).multiply(sign);
      for (int k = rows.start(row); k < rows.end(row); k++) {
        Rational a = rows.coefficients().exact(k).multiply(sign);
        int place = Arrays.binarySearch(open, rows.column(k));
        if (place >= 0) {
          form[place] = a;
        } else {
          limit = limit.subtract(a.multiply(low[rows.column(k)]));
        }
      }
      corners.cut(form, limit);
    }
  }
}
