package org.orthant.internal.qlp.stage;

import java.util.Arrays;
import java.util.BitSet;
import org.orthant.internal.qlp.form.Pattern;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.uncertainty.UnitBox;

/**
 * A row that every winning move satisfies, learnt from the next stage. It is an optimality cut if
 * it holds the value, and a feasibility cut otherwise.
 *
 * @param corner the reply of the universal player against which the row is strongest
 * @param replySlopes how the violation grows with each variable of the reply
 */
public record Cut(Row row, BitSet corner, double[] replySlopes, Witness witness) {
  /** Steeper cuts are scaled down, or each stage would multiply the rounding errors of the next. */
  private static final double STEEPEST = 1e3;

  /**
   * Returns the cut of {@code slopes . point <= side}, a row over all variables before a stage's
   * move. The row holds whatever the universal player does in that stage, so the cut takes its
   * worst reply.
   */
  static Cut of(
      StagedProgram game,
      int stage,
      double[] slopes,
      double side,
      double[] point,
      Witness.Reply rows) {
    double scale = 1;
    for (double slope : slopes) {
      scale = Math.min(scale, STEEPEST / Math.abs(slope));
    }
    double[] scaled = new double[slopes.length];
    for (int v = 0; v < slopes.length; v++) {
      scaled[v] = scale * slopes[v];
    }
    int start = game.blockStart(stage);
    double upper = scale * side;
    BitSet corner = new BitSet();
    for (int v = start; v < scaled.length; v++) {
      corner.set(v, UnitBox.isWorstAtOne(scaled[v], point[v]));
      upper -= UnitBox.worst(scaled[v]);
    }
    return new Cut(
        Row.of(Arrays.copyOf(scaled, start), upper),
        corner,
        Arrays.copyOfRange(scaled, start, scaled.length),
        rows.after(Pattern.of(corner, game.universals(start, scaled.length)), scale));
  }
}
