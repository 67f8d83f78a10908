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
  private final int[] near;

  /** The caller keeps {@code basic}, {@link #up} and {@link #down} current. */
  public RatioTest(Problem lp, int[] basic) {
    this.lp = lp;
    this.basic = basic;
    up = new double[lp.m];
    down = new double[lp.m];
    near = new int[lp.m];
  }

  /**
   * A legal move, with its position in the basis (-1 for a flip), its step and its pivot's size.
   */
  public record Exit(Move move, int position, double step, double size) {}

  /** Returns the exits of an entering variable by ascending leaving variable; none for a ray. */
  public List<Exit> exits(int entering, int direction, double[] column, Ties ties) {
    double range = lp.upper[entering] - lp.lower[entering];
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
        near[count++] = i;
      }
    }
    List<Exit> exits = new ArrayList<>(2);
    if (range <= limit && Double.isFinite(range)) {
      insert(exits, new Exit(move(entering, entering, direction), -1, range, 1));
    }
    for (int k = 0; k < count; k++) {
      int i = near[k];
      double rate = column[i] * direction;
      if (room(i, rate) <= limit * Math.abs(rate)) {
        double step = room(i, rate) / Math.abs(rate);
        insert(exits, new Exit(move(entering, basic[i], rate), i, step, Math.abs(rate)));
      }
    }
    return exits.size() < 2 ? exits : narrow(exits, ties);
  }

  private double room(int position, double rate) {
    double room = rate > 0 ? up[position] : -down[position];
    return room > 0 ? room : 0;
  }

  private Move move(int entering, int leaving, double rate) {
    return new Move(entering, leaving, lp.rest(leaving, rate > 0));
  }

  /** Adds an exit in its place by the number of its leaving variable. */
  public void insert(List<Exit> exits, Exit exit) {
    int at = exits.size();
    while (at > 0 && lp.number[exits.get(at - 1).move.leaving()] > lp.number[exit.move.leaving()]) {
      at--;
    }
    exits.add(at, exit);
  }

  private static List<Exit> narrow(List<Exit> exits, Ties ties) {
    List<Exit> usable = new ArrayList<>(exits.size());
    for (Exit exit : exits) {
      if (exit.size >= Tolerance.PIVOT) {
        usable.add(exit);
      }
    }
    List<Exit> legal = usable.isEmpty() ? exits : usable;
    return ties == Ties.INDEX ? List.of(legal.get(0)) : legal;
  }
}
