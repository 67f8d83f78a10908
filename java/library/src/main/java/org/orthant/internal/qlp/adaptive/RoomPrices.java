package org.orthant.internal.qlp.adaptive;

import org.orthant.internal.qlp.form.StagedProgram;

/**
 * What a unit of each of the {@link Margins} adds to the value of a policy. None is negative.
 *
 * @param rows by row of the game
 * @param rise by variable, against its upper bound
 * @param fall by variable, against its lower bound
 */
record RoomPrices(double[] rows, double[] rise, double[] fall) {
  static RoomPrices zero(StagedProgram game) {
    return new RoomPrices(
        new double[game.rowsFrom(0).size()], new double[game.size()], new double[game.size()]);
  }

  /** Returns the prices that lie a share of the way from these to others. */
  RoomPrices towards(RoomPrices other, double share) {
    return new RoomPrices(
        mix(rows, other.rows, share), mix(rise, other.rise, share), mix(fall, other.fall, share));
  }

  private static double[] mix(double[] from, double[] to, double share) {
    double[] mixed = new double[from.length];
    for (int k = 0; k < mixed.length; k++) {
      mixed[k] = from[k] + share * (to[k] - from[k]);
    }
    return mixed;
  }
}
