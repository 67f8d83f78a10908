package org.orthant.internal.qlp.adaptive;

import java.util.BitSet;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.StagedProgram;

/**
 * The room that an affine policy's intercept must leave for some open universal variables.
 *
 * @param rows the most that they add to each row
 * @param rise the most that they add to each variable
 * @param fall the most that they take from it
 */
record Margins(double[] rows, double[] rise, double[] fall) {
  static Margins of(StagedProgram game, Slopes slopes, BitSet open) {
    double[] rows = new double[game.rowsFrom(0).size()];
    double[] rise = new double[game.size()];
    double[] fall = new double[game.size()];
    for (int u = open.nextSetBit(0); u >= 0; u = open.nextSetBit(u + 1)) {
      addPositive(1, slopes.rows()[u], rows);
      addPositive(1, slopes.moves()[u], rise);
      addPositive(-1, slopes.moves()[u], fall);
    }
    return new Margins(rows, rise, fall);
  }

  private static void addPositive(int sign, Row slopes, double[] sums) {
    int[] places = slopes.variables();
    double[] values = slopes.coefficients();
    for (int k = 0; k < places.length; k++) {
      sums[places[k]] += 0.5 * (sign * values[k] + Math.abs(values[k]));
    }
  }
}
