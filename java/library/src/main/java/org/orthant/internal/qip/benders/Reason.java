package org.orthant.internal.qip.benders;

import java.util.Arrays;
import org.orthant.internal.qip.cdcl.Terms;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;

/**
 * Bounds on the first variables under which a verdict stands. Its negation is a combinatorial
 * Benders cut (Codato and Fischetti, "Combinatorial Benders' cuts for mixed-integer linear
 * programming"). The plain cut would name every earlier variable; this one names only those that
 * conflict analysis or a row's slack calls for.
 *
 * <p>Variable 0 is the threshold on the cost, which is fixed before the first move. Column j of the
 * game is variable j + 1.
 */
final class Reason {
  static final int THRESHOLD = 0;

  /** A row in floating point is scaled so that its terms vary by at most this much in all. */
  private static final double ROUNDED_RANGE = 0x1p58;

  private final IntegerGame game;

  /** By view: the lower bound of variable v at 2v, and its negated upper bound at 2v + 1. */
  private final long[] atLeast;

  /** Starts with no condition. */
  Reason(IntegerGame game) {
    this.game = game;
    atLeast = new long[2 * variable(game.size())];
    for (int view = 0; view < atLeast.length; view++) {
      atLeast[view] = widest(view);
    }
  }

  Reason(IntegerGame game, Terms conditions) {
    this(game);
    for (int k = 0; k < conditions.size(); k++) {
      atLeast[conditions.view(k)] = Math.max(atLeast[conditions.view(k)], conditions.number(k));
    }
  }

  static int variable(int column) {
    return column + 1;
  }

  long lower(int variable) {
    return atLeast[2 * variable];
  }

  long upper(int variable) {
    return -atLeast[2 * variable + 1];
  }

  /** Returns the clause that one of the conditions on the variables before {@code end} fails. */
  Terms cut(int end) {
    Terms clause = new Terms();
    for (int view = 0; view < 2 * end; view++) {
      if (atLeast[view] > widest(view)) {
        clause.add(view ^ 1, 1 - atLeast[view]);
      }
    }
    return clause;
  }

  /**
   * Narrows the variables before {@code start} towards a point until a row holds for all their
   * values, with the other variables at that point. The winner's own variables are narrowed first:
   * the opponent will get the cut, and the fewer of the opponent's variables it names, the more
   * moves it rules out.
   */
  void keep(IntegerRow row, long[] point, int start, boolean universal) {
    assert row.holdsAt(point) : "a reason can keep only a row that holds";
    narrow(row, row.limit() - row.activity(0, point), point, start, universal);
  }

  /**
   * Does the same for a row in floating point, which has {@code room} to spare at the point. The
   * row is rounded to a stricter one in whole numbers.
   */
  void keep(
      int[] variables, double[] slopes, double room, long[] point, int start, boolean universal) {
    double range = 0;
    for (int k = 0; k < slopes.length; k++) {
      range +=
          Math.abs(slopes[k])
              * (1.0 - (double) (widest(2 * variables[k]) + widest(2 * variables[k] + 1)));
    }
    if (range > room) {
      double scale = ROUNDED_RANGE / range;
      long[] weights = new long[slopes.length];
      Arrays.setAll(
          weights, k -> (long) Math.copySign(Math.ceil(Math.abs(slopes[k]) * scale), slopes[k]));
      narrow(
          new IntegerRow(variables, weights, 0),
          (long) Math.max(0, room * scale),
          point,
          start,
          universal);
    }
  }

  private void narrow(IntegerRow row, long room, long[] point, int start, boolean universal) {
    int earlier = row.entryFrom(start);
    long excess = -room;
    for (int k = 0; k < earlier; k++) {
      excess += Math.abs(row.coefficients()[k]) * leeway(row, k, point);
    }
    for (int pass = 0; pass < 2; pass++) {
      for (int k = 0; excess > 0 && k < earlier; k++) {
        long weight = Math.abs(row.coefficients()[k]);
        if (weight > 0 && (pass == 1 || isUniversal(row.columns()[k]) == universal)) {
          long steps = Math.min(leeway(row, k, point), (excess + weight - 1) / weight);
          atLeast[view(row, k)] += steps;
          excess -= weight * steps;
        }
      }
    }
  }

  /**
   * Returns how far a term's variable may still move from the point, the way that uses up slack.
   */
  private long leeway(IntegerRow row, int term, long[] point) {
    long value = point[row.columns()[term]];
    return (row.coefficients()[term] > 0 ? -value : value) - atLeast[view(row, term)];
  }

  private static int view(IntegerRow row, int term) {
    return 2 * row.columns()[term] + (row.coefficients()[term] > 0 ? 1 : 0);
  }

  private boolean isUniversal(int variable) {
    return variable != THRESHOLD && game.isUniversal(game.levelOf(variable - 1));
  }

  /** Returns the bound that a view has in the game. */
  private long widest(int view) {
    int column = view / 2 - 1;
    if (view % 2 == 0) {
      return column < 0 ? game.forfeit() : game.lower(column);
    }
    return column < 0 ? 1 - game.loss() : -game.upper(column);
  }
}
