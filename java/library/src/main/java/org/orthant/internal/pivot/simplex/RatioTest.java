package org.orthant.internal.pivot.simplex;

import java.util.ArrayList;
import java.util.List;
import org.orthant.label.LabelOptions.Ties;

/**
 * The minimum-ratio test, with every tie. As in Harris, "Pivot Selection Methods of the Devex LP
 * Code", a variable ties if it blocks before any other has passed its bound by the tolerance.
 */
public final class RatioTest {
  /** How far the basic variable at each position may rise. */
  public final double[] up;

  /** How far it may fall, as a negative number. */
  public final double[] down;

  private final Problem lp;
  private final int[] basic;

  /** The positions that tied in the last test, where -1 is the flip. */
  private final int[] tied;

  // What the last test was about.
  private int entering;
  private int direction;
  private double[] column = {};

  /** The caller keeps {@code basic}, {@link #up} and {@link #down} current. */
  public RatioTest(Problem lp, int[] basic) {
    this.lp = lp;
    this.basic = basic;
    up = new double[lp.m];
    down = new double[lp.m];
    tied = new int[lp.m + 1];
  }

  /**
   * A legal move, with its position in the basis (-1 for a flip), its step and its pivot's size.
   */
  public record Exit(Move move, int position, double step, double size) {}

  /** Returns the exits of an entering variable by ascending leaving variable; none for a ray. */
  public List<Exit> exits(int entering, int direction, double[] column, Ties ties) {
    int count = findTies(entering, direction, column, ties);
    List<Exit> exits = new ArrayList<>(count);
    for (int k = 0; k < count; k++) {
      exits.add(exit(k, move(k)));
    }
    return exits;
  }

  /**
   * Counts those exits without making them, for a caller that keeps few. Until the next test,
   * {@link #move} and {@link #exit} give each by its place in the list.
   */
  public int findTies(int entering, int direction, double[] column, Ties ties) {
    this.entering = entering;
    this.direction = direction;
    this.column = column;
    double range = range();
    double limit = range + Tolerance.TIE + Tolerance.RELATIVE_TIE * range;
    int count = 0;
    for (int i = 0; i < column.length; i++) {
      double change = column[i] * direction * limit;
      if ((change > up[i] || change < down[i]) && Math.abs(column[i]) > Tolerance.BLOCK) {
        double rate = column[i] * direction;
        double room = room(i, rate);
        double bound = rate > 0 ? lp.upper[basic[i]] : lp.lower[basic[i]];
        double size = room + (Double.isFinite(bound) ? Math.abs(bound) : 0);
        double allowed = room + Tolerance.TIE + Tolerance.RELATIVE_TIE * size;
        limit = Math.min(limit, allowed / Math.abs(rate));
        tied[count++] = i;
      }
    }
    int found = 0;
    for (int k = 0; k < count; k++) {
      int i = tied[k];
      if (room(i, column[i] * direction) <= limit * Math.abs(column[i])) {
        insert(i, found++);
      }
    }
    if (range <= limit && Double.isFinite(range)) {
      insert(-1, found++);
    }
    return found < 2 ? found : narrow(found, ties);
  }

  public Move move(int k) {
    int leaving = leaving(tied[k]);
    return new Move(entering, leaving, lp.rest(leaving, rate(tied[k]) > 0));
  }

  public Exit exit(int k, Move move) {
    int at = tied[k];
    double size = Math.abs(rate(at));
    return new Exit(move, at, at < 0 ? range() : room(at, rate(at)) / size, size);
  }

  private double range() {
    return lp.upper[entering] - lp.lower[entering];
  }

  private int leaving(int position) {
    return position < 0 ? entering : basic[position];
  }

  private double rate(int position) {
    return position < 0 ? direction : column[position] * direction;
  }

  private double room(int position, double rate) {
    double room = rate > 0 ? up[position] : -down[position];
    return room > 0 ? room : 0;
  }

  /** Adds a position to the first {@code count} ties, in the order of the leaving variables. */
  private void insert(int position, int count) {
    int number = lp.number[leaving(position)];
    int at = count;
    for (; at > 0 && lp.number[leaving(tied[at - 1])] > number; at--) {
      tied[at] = tied[at - 1];
    }
    tied[at] = position;
  }

  /** Drops the ties with tiny pivots, unless no other is left. */
  private int narrow(int count, Ties ties) {
    int usable = 0;
    for (int k = 0; k < count; k++) {
      if (Math.abs(rate(tied[k])) >= Tolerance.PIVOT) {
        tied[usable++] = tied[k];
      }
    }
    return ties == Ties.INDEX ? 1 : usable == 0 ? count : usable;
  }
}
